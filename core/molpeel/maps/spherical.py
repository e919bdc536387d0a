"""Geometry on the unit sphere."""

import numpy as np

from molpeel.arrays import Floats, Ints, unit


def solid_angles(points: Floats, triangles: Ints) -> Floats:
    """(t,) the areas of spherical triangles; negative for those that run clockwise."""
    a, b, c = (points[triangles[:, corner]] for corner in range(3))
    volume = np.einsum("ij,ij->i", a, np.cross(b - a, c - a))
    return np.asarray(2 * np.arctan2(volume, 1 + (a * b + b * c + c * a).sum(axis=1)))


def rotated(points: Floats, rotation: Floats) -> Floats:
    """(n, 3) `points @ rotation.T`, rounded alike on every machine.

    BLAS would also leave its threads spinning, on the cores that the next kernel needs.
    """
    x, y, z = points.T
    return np.column_stack([a * x + b * y + c * z for a, b, c in rotation])


def best_rotation(moving: Floats, fixed: Floats) -> Floats:
    """(3, 3) the rotation R that brings `moving @ R.T` closest to `fixed`."""
    left, _, right = np.linalg.svd(fixed.T @ moving)
    left[:, 2] *= np.sign(np.linalg.det(left @ right))
    return np.asarray(left @ right, np.float64)


def directions(longitude: Floats, latitude: Floats) -> Floats:
    """(..., 3) unit vectors from radians. North is +z, and longitude 0 is +x."""
    parts = np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude)
    return np.stack(np.broadcast_arrays(*parts, np.sin(latitude)), axis=-1)


def longitude_latitude(points: Floats) -> tuple[Floats, Floats]:
    """The inverse of `directions`."""
    x, y, z = np.moveaxis(points, -1, 0)
    return np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))


def even_points(count: int) -> Floats:
    """(count, 3) a Fibonacci spiral: each point stands for the same area."""
    steps = np.arange(count) + 0.5
    return directions(steps * np.pi * (3 - np.sqrt(5)), np.arcsin(1 - 2 * steps / count))


def short_arcs(arcs: Floats, longest: float) -> Floats:
    """(s, 2, 3) arcs, given by their ends, halved until none spans more than `longest` radians."""
    while (long := np.linalg.norm(arcs[:, 0] - arcs[:, 1], axis=1) > longest).any():
        start, end = arcs[long, 0], arcs[long, 1]
        middle = unit(start + end)
        halves = np.stack([start, middle], axis=1), np.stack([middle, end], axis=1)
        arcs = np.concatenate([arcs[~long], *halves])
    return arcs
