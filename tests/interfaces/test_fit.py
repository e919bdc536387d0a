"""Sc, the contact molecular surface, and the reference values of whole interfaces."""

import csv
import math

import numpy as np
import py_contact_ms
import pytest

import molpeel
from molpeel import Atoms
from molpeel.atoms.united_radii import united_radii
from support import pymol_file, shared


@pytest.fixture(scope="module")
def protease():
    return molpeel.read(pymol_file("data/tut/1hpv.pdb"))


def their_radii(atoms):
    return py_contact_ms.get_radii_from_names(atoms.residue_name.tolist(), atoms.name.tolist())


def test_every_reference_interface():
    with shared("structures/interfaces.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        atoms = molpeel.read(shared(f"structures/{row['structure']}.pdb.gz"))
        found = molpeel.interface([atoms[atoms.chain == row[side]] for side in "ab"])
        assert len(found.atoms) == int(row["atoms"])
        assert found.buried_area == pytest.approx(float(row["buried_area"]), rel=1e-4)
        assert found.sheet_area == pytest.approx(float(row["sheet_area"]), rel=1e-4)
        assert len(found.contacts) == int(row["contacts"])
        assert found.complementarity == pytest.approx(float(row["sc"]), abs=0.02)
        assert found.contact_surface[1] == pytest.approx(float(row["contact_surface_b"]), rel=0.03)


def test_sc_agrees_with_ccp4s():
    for row in csv.DictReader(shared("complexes/complementarity.csv").read_text().splitlines()):
        found = molpeel.interface(molpeel.read(shared(f"complexes/{row['entry']}.pdb.gz")))
        assert found.complementarity == pytest.approx(float(row["sc"]), abs=0.012)


def test_radii_of_amino_acids_are_those_of_py_contact_ms():
    atoms = molpeel.read(pymol_file("data/demo/1tii.pdb"))
    assert len(set(atoms.residue_name)) == 20
    assert united_radii(atoms) == pytest.approx(their_radii(atoms))


def test_other_atoms_get_radii_by_element():
    atoms = Atoms(
        np.zeros((7, 3)),
        [1.7, 1.8, 1.39, 2.31, 1.75, 1.2, 2.5],
        element=["C", "P", "Zn", "Ca", "Cl", "H", ""],
        name=["C1'", "P", "ZN", "CA", "CL1", "HA", ""],
        residue_name=["DA", "DA", "ZN", "CA", "LIG", "ALA", ""],
    )
    assert united_radii(atoms).tolist() == [1.85, 2.15, 1.39, 2.31, 1.75, 0, 2.5]


def test_contact_surface_agrees_with_py_contact_ms(protease):
    ends = (protease.residue_number <= 4) | (protease.residue_number >= 96)
    a, b = (protease[ends & (protease.chain == chain)] for chain in "AB")
    on_b, _, work = py_contact_ms.calculate_contact_ms(a.xyz, their_radii(a), b.xyz, their_radii(b))
    on_a, _ = work.calc_contact_molecular_surface(target_side=False)
    assert molpeel.interface([a, b]).contact_surface == pytest.approx([on_a, on_b], rel=0.03)


def test_nearly_flat_faces_score_by_their_gap():
    gap = 0.5
    units = [Atoms([[x, 0, 0]], 60.0) for x in (0, 120 + gap)]
    # The buried disc, less its rim; half of it lies within 1/√2 of its radius.
    disc = 60 * math.acos((120 + gap) / 2 / 61.7) - 1.5
    turn = disc / math.sqrt(2) / 60
    distance = math.hypot(120 + gap - 60 * math.cos(turn), 60 * math.sin(turn)) - 60
    wanted = math.cos(2 * turn) * math.exp(-0.5 * distance**2)
    assert molpeel.interface(units).complementarity == pytest.approx(wanted, abs=0.015)


def test_a_ligand_fits_its_pocket_better_than_when_shifted(protease):
    is_ligand = protease.residue_name == "478"
    ligand, protein = protease[is_ligand], protease[~is_ligand]
    found = molpeel.interface([protein, ligand])
    shifted = molpeel.interface([protein, ligand.replace(xyz=ligand.xyz + 1.0)])
    assert 0.65 < found.complementarity < 0.85
    assert shifted.complementarity < found.complementarity - 0.1
    gaps, fit = found.gaps[1], found.local_fit[1]
    assert fit[gaps < 0.4].mean() > fit[gaps > 0.8].mean() + 0.05
    swapped = molpeel.interface([ligand, protein], probe=1.0)
    assert swapped.complementarity == pytest.approx(found.complementarity, abs=1e-9)
