"""What trips the users of other tools."""

import gemmi
import numpy as np
import pytest

import molpeel
from samples import PDB, SAMPLES, atom_line
from support import pymol_file, shared


def test_nmr_models_are_never_merged():
    path = shared("structures/1d3z.pdb.gz")
    models = list(molpeel.read_models(path))
    assert [len(atoms) for atoms in models] == [602] * 10
    assert np.array_equal(molpeel.read(path).xyz, models[0].xyz)
    assert np.array_equal(molpeel.read(path, model=7).xyz, models[6].xyz)
    assert not np.array_equal(models[0].xyz, models[6].xyz)
    assert models[0].left_out == ("9 other models", "629 hydrogens")


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        (f"MODEL 1\n{PDB}ENDMDL\nMODEL 1\n{PDB}ENDMDL\n", [6, 6]),
        (f"MODEL        1\n{PDB}MODEL        2\n{PDB}", [6, 6]),
        (f"{PDB}END\n{PDB}END\n", [6, 6]),
        (f"{PDB}END\n{PDB.replace(' A ', ' B ')}END\n", [12]),
    ],
    ids=["numbered alike", "no ENDMDL", "frames", "two molecules joined"],
)
def test_what_divides_models(saved, text, sizes):
    assert [len(atoms) for atoms in molpeel.read_models(saved("a.pdb", text))] == sizes


def test_alternate_conformers_count_once():
    atoms = molpeel.read(shared("structures/1ejg.pdb.gz"))
    assert len(set(zip(atoms.residue_number, atoms.name, strict=True))) == len(atoms) == 327
    assert len(atoms.residue_labels) == 46  # two places hold either of two amino acids


def test_the_conformer_of_highest_occupancy_is_kept(saved):
    lines = [
        atom_line("CB", "SER", 1, (1, 0, 0), conformer="A", occupancy=0.4),
        atom_line("CB", "SER", 1, (2, 0, 0), conformer="B", occupancy=0.6),
        atom_line("OG", "SER", 1, (3, 0, 0), conformer="A", occupancy=0.4),
        atom_line("CB", "ALA", 2, (4, 0, 0), conformer="A", occupancy=0.5),
        atom_line("OG", "SER", 2, (5, 0, 0), conformer="B", occupancy=0.5),
        atom_line("C1", "ONE", 3, (9, 0, 0), conformer="A", occupancy=0.3),
        atom_line("C1", "TWO", 4, (9.5, 0, 0), conformer="B", occupancy=0.7),
        atom_line("C1", "FAR", 5, (20, 0, 0), conformer="A", occupancy=0.3),
    ]
    assert molpeel.read(saved("a.pdb", "".join(lines))).xyz[:, 0].tolist() == [2, 3, 4, 9.5, 20]


def test_selenomethionine_is_part_of_the_chain():
    atoms = molpeel.read(shared("structures/1a8o.pdb.gz"), ligands=False)
    assert atoms.radii[atoms.name == "SE"].tolist() == [1.9] * 4


@pytest.mark.parametrize(
    ("name", "residue", "element", "radius"),
    [
        (" CA ", "ALA", "C", 1.7),
        ("CA  ", "ALA", "C", 1.7),
        (" CA ", "XYZ", "C", 1.7),
        ("CA  ", " CA", "Ca", 2.31),
        (" CA ", "CA ", "Ca", 2.31),
        ("CA  ", "OEX", "Ca", 2.31),
        (" NA ", "HEM", "N", 1.55),
        ("FE  ", "HEM", "Fe", 2.0),
        (" ZN ", " ZN", "Zn", 1.39),
        (" SOD", "SOD", "Na", 2.27),
        (" CL1", "LIG", "Cl", 1.75),
        (" PB ", "ATP", "P", 1.8),
        ("HG21", "THR", "H", 1.2),
        ("HG11", "LIG", "H", 1.2),
        ("1HB ", "ALA", "H", 1.2),
        (" SE ", "MSE", "Se", 1.9),
        (" X1 ", "UNX", "", 1.8),
    ],
)
def test_elements_without_an_element_column(saved, name, residue, element, radius):
    atoms = molpeel.read(saved("a.pdb", PDB + atom_line(name, residue, 9)), hydrogens=True)
    assert (atoms.element[-1], atoms.radii[-1]) == (element, radius)


def test_element_columns_that_are_wrong(saved):
    calcium = atom_line(" CA ", "ALA", element="CA")
    autodock_type = atom_line("N1", "LIG")[:77] + "NA\n"
    assert molpeel.read(saved("a.pdb", calcium + autodock_type)).element.tolist() == ["C", "N"]


def test_a_radius_that_is_not_tabulated_is_stated(saved):
    atoms = molpeel.read(saved("a.pdb", atom_line("FE", "HEM", element="Fe")))
    assert atoms.radii_source == "Bondi (Fe 2 Å)"


def test_insertion_codes_keep_residues_apart(saved):
    text = "".join(atom_line("CA", "GLY", 52, code=code) for code in ("", "A", "B"))
    labels = molpeel.read(saved("a.pdb", text)).residue_labels
    assert labels.tolist() == ["A:GLY52", "A:GLY52A", "A:GLY52B"]


@pytest.mark.parametrize("serial", ["*****", "A0000", "186a0", "100000", "    0"])
def test_atom_numbers_past_99999(saved, serial):
    atoms = molpeel.read(saved("a.pdb", PDB + atom_line("CB", "ALA", 7, (1, -2, 3), serial=serial)))
    assert (atoms.xyz[-1].tolist(), atoms.residue_labels[-1]) == ([1, -2, 3], "A:ALA7")


@pytest.mark.parametrize(("written", "number"), [("A001", 10001), ("271a", 10010), ("-5", -5)])
def test_residue_numbers(saved, written, number):
    assert molpeel.read(saved("a.pdb", atom_line("CA", "ALA", written))).residue_number == number


@pytest.mark.parametrize("suffix", ["pdb", "cif"])
def test_over_99999_atoms_in_chains_with_long_names(tmp_path, suffix):
    structure = gemmi.read_structure(str(pymol_file("data/demo/1tii.pdb")))
    structure.remove_waters()
    structure.remove_empty_chains()
    model = structure[0]
    for copy in range(130):
        chain = model[5].clone()
        chain.name = chr(65 + copy // 26) + chr(65 + copy % 26) + "-long" * (suffix == "cif")
        model.add_chain(chain)
    path = tmp_path / f"large.{suffix}"
    if suffix == "pdb":
        structure.write_pdb(str(path))
    else:
        structure.make_mmcif_document().write_file(str(path))
    atoms = molpeel.read(path)
    assert len(atoms) == model.count_atom_sites() > 99_999
    assert list(dict.fromkeys(atoms.chain.tolist())) == [chain.name for chain in model]


def test_simulation_files(saved):
    """They have four-letter residues, and segments for chains."""
    lines = [
        "ATOM      1  CA  HSD     1       1.000   0.000   0.000  1.00  0.00      PROA",
        "ATOM      2  CA  HSD     1       5.000   0.000   0.000  1.00  0.00      PROB",
        "ATOM      3  OH2 TIP3    1       9.000   0.000   0.000  1.00  0.00      SOLV",
    ]
    atoms = molpeel.read(saved("a.pdb", "\n".join(lines)))
    assert atoms.residue_labels.tolist() == ["PROA:HSD1", "PROB:HSD1"]


NAMELESS = PDB.replace(" A ", "   ")
RENUMBERED = NAMELESS.replace("   1    ", "   3    ").replace("   2    ", "   4    ")


@pytest.mark.parametrize(
    ("text", "chains"),
    [
        (NAMELESS * 2, ["1", "2"]),
        (f"{NAMELESS}TER\n{RENUMBERED}TER\n", ["1", "2"]),
        (NAMELESS + RENUMBERED, ["", ""]),
        (f"{PDB}TER\n{PDB}", ["A", "A-2"]),
    ],
    ids=["numbered again", "TER", "one chain", "one name twice"],
)
def test_chains_stay_apart_without_names_of_their_own(saved, text, chains):
    atoms = molpeel.read(saved("a.pdb", text))
    assert atoms.chain.tolist() == np.repeat(chains, 6).tolist()
    assert len(atoms.residue_labels) == 4


def test_hydrogens_listed_last_stay_in_their_residues(saved):
    text = PDB + atom_line("H", "GLY", 1, (-2, 0, 0), element="H")
    atoms = molpeel.read(saved("a.pdb", text), hydrogens=True)
    assert atoms.residue_labels.tolist() == ["A:GLY1", "A:MSE2"]


def test_labels_and_membrane_markers_are_no_atoms(saved):
    text = PDB + atom_line("PS1", "PSD", 3, (9, 0, 0)) + atom_line("O", "DUM", 4, (0, 9, 0))
    atoms = molpeel.read(saved("a.pdb", text))
    assert (len(atoms), atoms.left_out) == (6, ("2 dummy atoms",))


def test_other_data_blocks_are_reported(saved):
    text = SAMPLES["cif"] + SAMPLES["cif"].replace("data_x", "data_y")
    assert molpeel.read(saved("a.cif", text)).left_out == ("1 other data block",)


def test_a_pqr_with_no_radii_is_refused(saved):
    path = saved("a.pqr", "ATOM 1 N GLY A 1 0.0 0.0 0.0 0.0 0.0\n")
    with pytest.raises(molpeel.InputError, match="every radius in it is 0"):
        molpeel.read(path)
    assert molpeel.read(path, radii="bondi").radii == [1.55]


@pytest.mark.parametrize("options", [{"hydrogens": False}, {"radii": "protor"}])
def test_hydrogens_leave_their_charges_behind(saved, options):
    text = SAMPLES["pqr"] + "ATOM 7 H GLY A 1 -2.0 0.5 0.0 0.4 1.2\n"
    charge = molpeel.read(saved("a.pqr", text), **options).charge
    assert charge == pytest.approx([0.15] + [-0.25] * 5)


def test_a_label_parts_a_name_from_its_number(saved):
    atoms = molpeel.read(saved("a.pdb", atom_line("S", "SO4", 301)))
    assert atoms.residue_labels.tolist() == ["A:SO4_301"]
