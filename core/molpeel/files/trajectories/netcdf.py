"""AMBER's NetCDF trajectories, which hold Å and ps.

SciPy reads them, as it does for MDAnalysis, whose reader cannot open a truncated file.
"""

import io
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from molpeel.files.structures.unit_cells import box_of_cell
from molpeel.files.trajectories.coordinates import Coordinates, shortest_decimal

_COUNT_AT = 4  # the byte where the header gives the number of frames


class NetcdfReader:
    """It maps the file anew for each frame, so that the frames it has read leave the memory."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with path.open("rb") as file:
            start = file.read(8)
        if start[:4] not in (b"CDF\x01", b"CDF\x02"):
            raise ValueError("it is not in the NetCDF 3 format; cpptraj can convert it")
        stated = int.from_bytes(start[_COUNT_AT:], "big")
        self.truncated = not self._holds(stated)
        self.frame_count = stated
        if self.truncated:
            self.frame_count = bisect_left(range(1, stated), True, key=lambda n: not self._holds(n))
        with self._variables(self.frame_count) as variables:
            if "coordinates" not in variables or len(variables["coordinates"].shape) != 3:
                raise ValueError("it holds no frames of coordinates")
            self.atom_count: int = variables["coordinates"].shape[1]

    def read(self, index: int) -> Coordinates:
        with self._variables(self.frame_count) as variables:
            found = {
                name: np.array(variables[name][index], np.float64)
                * getattr(variables[name], "scale_factor", 1.0)
                for name in ("coordinates", "cell_lengths", "cell_angles", "time")
                if name in variables
            }
        has_box = "cell_lengths" in found and "cell_angles" in found
        return Coordinates(
            found["coordinates"],
            box_of_cell([*found["cell_lengths"], *found["cell_angles"]]) if has_box else None,
            shortest_decimal(found["time"]) if "time" in found else None,
        )

    def close(self) -> None:
        pass

    def _holds(self, frames: int) -> bool:
        try:
            with self._variables(frames):
                return True
        except ValueError:
            return False

    @contextmanager
    def _variables(self, frames: int) -> Iterator[dict[str, Any]]:
        from scipy.io import netcdf_file

        with _Shortened(self._path, frames) as file, netcdf_file(file, mmap=True) as dataset:
            try:
                yield dataset.variables
            finally:
                dataset.variables.clear()  # The map cannot close while they point into it.


class _Shortened(io.FileIO):
    """The file, as though its header gave another number of frames."""

    def __init__(self, path: Path, frames: int) -> None:
        super().__init__(path)
        self._frames = frames

    def read(self, size: int | None = -1) -> bytes:
        is_count = self.tell() == _COUNT_AT and size == 4
        found = super().read(size)
        return self._frames.to_bytes(4, "big") if is_count else found
