"""Values on a regular grid."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Floats
from molpeel.errors import InputError


@dataclass(frozen=True)
class Grid:
    """Values on a regular grid: `values[i, j, k]` lies at `origin + (i, j, k) @ steps`.

    Attributes
    ----------
    values : (nx, ny, nz) array
        In the unit of their source.
    origin : (3,) array
        In Å.
    steps : (3, 3) array
        One row for each index, in Å.
    """

    values: NDArray[Any]
    origin: Floats
    steps: Floats


def sample_grid(grid: Grid, points: Floats) -> Floats:
    """Trilinear values; NaN outside the grid."""
    from scipy.ndimage import map_coordinates

    indices = np.linalg.solve(grid.steps.T, (points - grid.origin).T)
    found = map_coordinates(grid.values, indices, np.float64, order=1, cval=np.nan)
    if len(points) and np.isnan(found).all():
        raise InputError("the grid does not reach the surface; give one in the atoms' own frame")
    return np.asarray(found)
