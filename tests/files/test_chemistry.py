"""Chains, water, elements and sites are told from chemistry, whatever a file calls them."""

import csv
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import molpeel
from awkward import cases, chain, dimer, gro_text, molecules, pdb_text
from molpeel.atoms.cautions import cautions
from molpeel.commands import COMMANDS
from support import pymol_file, shared

join = molpeel.Atoms.join


def assert_is_the_dimer(atoms):
    assert_array_equal(atoms.xyz, dimer().xyz)
    assert_array_equal(atoms.radii, dimer().radii)
    assert_array_equal(atoms.chain == atoms.chain[0], dimer().chain == "A")
    assert len(set(atoms.chain)) == 2
    assert_array_equal(atoms.residue_index, dimer().residue_index)


@pytest.mark.parametrize("kind", cases())
def test_each_kind_gives_the_plain_atoms(saved, kind):
    assert_is_the_dimer(molpeel.read(saved("a.pdb", cases()[kind])))


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(
    steps=st.lists(st.sampled_from([1, 1, 0, 7, -3]), min_size=20, max_size=20),
    letter=st.sampled_from(["A", ""]),
    by_segment=st.booleans(),
)
def test_bonds_keep_a_chain_whole_under_any_numbers(tmp_path_factory, steps, letter, by_segment):
    atoms = dimer().replace(chain=letter, residue_number=np.cumsum(steps)[dimer().residue_index])
    first, second = atoms[dimer().chain == "A"], atoms[dimer().chain == "B"]
    path = tmp_path_factory.getbasetemp() / "numbers.pdb"
    if by_segment:
        path.write_text(pdb_text(first, "ONE") + pdb_text(second, "TWO"))
    else:
        numbers = second.residue_number - second.residue_number[0] + first.residue_number[-1] + 1
        path.write_text(f"{pdb_text(first)}TER\n{pdb_text(second.replace(residue_number=numbers))}")
    assert_is_the_dimer(molpeel.read(path))


@pytest.mark.parametrize("ter", ["", "TER\n"])
def test_missing_residues_end_no_chain(saved, ter):
    atoms = chain("A")
    before, after = atoms[atoms.residue_number < 93], atoms[atoms.residue_number > 95]
    assert set(molpeel.read(saved("a.pdb", pdb_text(before) + ter + pdb_text(after))).chain) == {
        "A"
    }


def test_a_last_residue_after_a_gap_still_ends_its_chain(saved):
    first, second = chain("A"), chain("B")
    second = second.replace(chain="A", residue_number=second.residue_number + 100)
    text = pdb_text(first[first.residue_number != 98]) + pdb_text(second)
    assert (molpeel.read(saved("a.pdb", text)).chain == "A-2").sum() == len(second)


def test_lines_out_of_their_columns_keep_their_segments(saved):
    atoms = dimer()
    lines = pdb_text(atoms.replace(chain=""), np.char.add("PRO", atoms.chain)).splitlines(True)
    lines[::3] = [f"{line[:30]} {line[30:]}" for line in lines[::3]]
    assert_is_the_dimer(molpeel.read(saved("a.pdb", "".join(lines))))


def unended_protease():
    atoms = molpeel.read(pymol_file("data/tut/1hpv.pdb"), ligands=False)
    return atoms[atoms.name != "OXT"]


@pytest.mark.parametrize(
    ("letter", "gap", "ter", "chains"),
    [("A", 0, "", 2), ("", 0, "", 2), ("", 20, "", 2), ("A", 20, "TER\n", 2), ("A", 20, "", 1)],
)
def test_a_sequence_that_starts_again_is_a_copy_unless_a_linker_fits(
    saved, letter, gap, ter, chains
):
    atoms = unended_protease()
    first, second = (atoms[atoms.chain == name].replace(chain=letter) for name in "AB")
    second = second.replace(residue_number=second.residue_number + 99 + gap)
    found = molpeel.read(saved("a.pdb", pdb_text(first) + ter + pdb_text(second)))
    assert (found.chain == found.chain[0]).sum() == len(atoms) // chains


def test_a_wide_break_that_nothing_explains_is_told(saved):
    atoms = unended_protease()
    atoms = atoms[(atoms.residue_number < 4) | (atoms.residue_number > 48)]
    atoms = atoms[atoms.chain == "A"]
    assert molpeel.read(saved("a.pdb", pdb_text(atoms))).notes == ()
    renumbered = atoms.replace(residue_number=atoms.residue_index + 1)
    (note,) = molpeel.read(saved("a.pdb", pdb_text(renumbered))).notes
    assert note == "1 wide break taken as a gap within a chain, first before A:GLY4"


def test_an_ammonium_group_starts_a_chain(saved):
    atoms = dimer()[dimer().name != "OXT"]
    first, second = (atoms[atoms.chain == name] for name in "AB")
    proton = second[:1].replace(name="H3", element="H", xyz=second.xyz[:1] + np.array([1, 0, 0]))
    joined = join([first, proton, second]).replace(chain="")
    joined = joined.replace(
        residue_number=np.cumsum(np.diff(joined.residue_number, prepend=0) != 0)
    )
    assert (molpeel.read(saved("a.gro", gro_text(joined))).chain == "2").sum() == len(second)


def test_a_nucleotide_without_its_phosphate_starts_a_strand(saved):
    duplex = molpeel.read(shared("structures/1bna.cif.gz"))
    duplex = duplex[duplex.residue_number != 1]  # so that the two sequences differ
    found = molpeel.read(saved("a.gro", gro_text(duplex, "20 20 20")))
    assert_array_equal(found.chain == "2", duplex.chain == "B")


@pytest.mark.parametrize(
    ("residue", "names", "stated", "bond", "elements"),
    [
        ("LIG", "C1 CL1", "C C", 1.75, "C Cl"),
        ("LIG", "C1 CL1", "C C", 1.52, "C C"),
        ("LIG", "S1 CL1", "S C", 1.8, "S C"),
        ("LIG", "C1 O2", "CA OS", 1.4, "C O"),
        ("LIG", "C1 C2", "C CL", 1.75, "C Cl"),
        ("LIG", "C1 BR", "C B", 1.9, "C Br"),
        ("MSE", "CG SE", "C S", 1.95, "C Se"),
        ("MOL", "NA", "N", 0, "Na"),
        ("ASX", "CG XD1", "C X", 1.3, "C "),
        ("ZNM", "ZND DM1", "ZN D", 0.9, "Zn"),
        ("LIG", "C1 V1", "C V", 0.4, "C"),
        ("VO4", "O1 V", "O V", 1.7, "O V"),
    ],
)
def test_bonds_outrank_an_element_that_was_cut_from_the_name(
    saved, residue, names, stated, bond, elements
):
    added = molecules(residue, names.split(), np.outer(range(2), [bond, 0, 0]), count=1)
    text = pdb_text(join([dimer(), added.replace(element=stated.split())]))
    found = molpeel.read(saved("a.pdb", text), hydrogens=True)
    assert found.element[len(dimer()) :].tolist() == elements.split(" ")


def test_a_force_field_s_types_that_all_look_like_symbols(saved):
    rows = [
        f"{k} {kind[0]}{k} {1.35 * k} 0 0 {kind}\n" for k, kind in enumerate(["NA", "CA", "OS"])
    ]
    text = "@<TRIPOS>MOLECULE\nx\n3\n@<TRIPOS>ATOM\n" + "".join(rows)
    assert molpeel.read(saved("a.mol2", text)).element.tolist() == ["N", "C", "O"]


@pytest.mark.parametrize(
    ("residue", "names", "bond", "elements"),
    [
        ("NA", "NA", 0, "Na"),
        ("Na+", "Na+", 0, "Na"),
        ("SOD", "SOD", 0, "Na"),
        ("POT", "POT", 0, "K"),
        ("CAL", "CAL", 0, "Ca"),
        ("CLA", "CLA", 0, "Cl"),
        ("ZN2", "ZN", 0, "Zn"),
        ("ION", "MG", 0, "Mg"),
        ("UNX", "UNK", 0, ""),
        ("LIG", "CA CD NA", 1.4, "C C N"),
        ("LIG", "C1 CL1", 1.75, "C Cl"),
        ("SOL", "C1 O1", 1.4, "C O"),
        ("PEO", "O1 O2", 1.45, "O O"),
    ],
)
@pytest.mark.parametrize("suffix", ["pdb", "gro"])
def test_elements_and_what_is_no_water(saved, suffix, residue, names, bond, elements):
    added = molecules(residue, names.split(), np.outer(range(3), [bond, 0, 0]), count=1)
    atoms = join([dimer(), added])
    text = gro_text(atoms) if suffix == "gro" else pdb_text(atoms, elements=False)
    found = molpeel.read(saved(f"a.{suffix}", text))
    assert found.element[len(dimer()) :].tolist() == elements.split(" ")


@pytest.mark.parametrize(
    ("standard", "variant"), [("CYS", "CYX"), ("CYS", "CYSH"), ("PHE", "CPHE"), ("LEU", "NLEU")]
)
def test_a_force_field_s_residue_gets_the_standard_radii(saved, standard, variant):
    atoms = dimer()
    renamed = atoms.replace(
        residue_name=np.where(atoms.residue_name == standard, variant, atoms.residue_name),
        name=np.where(atoms.name == "OXT", "OC2", atoms.name),
    )
    plain = molpeel.read(saved("a.pdb", pdb_text(atoms)), radii="protor")
    found = molpeel.read(saved("b.pdb", pdb_text(renamed)), radii="protor")
    assert_array_equal(found.radii, plain.radii)
    assert found.notes == ()


@pytest.mark.parametrize("variant", ["DA5", "DA3", "RA", "ADE", "A3"])
def test_a_force_field_s_nucleotide_gets_the_standard_radii(saved, variant):
    shape = np.outer(range(5), [1.5, 0, 0])
    added = molecules(variant, ["C1'", "C8", "C4", "O2P", "O4*"], shape, count=1)
    found = molpeel.read(saved("a.pdb", pdb_text(added, elements=False)), radii="protor")
    assert found.radii.tolist() == [1.88, 1.76, 1.61, 1.46, 1.46]


def test_a_fall_back_to_other_radii_is_counted(saved):
    text = pdb_text(join([dimer(), molecules("ZN", ["ZN"])]))
    summary = COMMANDS["area"](molpeel.read(saved("a.pdb", text), radii="protor")).summary
    assert "ProtOr has no radius for 3 atoms" in summary


@pytest.mark.parametrize("names", [("BB", "SC1"), ("GC", "BCG"), ("CA", "SC"), ("CA", "CEN")])
def test_beads_need_radii(saved, names):
    atoms = dimer()[np.isin(dimer().name, ["CA", "CG"])]
    text = gro_text(atoms.replace(name=np.where(atoms.name == "CA", *names)))
    with pytest.raises(molpeel.InputError, match=f"coarse-grained beads \\({names[0]}"):
        molpeel.read(saved("a.gro", text))
    assert molpeel.read(saved("a.gro", text), radii={"*": 2.35}).radii.tolist() == [2.35] * len(
        atoms
    )


@pytest.mark.parametrize(
    "renamed",
    [
        {"CA": "XA", "CG": "XB"},
        {"CA": "CA", "CG": "S1", "CZ": "S2"},
        {"N": "N", "CA": "CA", "C": "C", "O": "O", "CG": "CM"},  # a bead on a real backbone
    ],
)
def test_beads_with_unknown_names_are_warned_of_until_they_have_radii(saved, renamed):
    atoms = dimer()[np.isin(dimer().name, list(renamed))]
    atoms = atoms[atoms.sum_by_residue(atoms.name == "CG")[atoms.residue_index] > 0]
    path = saved("a.gro", gro_text(atoms.replace(name=[renamed[name] for name in atoms.name])))
    assert "coarse-grained beads" in " ".join(cautions(molpeel.read(path)))
    assert "beads" not in " ".join(cautions(molpeel.read(path, radii={"*": 2.35})))


def test_small_residues_and_parts_of_residues_are_no_beads():
    atoms = dimer()
    backbone = np.isin(atoms.name, ["N", "CA", "C", "O"])
    tips = np.isin(atoms.name, ["CA", "CD", "CD1", "CG2"])
    for chosen in (np.isin(atoms.residue_name, ["GLY", "VAL", "THR"]), ~backbone, backbone, tips):
        assert "beads" not in " ".join(cautions(atoms[chosen]))


def test_beads_with_radii_of_their_own_get_no_warning_though_most_are_small():
    xyz = np.outer(range(12), [3, 0, 0])
    labels = {"name": ["BB", "SC1", "SC2"] * 4, "residue_number": np.arange(12) // 3}
    assert cautions(molpeel.Atoms(xyz, [2.35, 2.05, 1.91] * 4, residue_name="LYS", **labels)) == []


def test_what_misleads_is_warned_of():
    atoms = dimer()
    ions = molecules("NA", ["NA"]).replace(element="Na", radii=2.27)
    for chosen, words in [
        (atoms[atoms.name == "CA"], "only Cα"),
        (atoms[np.isin(atoms.name, ["N", "CA", "C", "O"])], "only backbone atoms,"),
        (atoms[(atoms.chain == "A") | (atoms.name == "CA")], "in chain B"),
        (join([atoms, ions]), "3 free ions (NA)"),
        (join([atoms, atoms[:2]]), "4 atoms overlap"),
    ]:
        assert words in COMMANDS["area"](chosen).summary.partition("warning: ")[2]
    assert cautions(atoms) == []
    trace = unended_protease()
    trace = trace[np.isin(trace.name, ["N", "CA", "C", "O", "CB"])].replace(residue_name="ALA")
    assert "only backbone atoms" in cautions(trace)[0]


def test_an_assembly_file_s_models_are_one_molecule_unless_they_overlap(saved):
    def models(*parts):
        return "".join(f"MODEL\n{pdb_text(part.replace(chain='A'))}ENDMDL\n" for part in parts)

    assert_is_the_dimer(molpeel.read(saved("a.pdb2", models(chain("A"), chain("B")))))
    assert len(list(molpeel.read_models(saved("a.pdb", models(chain("A"), chain("B")))))) == 2
    assert len(list(molpeel.read_models(saved("a.pdb1", models(chain("A"), chain("A")))))) == 2


@pytest.mark.parametrize("row", range(10))
def test_the_shared_cases(row):
    folder = shared("awkward-files")
    case = list(csv.DictReader((folder / "expected.csv").read_text().splitlines()))[row]
    radii = folder / "martini.radii.txt" if "--radii" in case["right"] else None
    atoms = molpeel.read(folder / case["file"], radii=radii)
    if case["measure"] == "rows":
        found = len(atoms.residue_labels)
    elif case["measure"] == "buried_area":
        found = molpeel.interface([atoms[atoms.chain == c] for c in set(atoms.chain)]).buried_area
    else:
        found = molpeel.sasa(atoms).sum()
    assert found == pytest.approx(float(re.search(r"[\d.]+", case["right"])[0]), abs=0.05)


def test_hydrogens_on_top_of_united_radii_are_noted(saved):
    shape = np.outer(range(3), [1.2, 0, 0])
    path = saved("a.pdb", pdb_text(molecules("GLY", ["H", "N", "CA"], shape, count=1)))
    assert "count twice" in str(molpeel.read(path, radii="protor", hydrogens=True).notes)
    assert "count twice" not in str(molpeel.read(path, radii="protor").notes)
