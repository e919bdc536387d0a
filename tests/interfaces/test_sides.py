"""The interface surfaces, their gaps, the trapped cavities and the open book."""

import itertools
import math

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import molpeel
from molpeel import Atoms
from molpeel.interfaces.book import Page, open_book
from molpeel.surfaces.dots import dots
from support import pymol_file


@pytest.fixture(scope="module")
def helices():
    atoms = molpeel.read(pymol_file("data/demo/il2.pdb"))
    number = atoms.residue_number
    return [atoms[(number >= a) & (number <= b)] for a, b in [(14, 25), (85, 93), (118, 129)]]


def gaps_to(points, atoms):
    return (cdist(points, atoms.xyz) - atoms.radii).min(axis=1)


def rim(mesh):
    """The edges that have one triangle. No edge may run the same way twice."""
    edges = mesh.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2).tolist()
    unique = set(map(tuple, edges))
    assert len(unique) == len(edges)
    return np.array([edge for edge in unique if edge[::-1] not in unique]).reshape(-1, 2)


@pytest.mark.parametrize("reach", [0.6, 1.0, 2.5])
def test_two_balls_give_caps_with_round_edges(reach):
    units = [Atoms([[0, 0, 0]], 1.5), Atoms([[3.7, 0, 0]], 2.0)]
    cap = molpeel.interface(units, reach=reach, density=60).surfaces[0]
    plane = (3.7**2 + 1.5**2 - (2.0 + reach) ** 2) / 7.4
    assert cap.area == pytest.approx(2 * math.pi * 1.5 * (1.5 - plane), rel=0.01)
    assert np.linalg.norm(cap.vertices, axis=1) == pytest.approx(1.5, abs=1e-6)
    assert cap.normals == pytest.approx(cap.vertices / 1.5, abs=1e-6)
    assert cap.vertices[rim(cap), 0] == pytest.approx(plane, abs=1e-6)


@pytest.mark.parametrize(("probe", "reach"), [(1.4, 1.0), (2.4, 2.4), (1.0, 4.0), (0, 1), (1.4, 7)])
def test_surfaces_follow_the_definition(helices, probe, reach):
    found = molpeel.interface(helices, probe=probe, reach=reach)
    for unit, (own, mesh) in enumerate(zip(helices, found.surfaces, strict=True)):
        others = found.atoms[found.atom_unit != unit]
        gaps = gaps_to(mesh.vertices, others)
        assert found.gaps[unit] == pytest.approx(gaps, abs=1e-9)
        assert gaps.max() < reach + 1e-6
        assert gaps[rim(mesh)] == pytest.approx(reach, abs=1e-6)
        assert (found.atom_unit[mesh.atom] == unit).all()
        assert mesh.triangle_areas.min() > 0
        whole = dots(molpeel.surface(own, probe), 10)
        wanted = whole.area[gaps_to(whole.points, others) < reach].sum()
        assert mesh.area == pytest.approx(wanted, rel=0.025)


def test_a_reach_past_everything_gives_closed_surfaces(helices):
    for mesh in molpeel.interface(helices[:2], reach=100, density=3).surfaces:
        assert len(mesh.triangles) > 1000
        assert len(rim(mesh)) == 0


def test_another_reach_reuses_the_surfaces(helices, monkeypatch):
    fresh = molpeel.interface(helices, reach=3.0).surfaces
    first = molpeel.interface(helices, reach=1.0)
    areas = [mesh.area for mesh in first.surfaces]
    monkeypatch.delattr("molpeel.interfaces.units.surface")
    second = first.with_reach(3.0)
    for mesh, wanted in zip(second.surfaces, fresh, strict=True):
        assert np.array_equal(mesh.vertices, wanted.vertices)
    assert [mesh.area for mesh in first.surfaces] == areas
    assert {pair.reach for pair in first.pairs.values()} == {1.0}
    assert {pair.reach for pair in first.with_reach(2.0).pairs.values()} == {2.0}


def test_only_a_cavity_between_units_is_trapped():
    cube = 3.0 * np.array([p for p in itertools.product((-1, 0, 1), repeat=3) if any(p)])
    shell, far_shell = Atoms(cube, 1.5), Atoms(cube + 30, 1.5)
    lid = cube[:, 2] > 0
    found = molpeel.interface([shell[lid], Atoms.join([shell[~lid], far_shell])], probe=1.2)
    assert len(molpeel.surface(found.atoms, 1.2).cavities) == 2
    (cavity,) = found.cavities
    assert cavity.volume == pytest.approx(molpeel.surface(shell, 1.2).cavities[0].volume)
    assert cavity.centre == pytest.approx([0, 0, 0], abs=0.1)


def test_the_book_lies_face_up_and_moves_each_side_rigidly(helices):
    found = molpeel.interface([helices[0], helices[2]], reach=2.0)
    closed = [Page(*parts) for parts in zip(found.surfaces, found.remainders(), strict=True)]
    wholes = open_book(closed, found.sheet, found.atoms.xyz)
    left, right = pages = [whole.footprint for whole in wholes]
    assert wholes[0].vertices[:, 0].max() < wholes[1].vertices[:, 0].min()
    for helix, whole in zip(helices[::2], wholes, strict=True):
        area = molpeel.surface(helix, cavities=False).area
        assert whole.footprint.area + whole.rest.area == pytest.approx(area, rel=0.03)
    for side, page in zip(found.surfaces, pages, strict=True):
        facing = page.area_vectors().sum(axis=0)
        assert facing[2] > 0.95 * np.linalg.norm(facing)
        assert page.vertices[:, 1].min() > found.atoms.xyz[:, 1].max()
        before, after = side.vertices[::50], page.vertices[::50]
        assert cdist(after, after) == pytest.approx(cdist(before, before), abs=1e-9)
        assert (
            np.einsum("ij,ij->i", page.area_vectors(), page.normals[page.triangles[:, 0]]) > 0
        ).mean() > 0.98
    # Points that touched lie opposite each other.
    distances = cdist(found.surfaces[0].vertices, found.surfaces[1].vertices)
    a, b = np.unravel_index(distances.argmin(), distances.shape)
    spine = np.median(found.atoms.xyz[:, 0])
    assert left.vertices[a, 1] == pytest.approx(right.vertices[b, 1], abs=0.5)
    assert spine - left.vertices[a, 0] == pytest.approx(right.vertices[b, 0] - spine, abs=3.0)
