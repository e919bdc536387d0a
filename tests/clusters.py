"""Seeded arrangements of spheres, most of them degenerate on purpose, and what must hold of them.

`python tests/clusters.py FIRST COUNT` checks a long run of seeds and prints those that fail.
"""

import itertools
import sys

import numpy as np

import molpeel
from molpeel.mesh.checks import defects

GOLDEN = (1 + 5**0.5) / 2


def scattered(rng):
    count = rng.integers(1, 30)
    xyz = rng.uniform(0, rng.uniform(1, 3.5) * count ** (1 / 3), (count, 3))
    radii = rng.uniform(1.2, 2, count) if rng.random() < 0.7 else 0.5 * 20 ** rng.random(count)
    return xyz, radii


def gridded(rng):
    cell = [np.eye(3), 1 - np.eye(3), [[1, 0, 0], [0.5, 0.75**0.5, 0], [0, 0, 1]]][rng.integers(3)]
    points = np.array(list(itertools.product(*map(range, rng.integers(1, 5, 3))))) @ cell
    kept = rng.permutation(len(points))[: rng.integers(1, 28)]
    sizes = rng.choice([0.5, 1, 1.5, 1.6, 2, 2.5], rng.integers(1, 3))
    return points[kept] * rng.choice([1, 1.5, 2, 2.5, 3, 4, 5]), rng.choice(sizes, len(kept))


def symmetric(rng):
    if rng.random() < 0.5:
        fold, layers = rng.integers(2, 10), rng.integers(1, 4)
        layer, step = np.divmod(np.arange(fold * layers), fold)
        angle = 2 * np.pi * (step + layer * rng.choice([0, 0.5])) / fold
        xyz = np.column_stack([np.cos(angle), np.sin(angle), (layer - (layers - 1) / 2) * 0.75])
    else:
        seed = [(1, 0, 0), (1, 1, 1), (1, 1, 0), (0, 1, GOLDEN), (0, 1, 2)][rng.integers(5)]
        signed = np.array(list(itertools.product((1, -1), repeat=3))) * seed
        xyz = np.unique(np.concatenate([np.roll(signed, k, axis=1) for k in range(3)]), axis=0)
        xyz = xyz / np.linalg.norm(seed)
    xyz = xyz * rng.choice([1, 1.5, 2, 2.5, 3, 3.5, 4, 5])
    if rng.random() < 0.3:
        xyz = np.vstack([xyz, [0, 0, 0]])
    return xyz, np.full(len(xyz), rng.choice([0.5, 1, 1.5, 1.6, 2, 2.5]))


def rotation(rng):
    matrix = np.linalg.qr(rng.normal(size=(3, 3)))[0]
    return matrix * np.linalg.det(matrix)


def cluster(seed):
    """Atoms and a probe. Round sizes make exact tangencies; noise then makes near misses."""
    rng = np.random.default_rng(seed)
    xyz, radii = (scattered, gridded, symmetric)[seed % 3](rng)
    xyz, radii = xyz.astype(float), radii.astype(float)
    if rng.random() < 0.15:
        again = rng.integers(len(xyz), size=3)
        xyz = np.vstack([xyz, xyz[again]])
        radii = np.append(radii, radii[again] * rng.choice([0, 0.5, 1, 1], 3))
    if rng.random() < 0.3:
        xyz += rng.normal(size=xyz.shape) * 10 ** rng.uniform(-15, -2)
    if rng.random() < 0.3:
        xyz = xyz @ rotation(rng) + rng.choice([0, 100, 1e4, 1e6]) * rng.uniform(-1, 1, 3)
    return molpeel.Atoms(xyz, radii), rng.choice([0, 0.1, 0.5, 1, 1, 1.4, 1.4, 1.5, 2, 3, 10])


def check(seed):
    """The meshes are closed, lie where they must, and bear out the closed forms."""
    atoms, probe = cluster(seed)
    surface = molpeel.surface(atoms, probe)
    assert np.isclose(surface.atom_area.sum(), surface.area)
    assert np.allclose(molpeel.sasa(atoms, probe), surface.atom_sas_area, atol=1e-6)
    solid = atoms[atoms.radii > 0]

    def clearance(points):
        return (np.linalg.norm(points[:, None] - solid.xyz, axis=2) - solid.radii).min(axis=1)

    density = min(3, (2000 if seed % 10 == 0 else 200) / surface.sas_area)
    loss = 0.02 * (3 / density) ** 0.86
    mesh = surface.mesh(density)
    assert not defects(mesh)
    assert np.abs(clearance(mesh.vertices + probe * mesh.normals) - probe).max() < 1e-6
    assert abs(mesh.area / surface.area - 1) < loss
    assert abs(mesh.volume - surface.volume) < 0.15 * surface.area / density

    accessible = surface.mesh(density, "accessible")
    assert not defects(accessible)
    assert np.abs(clearance(accessible.vertices) - probe).max() < 1e-6
    assert abs(accessible.area / surface.sas_area - 1) < loss

    for cavity in surface.cavities:
        assert cavity.volume >= 4 / 3 * np.pi * probe**3 - 1e-6
        assert not defects(cavity.mesh(density))
    if surface.cavities:
        outer = molpeel.surface(atoms, probe, cavities=False)
        assert not defects(outer.mesh(density))
        assert outer.volume >= surface.volume - 1e-6
    return surface


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    failed = redrawn = 0
    with molpeel.threads(1):
        for seed in range(first, first + count):
            try:
                redrawn += check(seed)._kernel.attempt > 0
            except Exception as error:
                failed += 1
                print(seed, f"line {error.__traceback__.tb_next.tb_lineno}", error, flush=True)
    print(f"{count} clusters, {failed} failed, {redrawn} needed a second perturbation")
    sys.exit(failed > 0)
