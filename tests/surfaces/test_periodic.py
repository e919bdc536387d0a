"""Periodic areas, against closed forms and against the middle one of many copies."""

import itertools
import pickle

import numpy as np
import pytest

import molpeel
from clusters import cluster, rotation
from molpeel.commands.area import AREA
from support import pymol_file

SLANTED = np.array([[1, 0, 0], [0.35, 0.95, 0], [-0.3, 0.45, 0.9]])
DODECAHEDRON = np.array([[1, 0, 0], [0, 1, 0], [0.5, 0.5, 0.5**0.5]])


def middle_copy(atoms, probe, layers=1):
    shifts = np.array(list(itertools.product(range(-layers, layers + 1), repeat=3))) @ atoms.box
    xyz = (shifts[:, None] + atoms.xyz).reshape(-1, 3)
    whole = molpeel.surface(molpeel.Atoms(xyz, np.tile(atoms.radii, len(shifts))), probe)
    middle = len(shifts) // 2
    return (
        each.reshape(len(shifts), -1)[middle] for each in (whole.atom_area, whole.atom_sas_area)
    )


def check(atoms, probe, layers=1):
    area, sas_area = middle_copy(atoms, probe, layers)
    found = molpeel.surface(atoms, probe, periodic=True)
    assert found.atom_area == pytest.approx(area, abs=1e-6, rel=0)
    assert found.atom_sas_area == pytest.approx(sas_area, abs=1e-6, rel=0)
    assert molpeel.sasa(atoms, probe, periodic=True) == pytest.approx(sas_area, abs=1e-6, rel=0)
    assert found.convex_area + found.saddle_area + found.concave_area == pytest.approx(area.sum())
    return found


def porous(seed, count=120, edge=20):
    random = np.random.default_rng(seed)
    box = edge * (np.eye(3), SLANTED, DODECAHEDRON)[seed % 3] @ rotation(random)
    return molpeel.Atoms(random.random((count, 3)) @ box, random.uniform(1.1, 2, count), box=box)


def test_a_row_of_balls_loses_two_caps_each():
    atoms = molpeel.Atoms([[0, 0, 0]], 1.6, box=np.diag([4.0, 50, 50]))
    found = molpeel.surface(atoms, periodic=True)
    assert found.sas_area == pytest.approx(2 * np.pi * 3 * 4)
    pair = molpeel.surface(molpeel.Atoms([[0, 0, 0], [4, 0, 0]], 1.6))
    assert found.saddle_area == pytest.approx(pair.saddle_area)
    assert found.convex_area == pytest.approx(4 * np.pi * 1.6**2 * 2 / 3)


@pytest.mark.parametrize("seed", range(12))
def test_porous_boxes_match_the_middle_copy_of_27(seed):
    assert check(porous(seed), (1.4, 0, 0.6, 2.2)[seed % 4]).area > 0


@pytest.mark.parametrize("seed", range(12))
def test_boxes_smaller_than_an_atoms_reach(seed):
    random = np.random.default_rng(seed)
    box = np.diag(random.permutation([random.uniform(2.5, 6), random.uniform(4, 9), 11])) @ SLANTED
    atoms = molpeel.Atoms(random.random((3, 3)) @ box, random.uniform(1, 1.8, 3), box=box)
    check(atoms, 1.4, layers=5)


@pytest.mark.parametrize("edge", [3.0, 3.6, 4.0, 4.5, 5.0, 6.0, 8.0])
@pytest.mark.parametrize("cell", [np.eye(3), DODECAHEDRON, np.diag([1, 1, 3])])
def test_crystals_full_of_ties(cell, edge):
    check(molpeel.Atoms([[0, 0, 0]], 1.6, box=edge * cell), 1.4, layers=4)


@pytest.mark.parametrize("seed", range(30))
def test_a_cluster_in_a_roomy_box_is_as_it_is_alone(seed):
    atoms, probe = cluster(seed)
    box = 200 * SLANTED
    jumps = np.random.default_rng(seed).integers(-2, 3, (len(atoms), 3)) @ box
    found = molpeel.surface(atoms.replace(xyz=atoms.xyz + jumps, box=box), probe, periodic=True)
    alone = molpeel.surface(atoms, probe)
    assert (found.area, found.sas_area) == pytest.approx((alone.area, alone.sas_area))


def test_a_protein_packed_against_its_images():
    atoms = molpeel.read(pymol_file("data/demo/pept.pdb"))
    packed = atoms.replace(box=0.8 * np.diag(np.ptp(atoms.xyz, axis=0)) @ SLANTED, space_group="")
    assert check(packed, 1.4, layers=2).area < molpeel.surface(atoms).area


def test_neither_the_choice_of_cell_nor_the_threads_matter():
    atoms = porous(1, count=600, edge=28)
    with molpeel.threads(1):
        first = molpeel.surface(atoms, periodic=True).atom_area
    with molpeel.threads(3):
        assert (molpeel.surface(atoms, periodic=True).atom_area == first).all()
    sheared = [[1, 0, 0], [40, 1, 0], [7, -90, -1]] @ atoms.box
    other = atoms.replace(xyz=atoms.xyz + np.array([11.0, -300, 5]), box=sheared)
    assert molpeel.surface(other, periodic=True).atom_area == pytest.approx(first, abs=1e-6)


@pytest.mark.parametrize("box", [16 * np.eye(3), 15.3 * SLANTED])
def test_an_atom_listed_on_both_faces_of_the_box_counts_once(box):
    once = molpeel.Atoms([[0, 0, 0], [2, 1, 0], [1, 3, 1]], 1.7, box=box)
    twice = molpeel.Atoms(np.vstack([once.xyz, box, box.sum(axis=0)]), 1.7, box=box)
    expected = molpeel.surface(once)
    assert molpeel.surface(twice, periodic=True).area == pytest.approx(expected.area)
    assert molpeel.sasa(twice, periodic=True).sum() == pytest.approx(expected.sas_area)


def test_a_part_and_a_pickle():
    atoms = porous(0)
    whole = molpeel.surface(atoms, periodic=True)
    part = pickle.loads(pickle.dumps(molpeel.surface(atoms, only=range(30), periodic=True)))
    assert part.area == pytest.approx(whole.atom_area[:30].sum())
    assert not part.atom_area[30:].any()
    assert "periodic" in repr(part)


def test_atoms_without_a_radius_have_no_area():
    atoms = molpeel.Atoms([[0, 0, 0]], 0.0, box=9 * np.eye(3))
    assert molpeel.surface(atoms, periodic=True).area == 0
    assert molpeel.sasa(atoms, periodic=True).tolist() == [0]


@pytest.mark.parametrize(
    ("name", "ask"),
    [
        ("volume", lambda surface: surface.volume),
        ("sas_volume", lambda surface: surface.sas_volume),
        ("cavities", lambda surface: surface.cavities),
        ("faces", lambda surface: surface.faces),
        ("mesh", lambda surface: surface.mesh()),
        ("dots", molpeel.dots),
        ("wires", molpeel.wires),
        ("outer surface", lambda s: molpeel.surface(s.atoms, cavities=False, periodic=True)),
    ],
)
def test_what_is_not_defined_is_refused_by_name(name, ask):
    with pytest.raises(molpeel.InputError, match=name):
        ask(molpeel.surface(porous(0, count=5), periodic=True))


@pytest.mark.parametrize("measure", [molpeel.surface, molpeel.sasa])
@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"box": None}, "needs a box"),
        ({"space_group": "P 21 21 21"}, "asymmetric unit"),
        ({"box": 0.3 * np.eye(3)}, "far smaller than an atom"),
        ({"box": 1e9 * np.eye(3)}, "past the limit"),
    ],
)
def test_unfit_boxes_are_refused(measure, changes, reason):
    with pytest.raises(molpeel.InputError, match=reason):
        measure(porous(0, count=5).replace(**changes), periodic=True)


def test_the_area_command():
    atoms = porous(2)
    outcome, expected = AREA(atoms, periodic=True), molpeel.surface(atoms, periodic=True)
    assert outcome.totals["area"] == expected.area != molpeel.surface(atoms).area
    assert np.isnan(outcome.totals["volume"])
    assert "no volume" in outcome.summary and "nan" not in outcome.summary
    assert sum(outcome.tables[1].columns["sas_area"]) == pytest.approx(expected.sas_area)
