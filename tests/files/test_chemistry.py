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
from support import shared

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


@pytest.mark.parametrize("names", [("BB", "SC1"), ("GC", "BCG")])
def test_beads_need_radii(saved, names):
    atoms = dimer()[np.isin(dimer().name, ["CA", "CG"])]
    text = gro_text(atoms.replace(name=np.where(atoms.name == "CA", *names)))
    with pytest.raises(molpeel.InputError, match=f"coarse-grained beads \\({names[0]}"):
        molpeel.read(saved("a.gro", text))
    assert molpeel.read(saved("a.gro", text), radii={"*": 2.35}).radii.tolist() == [2.35] * len(
        atoms
    )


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
