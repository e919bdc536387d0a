"""The sheet and the buried area, against closed forms and Voronota-LT."""

import itertools
import math

import numpy as np
import pytest
import voronotalt
from scipy.spatial.transform import Rotation

import molpeel
from molpeel import Atoms
from support import pymol_file


def ball(x, radius):
    return Atoms([[x, 0, 0]], radius)


def cloud(seed, units=3, count=60):
    random = np.random.default_rng(seed)
    atoms = Atoms(random.uniform(0, 12, (count, 3)), random.uniform(0.6, 2.4, count))
    return [atoms[unit::units] for unit in range(units)]


def voronota(atoms, probe):
    """The area of each contact, and each atom's accessible area."""
    balls = [voronotalt.Ball(*row) for row in np.column_stack([atoms.xyz, atoms.radii]).tolist()]
    cells = voronotalt.RadicalTessellation(balls, probe=probe)
    areas = {tuple(sorted((each.index_a, each.index_b))): each.area for each in cells.contacts}
    return areas, np.array([cell.sas_area for cell in cells.cells])


def areas_by_atoms(found):
    return dict(zip(map(tuple, found.contacts.atoms.tolist()), found.contacts.area, strict=True))


@pytest.mark.parametrize("probe", [0.0, 1.4, 3.0])
def test_two_balls(probe):
    found = molpeel.interface([ball(0, 1.5), ball(3, 2.0)], probe=probe)
    first, second = 1.5 + probe, 2.0 + probe
    plane = (9 + first**2 - second**2) / 6
    caps = 2 * math.pi * np.array([first * (first - plane), second * (second - 3 + plane)])
    assert found.sheet_area == pytest.approx(math.pi * (first**2 - plane**2), rel=1e-9)
    assert found.unit_buried_area == pytest.approx(caps, rel=1e-9)
    assert found.buried_area == pytest.approx(caps.sum(), rel=1e-9)
    assert found.sheet.vertices[:, 0] == pytest.approx(plane)
    assert found.contacts.atoms.tolist() == [[0, 1]]


@pytest.mark.parametrize("seed", range(12))
def test_every_contact_and_atom_agrees_with_voronota(seed):
    units, probe = cloud(seed, 2 + seed % 3), [0.0, 1.4, 2.5, 0.5][seed % 4]
    found = molpeel.interface(units, probe=probe)
    theirs, _ = voronota(found.atoms, probe)
    unit = found.atom_unit
    between = {(a, b): area for (a, b), area in theirs.items() if unit[a] != unit[b]}
    ours = areas_by_atoms(found)
    for pair in ours.keys() | between.keys():
        assert ours.get(pair, 0) == pytest.approx(between.get(pair, 0), abs=1e-6)
    assert found.interface_atoms.tolist() == sorted({row for pair in ours for row in pair})
    alone = np.concatenate([molpeel.sasa(part, probe) for part in units])
    assert found.atom_buried_area == pytest.approx(
        alone - molpeel.sasa(found.atoms, probe), abs=1e-8
    )


def test_a_protein_dimer_agrees_with_voronota():
    atoms = molpeel.read(pymol_file("data/tut/1hpv.pdb"))
    units = [atoms[atoms.chain == chain] for chain in "AB"]
    found = molpeel.interface(units)
    theirs, together = voronota(found.atoms, 1.4)
    between = {pair: area for pair, area in theirs.items() if pair[0] < len(units[0]) <= pair[1]}
    assert areas_by_atoms(found) == pytest.approx(between, abs=1e-7)
    alone = np.concatenate([voronota(unit, 1.4)[1] for unit in units])
    assert found.atom_buried_area == pytest.approx(alone - together, abs=1e-5)
    polar = np.isin(found.atoms.element, ["N", "O"])
    assert found.polar_area == pytest.approx((alone - together)[polar].sum())
    assert found.apolar_area == pytest.approx((alone - together)[~polar].sum())
    assert found.residue_buried_area.sum() == pytest.approx(found.buried_area)
    assert found.residue_contacts.area.sum() == pytest.approx(found.sheet_area)


@pytest.mark.parametrize("seed", range(4))
def test_each_triangle_parts_its_two_atoms(seed):
    found = molpeel.interface(cloud(seed))
    sheet, atoms = found.sheet, found.atoms
    middles = sheet.vertices[sheet.triangles].mean(axis=1)
    power = ((middles[:, None] - atoms.xyz) ** 2).sum(axis=2) - (atoms.radii + 1.4) ** 2
    own = np.take_along_axis(power, sheet.atoms, axis=1)
    assert own == pytest.approx(np.tile(power.min(axis=1)[:, None], 2), abs=1e-9)
    assert (own < 0).all()
    assert (np.diff(found.atom_unit[sheet.atoms]) > 0).all()
    across = np.diff(atoms.xyz[sheet.atoms], axis=1)[:, 0]
    assert (np.einsum("ij,ij->i", sheet.area_vectors(), across) > 0).all()
    assert found.sheet_area * 0.995 < sheet.area <= found.sheet_area


@pytest.mark.parametrize("seed", [None, 1, 2, 3])
def test_cells_of_a_cubic_lattice_meet_face_to_face_only(seed):
    xyz = 3.0 * np.array(list(itertools.product(range(5), repeat=3)))
    inner = (xyz == 6).all(axis=1)
    if seed:
        xyz = Rotation.random(random_state=seed).apply(xyz) + 10**seed
    found = molpeel.interface([Atoms(xyz[inner], 1.7), Atoms(xyz[~inner], 1.7)])
    assert found.contacts.area == pytest.approx([9.0] * 6)
    assert len(found.sheet.triangles) == 24


@pytest.mark.parametrize("seed", [None, 1, 2, 3])
@pytest.mark.parametrize("middle_unit", [0, 1])
def test_three_spheres_through_one_circle_give_one_face(seed, middle_unit):
    xyz = np.array([[-4.0, 0, 0], [4, 0, 0], [0, 0, 0]])
    if seed:
        xyz = Rotation.random(random_state=seed).apply(xyz) + 10**seed
    atoms = Atoms(xyz, [5, 5, 3])
    unit = np.array([0, 1, middle_unit])
    found = molpeel.interface([atoms[unit == 0], atoms[unit == 1]], probe=0)
    assert found.sheet_area == pytest.approx(9 * math.pi)


def test_coincident_and_empty_atoms_add_nothing():
    plain = molpeel.interface([ball(0, 1.5), ball(3, 2.0)])
    first = Atoms([[0, 0, 0], [0, 0, 0], [1.5, 0, 0], [0.1, 0, 0]], [1.5, 1.5, 0, 0.5])
    found = molpeel.interface([first, ball(3, 2.0)])
    assert found.sheet_area == pytest.approx(plain.sheet_area)
    assert found.buried_area == pytest.approx(plain.buried_area)
    assert len(found.contacts) == 1
    assert len(found.atom_buried_area) == 5


def test_an_atom_inside_another_unit_is_buried_without_a_sheet():
    found = molpeel.interface([ball(0, 3.0), ball(0.5, 1.0)])
    assert found.touches
    assert found.unit_buried_area == pytest.approx([0, 4 * math.pi * 2.4**2])
    assert found.sheet_area == len(found.sheet.triangles) == 0


def test_threads_change_nothing():
    results = []
    for count in (1, 3):
        with molpeel.threads(count):
            results.append(molpeel.interface(cloud(0, count=600)).sheet)
    assert np.array_equal(results[0].vertices, results[1].vertices)
    assert np.array_equal(results[0].atoms, results[1].atoms)
