"""Every format gives the same atoms, however the file was saved."""

import gzip
import re

import numpy as np
import pytest

import molpeel
from samples import BONDI, ELEMENTS, SAMPLES, XYZ
from support import pymol_file, shared, shared_spheres

WAYS_TO_SAVE = {
    "plain": str.encode,
    "gzip": lambda text: gzip.compress(text.encode()),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "gzipped UTF-16": lambda text: gzip.compress(text.encode("utf-16")),
    "Windows code page": lambda text: text.encode("cp1252"),
    "Mac code page": lambda text: text.encode("mac-roman"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "tabs": lambda text: re.sub(" +", "\t", text).encode(),
    "single spaces": lambda text: re.sub(" +", " ", text).encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "comments": lambda text: ("# made by me\n" + text.replace("\n", "\n# 1 2 3 4\n")).encode(),
    "typographic minus": lambda text: re.sub(r"-(?=\d)", "−", text).encode(),
}


@pytest.mark.parametrize("way", WAYS_TO_SAVE)
@pytest.mark.parametrize("suffix", SAMPLES)
def test_the_way_a_file_is_saved_makes_no_difference(saved, suffix, way):
    atoms = molpeel.read(saved(f"sample.{suffix}", WAYS_TO_SAVE[way](SAMPLES[suffix])))
    assert np.array_equal(atoms.xyz, XYZ)
    assert atoms.radii.tolist() == BONDI
    if not suffix.startswith("xyzr"):
        assert atoms.element.tolist() == ELEMENTS
    if suffix in ("pdb", "cif", "pqr"):
        assert atoms.residue_labels.tolist() == ["A:GLY1", "A:MSE2"]


@pytest.mark.parametrize("name", ["A.PDB", "a.Pdb.GZ", "pdb1abc.ent.gz", "a.pdb1", "no suffix"])
def test_names_of_pdb_files(saved, name):
    assert np.array_equal(
        molpeel.read(saved(name, gzip.compress(SAMPLES["pdb"].encode()))).xyz, XYZ
    )


@pytest.mark.parametrize(
    "text",
    [
        "x,y,z,radius\n1.5,2,3,1.25\n",
        "1,5;2;3;1,25\n",
        "1,5\t2\t3\t1,25",
        '"1.5", "2", "3", "1.25"',
    ],
)
def test_spheres_from_a_spreadsheet(saved, text):
    atoms = molpeel.read(saved("a.xyzr", text))
    assert (atoms.xyz.tolist(), atoms.radii.tolist()) == ([[1.5, 2, 3]], [1.25])


@pytest.mark.parametrize(
    "line",
    [
        "ATOM      1  CA  ALA A1000    -100.125-200.250-300.500 -0.2500 1.7500",
        "ATOM      1  CA  ALA A1000    -100.125-200.250-300.500-0.2500 1.7500 C",
        "ATOM 1 CA ALA A 1000 -100.125 -200.25 -3.005e2 -0.25 1.75",
        "HETATM100000  CA  ALA A1000    -100.125-200.250-300.500 -0.2500 1.7500",
    ],
)
def test_pqr_layouts(saved, line):
    atoms = molpeel.read(saved("a.pqr", line))
    assert atoms.xyz.tolist() == [[-100.125, -200.25, -300.5]]
    assert (atoms.charge[0], atoms.radii[0], atoms.residue_labels[0]) == (-0.25, 1.75, "A:ALA1000")


@pytest.mark.parametrize("start", ["ATOM      1  CA  ALA     1    ", "ATOM 1 CA ALA 1 "])
def test_positive_numbers_that_run_together(saved, start):
    atoms = molpeel.read(saved("a.pqr", f"{start}1100.1251200.2501300.500  0.2500 1.7500"))
    assert atoms.xyz.tolist() == [[1100.125, 1200.25, 1300.5]]


@pytest.mark.parametrize("suffix", ["xyz", "mol2", "sdf"])
def test_frames_and_molecules_are_models(saved, suffix):
    path = saved(f"two.{suffix}", SAMPLES[suffix] + SAMPLES[suffix].replace("1.75", "9.75"))
    assert [atoms.xyz[-1, 2] for atoms in molpeel.read_models(path)] == [1.75, 9.75]


@pytest.mark.parametrize("start", ["2\n\n", "2\n", "", "2\nframe 1.0 2.0 3.0\n", "2\n2\n"])
def test_xyz_titles(saved, start):
    atoms = molpeel.read(saved("a.xyz", f"{start}6 0 0 0\nCL 1.8 0 0\n"))
    assert atoms.element.tolist() == ["C", "Cl"]


@pytest.mark.parametrize("suffix", ["pdb", "cif", "mol2", "sdf", "xyz", "pqr"])
def test_what_pymol_writes(tmp_path, suffix):
    import pymol2

    with pymol2.PyMOL() as pymol:
        pymol.cmd.load(str(pymol_file("data/demo/il2.pdb")))
        pymol.cmd.save(str(tmp_path / f"a.{suffix}"))
        model = pymol.cmd.get_model()
    atoms = molpeel.read(tmp_path / f"a.{suffix}", hydrogens=True, radii="bondi")
    assert atoms.element.tolist() == [atom.symbol for atom in model.atom]
    assert np.allclose(atoms.xyz, model.get_coord_list(), atol=1e-3)


def test_pdb_and_mmcif_agree():
    pdb, cif = (molpeel.read(shared(f"structures/1ubq.{kind}.gz")) for kind in ("pdb", "cif"))
    for column in ("xyz", "radii", "name", "element", "residue_labels", "b_factor", "left_out"):
        assert np.array_equal(getattr(pdb, column), getattr(cif, column))


@pytest.mark.parametrize("name", ["1a0q.pdb", "1bna.cif", "1crn.pdb", "1tii.pdb", "2isk.pdb"])
def test_polymers_are_the_reference_spheres(name):
    atoms = molpeel.read(shared(f"structures/{name}.gz"), ligands=False)
    spheres = shared_spheres(name[:4])
    assert np.array_equal(atoms.xyz, spheres.xyz)
    assert np.array_equal(atoms.radii, spheres.radii)


@pytest.mark.parametrize(
    ("name", "count", "elements"),
    [
        ("apbs-output.pqr", 642, "CHNOS"),
        ("bad-seqadv-record.pdb.gz", 2221, "CNOS"),
        ("line-ids-in-last-columns.pdb", 327, "CNOS"),
    ],
)
def test_awkward_files(name, count, elements):
    atoms = molpeel.read(shared(f"awkward-files/{name}"))
    assert (len(atoms), set(atoms.element)) == (count, set(elements))


def test_the_old_entry_that_pymol_ships():
    path = pymol_file("data/tut/1hpv.pdb")
    assert len(molpeel.read(path, ligands=False)) == 1516
    assert set(molpeel.read(path).element) == set("CNOS")
