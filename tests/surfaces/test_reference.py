"""Exactness, against stored values and against a slow integration made here."""

import csv

import numpy as np
import pytest
from pytest import approx

import molpeel
from molpeel.mesh.checks import defects
from support import GENERATED, SHARED, pymol_file, shared_spheres
from surfaces.slow_integrator import integrate


def rows_of(folder):
    path = folder / "reference.csv"
    return list(csv.DictReader(path.read_text("utf-8").splitlines())) if path.exists() else []


def name_of(row):
    return f"{row['spheres']}-{row['probe']}"


SHAPES = rows_of(GENERATED)
MOLECULES = [row for row in rows_of(SHARED / "spheres") if row not in SHAPES] or [
    pytest.param({}, id="molecules", marks=pytest.mark.skip(reason="../shared is absent"))
]


def near(value):
    """The accuracy of both integrations."""
    return approx(value, rel=2e-5, abs=0.002)


@pytest.mark.parametrize("row", SHAPES + MOLECULES, ids=name_of)
def test_reference_values_hold_with_a_closed_mesh(row):
    surface = molpeel.surface(shared_spheres(row["spheres"]), float(row["probe"]))
    for name in ("area", "volume", "sas_area"):
        assert getattr(surface, name) == near(float(row[name]))
    mesh = surface.mesh(3)
    assert not defects(mesh)
    assert mesh.area == approx(surface.area, rel=0.02)
    assert mesh.volume == approx(surface.volume, rel=0.05)


@pytest.mark.parametrize("row", SHAPES, ids=name_of)
def test_the_integrator_gives_the_stored_values(row):
    atoms = shared_spheres(row["spheres"])
    slow = integrate(atoms.xyz, atoms.radii, float(row["probe"]), 1500 if len(atoms) > 30 else 6000)
    assert slow["area"] == near(float(row["area"]))
    assert slow["volume"] == near(float(row["volume"]))
    assert slow["atom_sas_area"].sum() == near(float(row["sas_area"]))


def check_against_the_integrator(atoms, probe, slices):
    exact, slow = molpeel.surface(atoms, probe), integrate(atoms.xyz, atoms.radii, probe, slices)
    assert (exact.area, exact.volume) == near((slow["area"], slow["volume"]))
    for kind in ("convex", "saddle", "concave"):
        assert getattr(exact, f"{kind}_area") == near(slow[kind])
    assert exact.atom_sas_area == near(slow["atom_sas_area"])


@pytest.mark.parametrize("seed", range(12))
def test_random_clusters_agree_with_the_integrator(seed):
    random = np.random.default_rng(seed)
    count = random.integers(4, 25)
    xyz = random.uniform(0, random.uniform(1.5, 4) * count ** (1 / 3), (count, 3))
    atoms = molpeel.Atoms(xyz, random.uniform(0.8, 2.4, count))
    check_against_the_integrator(atoms, [0, 0.6, 1.4, 3.0][seed % 4], slices=6000)


def test_part_of_a_protein_agrees_with_the_integrator():
    protein = molpeel.read(pymol_file("data/tut/1hpv.pdb"))
    check_against_the_integrator(protein[:100], 1.4, slices=4000)
