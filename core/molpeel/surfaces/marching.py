"""Marching tetrahedra over given values, on a body-centred cubic lattice."""

from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from molpeel.arrays import Floats, Ints, as_points
from molpeel.errors import InputError
from molpeel.kernels import lattice
from molpeel.mesh import Mesh


class Marched(NamedTuple):
    """A closed, outward manifold with one vertex on each lattice edge that leaves the solid."""

    vertices: Floats  # (v, 3) in cube edges, interpolated linearly
    inner: Ints  # (v,) flat index of the edge's solid end
    outer: Ints  # (v,) flat index of its other end; -1 beyond the array
    triangles: Ints  # (t, 3)


def march(values: NDArray[Any]) -> Marched:
    """The boundary of the sites that are true, or above zero. Nothing beyond them is solid.

    `values` is (nx, ny, nz, 2), and `values[i, j, k, s]` lies at `(i, j, k) + s / 2`.
    """
    signed = values - np.float32(0.5) if values.dtype == bool else values
    vertices, ends, triangles = lattice.march_array(np.ascontiguousarray(signed, np.float32))
    return Marched(vertices, ends[:, 0], ends[:, 1], triangles)


def isosurface(
    values: ArrayLike, level: float, *, origin: ArrayLike = (0, 0, 0), spacing: ArrayLike = 1.0
) -> Mesh:
    """The surface around the values above a level, closed flat where it meets the grid's faces.

    Parameters
    ----------
    values : (nx, ny, nz) array_like
        `values[i, j, k]` lies at `origin + (i, j, k) * spacing`.
    level : float
        In the units of the values.
    origin : (3,) array_like
        In Å.
    spacing : float, (3,) or (3, 3) array_like
        The steps in Å. For a skew grid, a matrix with one row for each index.

    Returns
    -------
    Mesh
        Closed, with its normals towards the lower values.

    References
    ----------
    S. L. Chan and E. O. Purisima, J. Comput. Chem. 19, 1268 (1998).
    """
    excess = _excess(values, level)
    steps = _steps(spacing)
    start = as_points("origin", np.asarray(origin)[None])
    sites = np.full((*excess.shape, 2), -np.inf, np.float32)
    sites[..., 0] = excess
    corners = product([slice(None, -1), slice(1, None)], repeat=3)
    sites[:-1, :-1, :-1, 1] = sum(excess[corner] for corner in corners) / 8
    marched = march(sites)
    mirrored = np.linalg.det(steps) < 0
    triangles = marched.triangles[:, ::-1] if mirrored else marched.triangles
    return Mesh(start + marched.vertices @ steps, triangles)


# The public name. Inside the package, a contour is the border of an atom's exposed surface.
contour = isosurface


def _excess(values: ArrayLike, level: float) -> Floats:
    """`values - level`, scaled to suit single precision."""
    try:
        excess = np.asarray(values, np.float64) - float(level)
    except (TypeError, ValueError):
        raise InputError("values and level must be numbers") from None
    if excess.ndim != 3 or min(excess.shape) < 2:
        raise InputError(f"values has shape {excess.shape}; give a grid of 2 × 2 × 2 or more")
    if not np.isfinite(excess).all():
        raise InputError("a value or the level is not finite; replace it with a number")
    return np.asarray(excess / (np.abs(excess).max() or 1))


def _steps(spacing: ArrayLike) -> Floats:
    try:
        given = np.asarray(spacing, np.float64)
        steps = given.reshape(3, 3) if given.ndim == 2 else np.diag(np.broadcast_to(given, 3))
    except (TypeError, ValueError):
        raise InputError("spacing must be one number, three, or a 3 × 3 matrix") from None
    if not np.isfinite(steps).all() or (given.ndim < 2 and given.min() <= 0):
        raise InputError(f"spacing is {given.tolist()}; give finite numbers above 0")
    if np.linalg.matrix_rank(steps) < 3:
        raise InputError("the rows of spacing lie in one plane; give three that span space")
    return steps
