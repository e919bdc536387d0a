"""A topology and its trajectory, as frames of Atoms."""

import copy
from bisect import bisect
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import accumulate
from pathlib import Path
from typing import Any

import numpy as np

from molpeel.atoms import Atoms
from molpeel.atoms.whole import (
    GATHERED,
    JOINED,
    Unwrapper,
    is_wrapped,
    made_whole,
    with_box_explained,
)
from molpeel.errors import InputError, counted
from molpeel.files.libraries.model import Model, records_of
from molpeel.files.libraries.simulations import mdanalysis_columns
from molpeel.files.structures.choosing import Choices, chosen_atoms
from molpeel.files.structures.reading import is_structure_name, read_records
from molpeel.files.structures.records import Records
from molpeel.files.text import PathLike, as_path, suffix_of
from molpeel.files.trajectories.coordinates import Coordinates, Reader
from molpeel.files.trajectories.formats import GROMACS, NETCDF, TOPOLOGIES
from molpeel.files.trajectories.mdanalysis import GromacsReader, OtherReader, mdanalysis, quietly
from molpeel.files.trajectories.models import ModelsReader
from molpeel.files.trajectories.netcdf import NetcdfReader
from molpeel.files.trajectories.text_frames import TextFramesReader


class Trajectory:
    """The frames of `parts`, one after another, or with no parts the topology's own models.

    Atoms, radii and molecules are worked out once, in the first frame, with the options of `read`.
    `close` only closes the open file: a later frame opens it again.
    """

    def __init__(
        self, topology: PathLike, parts: Sequence[PathLike], options: Mapping[str, Any]
    ) -> None:
        choices = Choices(**options)
        if choices.assembly not in (None, False):
            raise InputError("a trajectory has no assembly; drop that option")
        self._topology = as_path(topology)
        if not parts and suffix_of(topology) in TOPOLOGIES:
            raise InputError(f"{topology}: it only names the atoms; give its trajectory too")
        self._parts = [as_path(part) for part in parts] or [self._topology]
        records, own_frames = _topology_records(self._topology)
        self._atom_count = int((records.model == 0).sum())
        self._open: tuple[int, Reader] | None = None
        if not parts:
            with _opening(self._topology):
                self._open = 0, own_frames or ModelsReader(records)
        self.notes: list[str] = []  # of the files that are truncated
        self._ends = list(accumulate(map(self._checked_count, range(len(self._parts)))))
        self.frame_count = self._ends[-1]

        first = next(filter(None, map(self._coordinates, range(self.frame_count))), None)
        if first is None:
            raise InputError(f"{self._parts[0]}: it has no frame with coordinates; check the file")
        with self._blaming(self._parts[0], "its first frame"):
            placed = _placed(records, first)
        atoms, self._rows = chosen_atoms(placed, str(self._topology), 1, choices)
        self._whole = choices.whole
        self._unwrapper = Unwrapper(atoms) if choices.whole and is_wrapped(atoms) else None
        others = counted(records.model_count - 1, "other model")
        self._atoms = atoms.replace(
            left_out=[words for words in atoms.left_out if words != others],
            notes=[*(note for note in atoms.notes if note not in (JOINED, GATHERED)), *self.notes],
        )
        self._atoms.residue_labels  # noqa: B018 (worked out now, so that every frame shares them)

    def frame(self, index: int) -> Atoms | None:
        """Counted from 0. None for a frame that holds no coordinates."""
        if (found := self._coordinates(index)) is None:
            return None
        with self._blaming(self._parts[bisect(self._ends, index)], f"frame {index + 1}"):
            xyz = found.xyz.take(self._rows, axis=0)
            atoms = self._atoms.replace(xyz=xyz, box=found.box, time=found.time)
        if self._unwrapper:
            return self._unwrapper(atoms)
        # Under a crystal's cell, or with no box at first, a later frame may still be split.
        return made_whole(with_box_explained(atoms)) if self._whole else atoms

    def close(self) -> None:
        if self._open and not isinstance(self._open[1], ModelsReader | TextFramesReader):
            self._open[1].close()
            self._open = None

    def _coordinates(self, index: int) -> Coordinates | None:
        part = bisect(self._ends, index)
        reader = self._reader(part)
        with self._blaming(self._parts[part], f"frame {index + 1}"):
            return reader.read(index - (self._ends[part - 1] if part else 0))

    def _reader(self, part: int) -> Reader:
        if self._open is None or self._open[0] != part:
            self.close()
            with _opening(self._parts[part]):
                self._open = part, _reader_for(self._parts[part], self._atom_count)
        return self._open[1]

    def _checked_count(self, part: int) -> int:
        reader, path = self._reader(part), self._parts[part]
        if reader.atom_count != self._atom_count:
            self.close()
            raise InputError(
                f"{self._topology} has {self._atom_count:,} atoms and {path} has "
                f"{reader.atom_count:,}; give the topology of the atoms that the trajectory holds"
            )
        if reader.truncated:
            kept = counted(reader.frame_count, "whole frame")
            self.notes.append(f"{path.name} is truncated after {kept}, and the rest is left out")
        return reader.frame_count

    @contextmanager
    def _blaming(self, path: Path, frame: str) -> Iterator[None]:
        try:
            yield
        except MemoryError:
            raise
        except Exception as error:
            self.close()
            cause = _cause(error)
            raise InputError(f"{path}: {frame} is damaged ({cause}); stop before it") from None


def _topology_records(path: Path) -> tuple[Records, Reader | None]:
    """Of a file that can be read frame by frame, those of its first frame, and its reader."""
    with _opening(path):
        if reader := TextFramesReader.of(path):
            return reader.first, reader
    if suffix_of(path) not in TOPOLOGIES:
        return read_records(path), None
    with _opening(path), quietly():
        group = mdanalysis(path).Universe(str(path), to_guess=()).atoms
        columns = mdanalysis_columns(group) | {"xyz": np.zeros((len(group), 3))}
        return records_of(Model(columns)), None


def _placed(records: Records, frame: Coordinates) -> Records:
    """The records, with their first model where the frame has it.

    A morph or a normal mode that was made from a crystal still has that crystal's cell.
    """
    xyz = np.array(records.atoms.xyz)
    xyz[records.model == 0] = frame.xyz
    cell = records.boxes[0] if records.boxes else records.atoms.box
    is_same = cell is not None and frame.box is not None and np.allclose(cell, frame.box, atol=0.02)
    placed = copy.copy(records)
    placed.boxes = ()
    group = records.atoms.space_group if is_same else ""
    placed.atoms = records.atoms.replace(xyz=xyz, box=frame.box, space_group=group)
    return placed


def _reader_for(path: Path, atom_count: int) -> Reader:
    if suffix_of(path) in GROMACS:
        return GromacsReader(path)
    if suffix_of(path) in NETCDF:
        return NetcdfReader(path)
    if is_structure_name(path):
        return TextFramesReader.of(path) or ModelsReader(read_records(path))
    return OtherReader(path, atom_count)


@contextmanager
def _opening(path: Path) -> Iterator[None]:
    """Other libraries raise all kinds of exception for a bad file."""
    try:
        path.open("rb").close()
    except OSError as error:
        raise InputError(f"{path}: cannot read it ({error.strerror}); check the name") from None
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            f"{path}: cannot read it ({_cause(error)}); check that it is whole and rightly named"
        ) from None


def _cause(error: Exception) -> str:
    return " ".join(str(error).partition(";")[0].split())[:200] or type(error).__name__
