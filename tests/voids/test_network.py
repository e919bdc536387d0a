"""The power diagram and the searches under pockets and tunnels, against brute force and Qhull."""

import itertools

import numpy as np
import pytest
from scipy.spatial import ConvexHull

import molpeel
from molpeel.voids.balls import as_balls, fading_sums, nearest
from molpeel.voids.network import Network


@pytest.mark.parametrize("seed", range(4))
def test_tetrahedra_are_those_of_qhull(seed):
    generator = np.random.default_rng(seed)
    xyz, radii = generator.uniform(-9, 9, (300, 3)), generator.uniform(0.3, 3, 300)
    network = Network.of(molpeel.Atoms(xyz, radii), 1.4, least=-np.inf)
    hull = ConvexHull(np.column_stack([xyz, (xyz**2).sum(axis=1) - (radii + 1.4) ** 2]))
    # A facet's slope is twice its orthocentre. Far ones give way to the points far outside.
    is_near = np.linalg.norm(hull.equations[:, :3], axis=1) < -200 * hull.equations[:, 3]
    ours = network.corners[np.linalg.norm(network.centres, axis=1) < 100]
    assert set(map(frozenset, ours.tolist())) == set(
        map(frozenset, hull.simplices[is_near].tolist())
    )


CUBE = np.array(list(itertools.product(range(6), repeat=3)), float) * 3
DEGENERATE = {
    "lattice": CUBE,
    "plane": CUBE[CUBE[:, 0] == 0],
    "line": CUBE[:6],
    "twice": np.vstack([CUBE[:50], CUBE[:50]]),
    "one place": np.zeros((20, 3)),
    "far apart": np.vstack([CUBE[:40], CUBE[:40] + 5e4]),
    "far off": CUBE + 1e7,
}


@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_atoms_give_empty_balls(name):
    atoms = molpeel.Atoms(DEGENERATE[name], 1.2)
    network = Network.of(atoms, 0.5, least=-np.inf)
    assert len(network.edges) == 2 * len(network.nodes) - 2
    balls = network.nodes[~network.is_far]
    gaps = np.linalg.norm(balls[:, None, :3] - atoms.xyz, axis=2).min(axis=1) - 1.2
    assert gaps == pytest.approx(balls[:, 3], abs=1e-5)


def test_searches_agree_with_brute_force():
    generator = np.random.default_rng(0)
    points, centres = generator.normal(0, 15, (200, 3)), generator.normal(0, 6, (300, 3))
    radii, values = generator.uniform(0, 3, 300), generator.normal(size=(300, 2))
    apart = np.linalg.norm(points[:, None] - centres, axis=2)
    gaps, rows = nearest(points, as_balls(centres, radii))
    assert gaps == pytest.approx((apart - radii).min(axis=1))
    assert (rows == (apart - radii).argmin(axis=1)).all()
    weights = np.maximum(1 - (apart / 7) ** 2, 0) ** 2
    assert fading_sums(points, centres, values, 7) == pytest.approx(weights @ values)
