"""Slow, plain answers that share no code with the kernels."""

from itertools import combinations

import numpy as np
from scipy.spatial import cKDTree

import molpeel

TWO_ATOMS = molpeel.Atoms([[0, 0, 0], [4, 0, 0]], 1.8)
# Six atoms round a hole in which the probe can move by about 0.1 Å: the paper's figure 4.
CAGE = molpeel.Atoms(3.3 * np.vstack([np.eye(3), -np.eye(3)]), 1.8)


def cluster(seed, count=9):
    """Random atoms; for odd seeds, equal ones on a grid, where ties abound."""
    random = np.random.default_rng(seed)
    if seed % 2:
        step = random.choice([1.5, 2.0, 3.1, 4.0])
        return molpeel.Atoms(step * random.integers(0, 3, (count, 3)), 1.6)
    return molpeel.Atoms(random.uniform(0, 7, (count, 3)), random.uniform(0.8, 2.2, count))


def depth(atoms, probe, points):
    """The distance to the nearest free probe centre, less the probe. It tries every candidate."""
    spheres = np.unique(np.column_stack([atoms.xyz, atoms.radii + probe])[atoms.radii > 0], axis=0)
    centres, radii = spheres[:, :3], spheres[:, 3]
    points = points + np.array([1e-9, 2.3e-9, 3.7e-9])  # off the circles' axes
    nearest = np.full(len(points), np.inf)

    def offer(places):
        gaps = np.linalg.norm(places[..., None, :] - centres, axis=-1) - radii
        distances = np.linalg.norm(points - places, axis=-1)
        np.minimum(nearest, distances, out=nearest, where=(gaps > -1e-11).all(axis=-1))

    offer(points)
    for centre, radius in zip(centres, radii, strict=True):
        offer(centre + radius * _unit(points - centre))
    for i, j in combinations(range(len(radii)), 2):
        apart = np.linalg.norm(centres[j] - centres[i])
        if not abs(radii[i] - radii[j]) < apart <= radii[i] + radii[j]:
            continue
        axis = (centres[j] - centres[i]) / apart
        along = (apart**2 + radii[i] ** 2 - radii[j] ** 2) / (2 * apart)
        hub, radius = centres[i] + along * axis, np.sqrt(max(radii[i] ** 2 - along**2, 0))
        offer(hub + radius * _unit(np.cross(np.cross(axis, points - hub), axis)))
        for k in range(j + 1, len(radii)):
            side = np.cross(axis, centres[k] - hub)
            if np.linalg.norm(side) < 1e-9 or radius == 0:
                continue
            power = radius**2 + np.sum((centres[k] - hub) ** 2) - radii[k] ** 2
            cosine = power / (2 * radius * np.linalg.norm(side))
            for sine in np.sqrt(1 - cosine**2) * np.array([1, -1]) if abs(cosine) <= 1 else ():
                offer(hub + radius * (cosine * _unit(np.cross(side, axis)) + sine * _unit(side)))
    return nearest - probe


def distance_from_surface(atoms, probe, points):
    if probe:
        return np.abs(depth(atoms, probe, points))
    gaps = np.linalg.norm(points[:, None] - atoms.xyz, axis=-1) - atoms.radii
    return np.abs(gaps[:, atoms.radii > 0].min(axis=1))


def least_angles(mesh):
    """(t,) in degrees."""
    corners = mesh.vertices[mesh.triangles]
    sides = _unit(np.roll(corners, -1, axis=1) - corners)
    cosines = -(sides * np.roll(sides, 1, axis=1)).sum(axis=-1)
    return np.degrees(np.arccos(np.clip(cosines.max(axis=1), -1, 1)))


def piercings(mesh):
    """How often an edge passes through a triangle with which it shares no vertex."""
    edges = np.unique(np.sort(mesh.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0)
    ends, corners = mesh.vertices[edges], mesh.vertices[mesh.triangles]
    reach = 7 / 6 * np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).max()
    near = cKDTree(ends.mean(axis=1)).sparse_distance_matrix(
        cKDTree(corners.mean(axis=1)), reach, output_type="ndarray"
    )
    e, t = near["i"], near["j"]
    keep = (ends.min(axis=1)[e] <= corners.max(axis=1)[t]).all(axis=1)
    keep &= (ends.max(axis=1)[e] >= corners.min(axis=1)[t]).all(axis=1)
    e, t = e[keep], t[keep]
    apart = (edges[e][:, :, None] != mesh.triangles[t][:, None, :]).all(axis=(1, 2))
    (p, q), (a, b, c) = ends[e[apart]].swapaxes(0, 1), corners[t[apart]].swapaxes(0, 1)
    system = np.stack([b - a, c - a, p - q], axis=-1)
    solvable = np.abs(np.linalg.det(system)) > 1e-9 * np.linalg.norm(system, axis=1).prod(axis=1)
    u, v, w = np.linalg.solve(system[solvable], (p - a)[solvable, :, None])[..., 0].T
    return int((np.min([u, v, 1 - u - v, w, 1 - w], axis=0) > 1e-9).sum())


def _unit(vectors):
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)
