"""What every reader of a trajectory gives."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Floats

ANGSTROMS_IN_A_NM = np.float32(10)  # in single precision, for the same numbers as MDAnalysis gives


@dataclass(frozen=True)
class Coordinates:
    xyz: NDArray[Any]  # (n, 3) in Å
    box: Floats | None  # (3, 3) in Å
    time: float | None  # ps


class Reader(Protocol):
    """An open file. A reader may raise any exception for a damaged one."""

    atom_count: int
    frame_count: int  # of whole frames
    truncated: bool  # whether something that is no whole frame follows them

    def read(self, index: int) -> Coordinates | None:
        """None for a frame that holds only velocities or forces."""

    def close(self) -> None: ...


def shortest_decimal(value: Any) -> float:
    """A time that was stored in single precision: 0.1, and not 0.10000000149."""
    return float(str(np.float32(value)))
