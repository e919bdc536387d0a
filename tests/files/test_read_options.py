import gemmi
import numpy as np
import pytest

import molpeel
from samples import PDB, SAMPLES, XYZ, atom_line
from support import shared

MIXTURE = (
    PDB
    + atom_line("H", "GLY", 1, (0, 2, 0), element="H")
    + atom_line("CA", "ALA", 1, (10, 0, 0), chain="B")
    + atom_line("CA", "ALA", 50, (20, 0, 0), record="HETATM")
    + atom_line("O", "HOH", 60, (30, 0, 0), record="HETATM")
)
TWO_FOLD = """\
REMARK 350 BIOMOLECULE: 1
REMARK 350 APPLY THE FOLLOWING TO CHAINS: A
REMARK 350   BIOMT1   1  1.000000  0.000000  0.000000        0.00000
REMARK 350   BIOMT2   1  0.000000  1.000000  0.000000        0.00000
REMARK 350   BIOMT3   1  0.000000  0.000000  1.000000        0.00000
REMARK 350   BIOMT1   2  0.000000 -1.000000  0.000000       10.00000
REMARK 350   BIOMT2   2  1.000000  0.000000  0.000000        0.00000
REMARK 350   BIOMT3   2  0.000000  0.000000  1.000000        0.00000
"""


@pytest.mark.parametrize(
    ("options", "count", "left_out"),
    [
        ({}, 8, ("1 water atom", "1 hydrogen")),
        ({"water": True}, 9, ("1 hydrogen",)),
        ({"hydrogens": True}, 9, ("1 water atom",)),
        ({"ligands": False}, 7, ("1 water atom", "1 hydrogen", "1 ligand atom")),
        ({"chains": "B"}, 1, ("9 other-chain atoms",)),
        ({"chains": ["A", "B"], "water": True, "hydrogens": True}, 10, ()),
    ],
)
def test_what_is_left_out_is_stated(saved, options, count, left_out):
    atoms = molpeel.read(saved("a.pdb", MIXTURE), **options)
    assert (len(atoms), atoms.left_out) == (count, left_out)


def test_a_pqr_file_gives_all_its_spheres(saved):
    path = saved("a.pqr", "ATOM 1 O HOH 1 0.0 0.0 0.0 -1 1.6\nATOM 2 H1 HOH 1 1.0 0.0 0.0 1 0\n")
    assert molpeel.read(path).radii.tolist() == [1.6, 0]
    assert molpeel.read(path, hydrogens=False, radii="bondi").radii.tolist() == [1.52]


@pytest.mark.parametrize("suffix", ["pdb", "cif"])
def test_an_assembly(saved, suffix):
    text = TWO_FOLD + PDB + "TER\n" + atom_line("CA", chain="B")
    if suffix == "cif":
        structure = gemmi.read_pdb_string(text)
        structure.setup_entities()
        text = structure.make_mmcif_document().as_string()
    atoms = molpeel.read(saved(f"a.{suffix}", text), assembly=1)
    assert atoms.chain.tolist() == ["A"] * 6 + ["A-2"] * 6
    assert np.allclose(atoms.xyz[6:], np.column_stack([10 - XYZ[:, 1], XYZ[:, 0], XYZ[:, 2]]))


def test_a_capsid():
    atoms = molpeel.read(shared("structures/1f2n.pdb.gz"), assembly=1)
    assert (len(atoms), len(set(atoms.chain.tolist()))) == (271_860, 180)
    assert np.linalg.norm(atoms.xyz - atoms.xyz.mean(axis=0), axis=1).min() > 80  # it is hollow


@pytest.mark.parametrize(
    "table",
    [
        "# mine\nGLY CA 2.5\n* O 1.25\nc 2\n* 1\n",
        "My radii\nRadius;Note;Atom;Residue\n2,5;a;CA;GLY\n1,25;b;O;*\n2;c;C;*\n1;d;N;*\n1;e;SE;*",
        {"GLY CA": 2.5, "* O": 1.25, "C": 2, "*": 1},
    ],
)
def test_a_table_of_radii(saved, table):
    radii = saved("radii.csv", table) if isinstance(table, str) else table
    assert molpeel.read(saved("a.pdb", PDB), radii=radii).radii.tolist() == [1, 2.5, 2, 1.25, 1, 1]


@pytest.mark.parametrize(
    ("suffix", "options", "message"),
    [
        ("pdb", {"model": 2}, "no model 2; choose from 1 to 1"),
        ("pdb", {"model": 0}, "no model 0"),
        ("pdb", {"chains": "A,Z"}, "no chain 'Z'; choose from 'A'"),
        ("pdb", {"assembly": 1}, "no assembly 1; it defines none"),
        ("pdb", {"radii": "file"}, "gives no radii"),
        ("pdb", {"radii": "bondy"}, "give bondi, protor, file or"),
        ("pdb", {"radii": {"C": 2}}, "no entry for atom 'N' of residue 'GLY'"),
        ("pdb", {"radii": {"*": -1}}, "not negative"),
        ("xyzr", {"radii": "bondi"}, "gives no elements"),
        ("sdf", {"ligands": False}, "no atom is left"),
    ],
)
def test_options_that_do_not_fit_the_file(saved, suffix, options, message):
    with pytest.raises(molpeel.InputError, match=message):
        molpeel.read(saved(f"a.{suffix}", SAMPLES[suffix]), **options)
