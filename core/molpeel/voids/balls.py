"""Searches among points and balls. A ball is a row of x, y, z and radius."""

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.kernels import pockets as kernel


def as_balls(centres: Floats, radii: Floats | float) -> Floats:
    """(n, 4)"""
    return np.column_stack([centres, np.broadcast_to(radii, len(centres))])


def atom_balls(atoms: Atoms) -> Floats:
    """(n, 4) with a negative radius, which searches pass over, for an atom that has no surface."""
    return as_balls(atoms.xyz, np.where(atoms.radii > 0, atoms.radii, -1.0))


def nearest(points: Floats, balls: Floats) -> tuple[Floats, Ints]:
    """The gap from each point to the nearest ball, negative inside it, and that ball's row.

    With no ball, they are infinity and -1.
    """
    return kernel.nearest(np.ascontiguousarray(points), np.ascontiguousarray(balls))


def fading_sums(points: Floats, sources: Floats, values: Floats, reach: float) -> Floats:
    """The sources' values, (s,) or (s, k), summed at each point with weights that fade to 0.

    The weight is (1 − (distance / reach)²)².
    """
    columns = np.ascontiguousarray(values if values.ndim == 2 else values[:, None], np.float64)
    points, sources = np.ascontiguousarray(points), np.ascontiguousarray(sources)
    return kernel.fading_sums(points, sources, columns, reach).reshape(-1, *values.shape[1:])
