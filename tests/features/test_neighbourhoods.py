import numpy as np
import pytest
from scipy.spatial import Delaunay

import molpeel


def turn_between(first, second):
    return np.abs(np.angle(np.exp(1j * (first - second))))


@pytest.mark.parametrize("seed", range(3))
def test_a_rolled_sheet_has_the_coordinates_of_the_flat_one(seed):
    flat = np.indices((21, 21)).reshape(2, -1).T - 10.0
    flat[:, 1] += np.random.default_rng(seed).uniform(-0.3, 0.3, len(flat))
    # Columns stay straight and 1 apart, so rolling bends the sheet without stretching it.
    radius = 0.5 / np.sin(0.1)
    x = 0.2 * flat[:, 0]
    triangles = Delaunay(flat).simplices
    mesh = molpeel.Mesh(
        np.c_[radius * np.sin(x), flat[:, 1], radius * np.cos(x)],
        triangles[np.ptp(flat[triangles, 0], axis=1) == 1],
    )
    found = molpeel.neighbourhoods(mesh, 7)
    middle = len(flat) // 2
    steps = flat - flat[middle]
    vertices, distance, angle = (column[middle][found.mask[middle]] for column in found[:3])
    assert set(vertices) == set(np.flatnonzero(np.hypot(*steps.T) <= 7))
    assert distance == pytest.approx(np.hypot(*steps[vertices].T), rel=1e-5)
    true = np.arctan2(steps[vertices, 1], steps[vertices, 0])
    assert turn_between(angle[1:] - angle[1], true[1:] - true[1]).max() < 0.01


def test_a_sphere_has_great_circles():
    mesh = molpeel.even_mesh(molpeel.Atoms([[0, 0, 0]], 10), 1)
    found = molpeel.neighbourhoods(mesh, 12)
    rows = np.arange(len(mesh.vertices))
    arcs = 10 * np.arccos(
        np.clip((mesh.normals[:, None] * mesh.normals[found.vertices]).sum(2), -1, 1)
    )
    assert np.array_equal(found.vertices[:, 0], rows)
    assert np.abs(arcs - found.distance)[found.mask].max() < 0.1
    assert found.mask.sum(axis=1).mean() == pytest.approx(
        len(rows) * (1 - np.cos(1.2)) / 2, rel=0.02
    )

    others = found.vertices[0][found.mask[0]][1:]
    east = np.cross(np.cross(mesh.normals[0], mesh.normals[others[0]]), mesh.normals[0])
    true = np.arctan2(
        mesh.normals[others] @ np.cross(mesh.normals[0], east), mesh.normals[others] @ east
    )
    angle = found.angle[0, 1 : len(others) + 1]
    assert turn_between(angle - angle[0], true).max() < 0.03


def test_the_way_never_jumps_a_gap_and_size_keeps_the_nearest():
    mesh = molpeel.even_mesh(molpeel.Atoms([[0, 0, 0], [4.5, 0, 0]], 2), 1, probe=0)
    every, few = molpeel.neighbourhoods(mesh, 20), molpeel.neighbourhoods(mesh, 20, size=5)
    assert np.array_equal(every.mask.sum(axis=1), np.bincount(mesh.atom)[mesh.atom])
    assert np.array_equal(few.vertices, every.vertices[:, :5])
    wide = molpeel.neighbourhoods(mesh, 1.5, size=40)
    assert wide.vertices.shape == (len(mesh.vertices), 40)
    assert np.array_equal(wide.vertices == -1, ~wide.mask)


@pytest.mark.parametrize(("options", "cause"), [({"radius": 0}, "radius"), ({"size": 1.5}, "size")])
def test_bad_options_are_refused(options, cause):
    with pytest.raises(molpeel.InputError, match=cause):
        molpeel.neighbourhoods(molpeel.Mesh(np.eye(3), [[0, 1, 2]]), **options)
