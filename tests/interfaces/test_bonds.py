"""Bonds, burial and residue contacts, against PISA, PRODIGY and arrangements with known answers."""

import csv

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.distance import cdist
from scipy.spatial.transform import Rotation

import molpeel
from molpeel import Atoms
from molpeel.atoms.residues import in_polymer
from molpeel.commands import COMMANDS
from support import pymol_file, shared

KINDS = ("hydrogen_bonds", "salt_bridges", "ion_pairs", "disulfides", "clashes")


@pytest.fixture(scope="module")
def protease():
    atoms = molpeel.read(pymol_file("data/tut/1hpv.pdb"))
    polymer = in_polymer(atoms)
    chains = {chain: atoms[polymer & (atoms.chain == chain)] for chain in "AB"}
    return chains | {"drug": atoms[~polymer]}


@pytest.fixture(scope="module")
def dimer(protease):
    return molpeel.interface([protease["A"], protease["B"]])


def reference(name):
    return list(csv.DictReader(shared(f"complexes/{name}").read_text().splitlines()))


def named(found, bonds):
    atoms = found.atoms
    labels = atoms.residue_labels[atoms.residue_index]
    return {frozenset(f"{labels[k]} {atoms.name[k]}" for k in pair) for pair in bonds.atoms}


def residue(name, places, chain):
    elements = [each[0] for each in places]
    return Atoms(
        list(places.values()),
        [1.0 if each == "H" else 1.6 for each in elements],
        element=elements,
        name=list(places),
        residue_name=name,
        chain=chain,
    )


def test_pisas_bonds_in_a_ribonucleoprotein():
    rows = reference("3hax-bonds.csv")
    atoms = molpeel.read(shared("complexes/3hax.pdb.gz"))
    found = molpeel.interface(atoms[in_polymer(atoms)])

    def listed(kind, under):
        chosen = [row for row in rows if row["kind"] == kind and float(row["distance"]) < under]
        return {
            frozenset(f"{r['chain_' + s]}:{r['residue_' + s]} {r['atom_' + s]}" for s in "ab")
            for r in chosen
        }

    hydrogen = listed("hydrogen", 3.5)
    assert len(hydrogen & named(found, found.hydrogen_bonds)) >= 0.85 * len(hydrogen)
    assert named(found, found.salt_bridges) == listed("salt", np.inf)


def test_prodigys_contacts_and_estimates():
    for row in reference("contacts.csv"):
        found = molpeel.interface(molpeel.read(shared(f"complexes/{row['entry']}.pdb.gz")))
        assert found.contact_classes == {k: int(row.get(k, 0)) for k in found.contact_classes}
        # PRODIGY's surface residues come from approximate areas, and it rounds to 0.1.
        assert found.estimated_dg == pytest.approx(float(row["estimated_dg"]), abs=0.25)


def test_the_known_bonds_of_hiv_protease(dimer, protease):
    hydrogen = named(dimer, dimer.hydrogen_bonds)
    for a, b in ("AB", "BA"):
        assert {f"{a}:THR26 OG1", f"{b}:THR26 N"} in hydrogen  # the fireman's grip
        assert {f"{a}:ILE3 N", f"{b}:LEU97 O"} in hydrogen  # the sheet of the four ends
        bridges = named(dimer, dimer.salt_bridges)
        assert {f"{a}:ARG8 NH2", f"{b}:ASP29 OD2"} in bridges
    bound = molpeel.interface([Atoms.join([protease["A"], protease["B"]]), protease["drug"]])
    assert any("ASP25 OD" in name for bond in named(bound, bound.hydrogen_bonds) for name in bond)
    assert np.isnan(bound.estimated_dg)
    assert bound.contact_classes["other"] == sum(bound.contact_classes.values()) > 15


def test_residue_contacts_are_those_of_a_search_of_all_pairs(dimer, protease):
    a, b = protease["A"], protease["B"]
    rows, columns = np.nonzero(cdist(a.xyz, b.xyz) <= 5.5)
    pairs = set(zip(a.residue_index[rows], b.residue_index[columns], strict=True))
    assert sum(dimer.contact_classes.values()) == len(pairs)


def test_bonds_among_many_units_are_those_of_the_pairs(protease):
    found = molpeel.interface(protease)
    for kind in KINDS:
        parts = [named(pair, getattr(pair, kind)) for pair in found.pairs.values()]
        assert named(found, getattr(found, kind)) == set().union(*parts)


@settings(max_examples=4, derandomize=True, deadline=None)
@given(st.integers(0, 2**32 - 1))
def test_neither_pose_nor_order_of_units_matters(dimer, protease, seed):
    turn = Rotation.random(random_state=seed).as_matrix()
    parts = [protease[chain] for chain in "BA"]
    moved = molpeel.interface([part.replace(xyz=part.xyz @ turn + seed % 97) for part in parts])
    for kind in KINDS:
        assert named(moved, getattr(moved, kind)) == named(dimer, getattr(dimer, kind))
    assert len(moved.unsatisfied) == len(dimer.unsatisfied)
    assert sorted(moved.residue_region) == sorted(dimer.residue_region)
    assert moved.estimated_dg == pytest.approx(dimer.estimated_dg)


@pytest.mark.parametrize(
    ("hydrogen", "distance", "count"),
    [(None, 2.8, 1), (None, 3.6, 0), ((0.33, 0.94, 0), 2.8, 1), ((0.33, -0.94, 0), 2.8, 0)],
)
def test_a_hydroxyl_turns_unless_its_hydrogen_is_given(hydrogen, distance, count):
    hydroxyl = {"CB": (-1.42, 0, 0), "OG": (0, 0, 0)} | ({"HG": hydrogen} if hydrogen else {})
    along = np.array([0.33, 0.944, 0])
    carbonyl = residue("GLY", {"O": distance * along, "C": (distance + 1.23) * along}, "B")
    found = molpeel.interface([residue("SER", hydroxyl, "A"), carbonyl])
    assert found.hydrogen_bonds.distance == pytest.approx([distance] * count, abs=0.01)
    assert not len(found.clashes)


@pytest.mark.parametrize(("gap", "count"), [(3.99, 1), (4.01, 0)])
def test_a_salt_bridge_ends_at_four_angstroms(gap, count):
    lysine = residue("LYS", {"CE": (-1.49, 0, 0), "NZ": (0, 0, 0)}, "A")
    acid = {"OD1": (gap, 0, 0), "CG": (gap + 1.25, 0, 0), "OD2": (gap + 1.9, 1.07, 0)}
    assert len(molpeel.interface([lysine, residue("ASP", acid, "B")]).salt_bridges) == count


@pytest.mark.parametrize(("gap", "count"), [(2.3, 1), (3.2, 0)])
def test_a_metal_binds_a_cysteine(gap, count):
    cysteine = residue("CYS", {"CB": (-1.8, 0, 0), "SG": (0, 0, 0)}, "A")
    zinc = Atoms([[0.4, gap, 0]], 1.39, element="Zn", name="ZN", residue_name="ZN", chain="B")
    found = molpeel.interface([cysteine, zinc])
    assert (len(found.ion_pairs), len(found.clashes)) == (count, 0)


def test_a_disulfide_is_no_clash_but_two_carbons_as_near_are():
    def facing(name, inner, outer):
        left = residue(name, {inner: (-0.5, 1.7, 0), outer: (0, 0, 0)}, "A")
        right = residue(name, {outer: (2.04, 0, 0), inner: (2.54, 0, 1.7)}, "B")
        return molpeel.interface([left, right])

    cystine, carbons = facing("CYS", "CB", "SG"), facing("ALA", "CA", "CB")
    assert (len(cystine.disulfides), len(cystine.clashes)) == (1, 0)
    assert [1, 2] in carbons.clashes.atoms.tolist()
    assert not len(carbons.disulfides)


@pytest.mark.parametrize(("partner", "unsatisfied"), [("CB", [1]), ("NZ", [])])
def test_a_caged_oxygen_is_unsatisfied_without_a_donor(partner, unsatisfied):
    carbonyl = residue("GLY", {"C": (-1.23, 0, 0), "O": (0, 0, 0)}, "A")
    angles = np.arange(6) * np.pi / 3
    ring = np.column_stack([np.zeros(6), 3.4 * np.cos(angles), 3.4 * np.sin(angles)])
    places = np.vstack([ring, [-4, 0, 0]])
    cage = Atoms(places, 1.9, element="C", name="C1", residue_number=np.arange(7) + 5, chain="B")
    lid = residue("LYS", {partner: (2.9, 0, 0)}, "B")
    assert (
        molpeel.interface([carbonyl, Atoms.join([cage, lid])]).unsatisfied.tolist() == unsatisfied
    )
    assert not len(molpeel.interface([carbonyl, cage]).unsatisfied)  # Solvent still reaches it.


def test_unsatisfied_atoms_were_exposed_and_now_have_no_area(protease):
    found = molpeel.interface(protease)
    rows = found.unsatisfied
    assert len(rows)
    assert set(found.atoms.element[rows]) <= {"N", "O"}
    assert (found.atom_buried_area[rows] > 0).all()
    assert molpeel.sasa(found.atoms)[rows] == pytest.approx(0, abs=1e-9)
    assert not np.isin(rows, found.hydrogen_bonds.atoms).any()


def test_regions_follow_levys_rule_on_the_exposures_of_whole_structures(dimer, protease):
    def exposure(atoms):
        return np.array(COMMANDS["area"](atoms).table("residues").columns["exposure"])

    alone = np.concatenate([exposure(protease[chain]) for chain in "AB"])
    bound = exposure(dimer.atoms)
    wanted = np.select([alone < 0.25, bound > 0.25], ["support", "rim"], "core")
    inside = dimer.residues.sums(dimer.in_interface_residue) > 0
    assert dimer.residue_region.tolist() == np.where(inside, wanted, "").tolist()
    assert set(wanted[inside]) == {"core", "rim", "support"}
