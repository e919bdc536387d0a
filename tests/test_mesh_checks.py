"""A mesh's connections, the checks that other tests rely on, and what a mesh refuses."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from molpeel import Closing, InputError, Mesh, SphereMap
from molpeel.mesh import topology
from molpeel.mesh.checks import defects, euler_characteristic, pieces

CORNERS = np.vstack([np.zeros(3), np.eye(3)])
FACES = np.array([[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])
TWO = np.vstack([CORNERS, -CORNERS])


def test_a_tetrahedron_is_sound():
    mesh = Mesh(CORNERS, FACES)
    assert defects(mesh) == []
    assert mesh.volume == pytest.approx(1 / 6)
    assert mesh.inside_out().volume == pytest.approx(-1 / 6)
    pair = Mesh(TWO, np.vstack([FACES, FACES + 4]))
    assert euler_characteristic(pair) == 4
    assert list(pieces(pair)) == [0] * 4 + [1] * 4


@pytest.mark.parametrize(
    ("vertices", "triangles", "defect"),
    [
        (CORNERS, FACES[1:], "3 open edges"),
        (CORNERS, [FACES[0, ::-1], *FACES[1:]], "3 edges between triangles of opposite"),
        (CORNERS, [FACES[0], *FACES], "3 edges shared by more than two"),
        (CORNERS, [FACES[0], FACES[0, ::-1]], "1 repeated triangles"),
        (CORNERS[[0, 1, 2, 2]], FACES, "2 triangles of zero area"),
        (TWO, np.vstack([FACES, np.where(FACES, FACES + 4, 0)]), "1 vertices where sheets meet"),
    ],
)
def test_each_defect_is_found(vertices, triangles, defect):
    (found,) = defects(Mesh(vertices, triangles))
    assert found.startswith(defect)


@pytest.mark.parametrize("seed", range(5))
def test_edges_and_twins_of_a_convex_hull(seed):
    points = np.random.default_rng(seed).normal(size=(40, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    hull = ConvexHull(points)
    outward = np.linalg.det(points[hull.simplices]) * hull.equations[:, 3] < 0
    triangles = np.where(outward[:, None], hull.simplices, hull.simplices[:, ::-1])
    pairs, edge = topology.edges(triangles)
    twin = topology.twins(triangles)
    assert len(pairs) == 3 * len(points) - 6
    assert np.array_equal(edge[twin], edge)
    assert np.array_equal(np.sort(twin.reshape(-1, 3) // 3), np.sort(hull.neighbors))
    assert set(topology.fan(triangles, 0)) == set(topology.neighbours(triangles, 40)[0].indices)
    assert topology.twins(triangles[1:]) is None


@pytest.mark.parametrize("corner", [1.7, np.nan, np.inf, 2**32 + 1, -1, 4])
def test_a_corner_must_be_the_row_of_a_vertex(corner):
    with pytest.raises(InputError, match=r"whole numbers|missing vertex"):
        Mesh(CORNERS, [[0, corner, 2]])


def test_whole_numbers_may_come_as_floats():
    assert np.array_equal(Mesh(CORNERS, FACES * 1.0, atom=2.0).triangles, FACES)
    with pytest.raises(InputError, match=r"atom cannot hold 0\.5"):
        Mesh(CORNERS, FACES, atom=0.5)


def test_a_sphere_map_checks_its_parts():
    mesh, rays = Mesh(CORNERS, FACES), CORNERS - 0.25
    points = rays / np.linalg.norm(rays, axis=1, keepdims=True)
    assert SphereMap(mesh, points, "uniform", Closing()).quality.coverage == pytest.approx(1)
    for bad_mesh, bad_points, cause in [
        (mesh, rays, "unit vector"),
        (mesh, points[1:], "each of the 4"),
        (mesh, points * np.nan, "not finite"),
        (Mesh(CORNERS, FACES[1:]), points, "open"),
        (FACES, points, "give a Mesh"),
    ]:
        with pytest.raises(InputError, match=cause):
            SphereMap(bad_mesh, bad_points, "uniform", Closing())
