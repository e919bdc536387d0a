"""The gap from a point to the nearest ball of another unit."""

import math

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Floats, Ints
from molpeel.kernels import interfaces as kernel

NO_UNIT = -1


class Nearest:
    """Balls to search. `centres` is (n, 3); `radii` and `units` are (n,) or one value."""

    def __init__(self, centres: Floats, radii: ArrayLike = 0.0, units: ArrayLike = 0) -> None:
        count = len(centres)
        self._tree = kernel.BallTree(
            np.ascontiguousarray(centres),
            np.full(count, radii, np.float64),
            np.full(count, units, np.int32),
        )

    def find(
        self, points: Floats, units: ArrayLike = NO_UNIT, limit: float = math.inf
    ) -> tuple[Ints, Floats]:
        """For each point, the nearest ball outside its own unit, and the gap to its surface.

        A gap is negative inside the ball. Where none is under `limit`, the result is (-1, limit).
        """
        own = np.full(len(points), units, np.int32)
        return self._tree.search(np.ascontiguousarray(points), own, limit)
