"""How a surface bends."""

import numpy as np

from molpeel.arrays import Floats, unit
from molpeel.errors import positive

USUAL_SCALE = 2.0  # Å


def principal_curvatures(
    points: Floats, normals: Floats, areas: Floats | None = None, scale: float = USUAL_SCALE
) -> tuple[Floats, Floats]:
    """(p,) k₁ and (p,) k₂ ≤ k₁ in 1/Å, positive where convex, from the normals within `scale` Å.

    `areas` is the surface that each point stands for; by default, the same for all.
    """
    from molpeel.kernels import features as kernel

    weights = np.ones(len(points)) if areas is None else areas
    found = kernel.curvatures(
        np.ascontiguousarray(points), unit(normals), weights, positive("scale", scale)
    )
    return found[:, 0].copy(), found[:, 1].copy()


def shape_index(k1: Floats, k2: Floats) -> Floats:
    """Koenderink and van Doorn's: −1 in a cup, 0 on a saddle or a plane, and 1 on a cap."""
    return np.asarray(2 / np.pi * np.arctan2(k1 + k2, k1 - k2))
