"""Values on a regular grid."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from molpeel.arrays import Floats


@dataclass(frozen=True)
class Grid:
    """`values[i, j, k]` lies at `origin + (i, j, k) @ steps`, in Å."""

    values: NDArray[Any]  # (nx, ny, nz)
    origin: Floats  # (3,)
    steps: Floats  # (3, 3) one row for each index
