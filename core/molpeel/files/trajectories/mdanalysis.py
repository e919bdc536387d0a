"""Trajectories that MDAnalysis reads."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from molpeel.errors import InputError
from molpeel.files.structures.unit_cells import box_of_cell, usable_box
from molpeel.files.trajectories.coordinates import ANGSTROMS_IN_A_NM, Coordinates, shortest_decimal

_PACKAGES = {".h5md": "h5py", ".tng": "pytng"}  # that MDAnalysis needs and does not install


def mdanalysis(path: Path, module: str = "") -> Any:
    """MDAnalysis or one of its modules, which `path` needs."""
    try:
        with quietly():
            import_module("MDAnalysis")
            return import_module(f"MDAnalysis.{module}".rstrip("."))
    except ImportError:
        raise InputError(
            f"{path}: reading it needs MDAnalysis; pip install 'molpeel[md]'"
        ) from None


@contextmanager
def quietly() -> Iterator[None]:
    """MDAnalysis warns of its own future, and of guesses that are not used here."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


class GromacsReader:
    """XTC and TRR. MDAnalysis's reader over these classes would leave hidden files beside them."""

    def __init__(self, path: Path) -> None:
        formats = mdanalysis(path, "lib.formats.libmdaxdr")
        kind = formats.XTCFile if path.suffix.lower() == ".xtc" else formats.TRRFile
        self._file = kind(str(path))
        self.atom_count: int = self._file.n_atoms
        self.frame_count = len(self._file)
        while self.frame_count and not self._can_read(self.frame_count - 1):
            self.frame_count -= 1
        self.truncated: bool = self._file._bytes_tell() < path.stat().st_size

    def read(self, index: int) -> Coordinates | None:
        self._file.seek(index)
        frame = self._file.read()
        if not getattr(frame, "hasx", True):
            return None
        return Coordinates(
            frame.x * ANGSTROMS_IN_A_NM,
            usable_box(frame.box * ANGSTROMS_IN_A_NM),
            shortest_decimal(frame.time),
        )

    def close(self) -> None:
        self._file.close()

    def _can_read(self, index: int) -> bool:
        try:
            self.read(index)
        except (OSError, EOFError, StopIteration):
            return False
        return True


class OtherReader:
    """DCD, and any other format that MDAnalysis knows. Some do not state their number of atoms."""

    def __init__(self, path: Path, atom_count: int) -> None:
        if (package := _PACKAGES.get(path.suffix.lower())) and not find_spec(package):
            raise InputError(f"{path}: reading it needs {package}; pip install {package}")
        kind = mdanalysis(path, "coordinates.core").get_reader_for(str(path))
        if kind.format == "DCD":  # A reader that fails to open one prints a traceback later.
            mdanalysis(path, "lib.formats.libdcd").DCDFile(str(path)).close()
        with quietly():
            self._reader = kind(str(path), n_atoms=atom_count)
            self.atom_count: int = self._reader.n_atoms
            self.frame_count: int = self._reader.n_frames
        self.truncated = False
        if kind.format == "DCD":
            file = self._reader._file
            rest = path.stat().st_size - file._header_size - file._firstframesize
            self.truncated = rest % file._framesize != 0

    def read(self, index: int) -> Coordinates | None:
        with quietly():
            frame = self._reader[index]
        if not frame.has_positions:
            return None
        return Coordinates(frame.positions, box_of_cell(frame.dimensions), time_of(frame))

    def close(self) -> None:
        self._reader.close()


def time_of(frame: Any) -> float | None:
    """Of an MDAnalysis Timestep, which makes up 1 ps a frame where the file has no time."""
    return shortest_decimal(frame.time) if "time" in frame.data else None
