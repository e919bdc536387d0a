"""The nearest point of the surface, from either side."""

import numpy as np
import pytest
from scipy.spatial import cKDTree

import molpeel
from lattice.oracles import CAGE, cluster, depth
from molpeel.surfaces.solvent import Solvent


def nearest(atoms, points, probe=1.4, cavities=True):
    return Solvent(molpeel.surface(atoms, probe, cavities)).nearest(points)


def test_one_ball():
    found = nearest(molpeel.Atoms([[1, 2, 3]], 2.0), [[1, 2, 3], [1, 3, 3], [4, 2, 3], [1, 2, 503]])
    assert found.distance == pytest.approx([2, 1, -1, -498])
    assert found.points[1:] == pytest.approx(np.array([[1, 4, 3], [3, 2, 3], [1, 2, 5]]))
    assert np.linalg.norm(found.points[0] - [1, 2, 3]) == pytest.approx(2)
    assert found.atom.tolist() == [0] * 4


def test_between_two_cusps_the_nearer_is_nearest():
    path_radius = (3.0**2 - 2.9**2) ** 0.5
    cusp = (1.4**2 - path_radius**2) ** 0.5
    atoms = molpeel.Atoms([[-2.9, 0, 0], [2.9, 0, 0]], 1.6)
    found = nearest(atoms, [[0.3, 0, 0], [-0.5, 0.1, 0]])
    assert found.points == pytest.approx(np.array([[cusp, 0, 0], [-cusp, 0, 0]]), abs=1e-8)
    assert found.distance == pytest.approx([0.3 - cusp, -np.hypot(cusp - 0.5, 0.1)])
    assert found.atom.tolist() == [1, 0]


@pytest.mark.parametrize("seed", range(24))
def test_the_point_is_on_the_surface_and_none_is_nearer(seed):
    atoms, probe = cluster(seed), (1.4, 0.7, 0, 2.5)[seed // 2 % 4]
    random = np.random.default_rng(seed)
    surface = molpeel.surface(atoms, probe)
    mesh = surface.mesh(40)
    sharp = mesh.vertices[mesh.crease]
    points = np.vstack(
        [
            random.uniform(-5, 12, (300, 3)),
            random.integers(-2, 16, (100, 3)) / 2,
            atoms.xyz,
            surface.faces.concave.centre,
            (sharp + random.normal(0, 0.4, sharp.shape))[:300],
        ]
    )
    found = Solvent(surface).nearest(points)
    size = np.abs(found.distance)
    assert np.linalg.norm(found.points - points, axis=1) == pytest.approx(size, abs=1e-6)
    assert np.linalg.norm(found.normals, axis=1) == pytest.approx(1)
    assert (size <= cKDTree(mesh.vertices).query(points)[0] + 1e-6).all()

    def gaps(places):
        return np.linalg.norm(places[:, None] - atoms.xyz, axis=2) - atoms.radii

    if probe:
        assert depth(atoms, probe, found.points) == pytest.approx(0, abs=1e-6)
    else:
        assert gaps(found.points).min(axis=1) == pytest.approx(0, abs=1e-6)
    under = depth(atoms, probe, points)
    assert np.maximum(found.distance, 0) == pytest.approx(np.maximum(under, 0), abs=1e-6)
    assert (gaps(found.points)[np.arange(len(points)), found.atom] < 2 * probe + 1e-6).all()


def test_a_cavity_is_solvent_only_if_cavities_count():
    centre = [[0, 0, 0]]
    assert nearest(CAGE, centre).distance == pytest.approx(1.8 - 3.3)
    # The nearest outer probe rests on three atoms, along a diagonal.
    reach = 3.3 / 3**0.5 + (3.2**2 - 3.3**2 * 2 / 3) ** 0.5
    outer = nearest(CAGE, centre, cavities=False)
    assert outer.distance == pytest.approx(reach - 1.4)
    assert outer.kind.tolist() == [molpeel.FaceKind.CONCAVE]


def test_no_surface_is_infinitely_far():
    found = nearest(molpeel.Atoms([[0, 0, 0]], 0.0), [[1, 1, 1]])
    assert (found.distance.tolist(), found.atom.tolist()) == ([-np.inf], [-1])
