"""One range of frames: a worker's share of a series."""

import base64
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np

import molpeel
from molpeel.atoms import Atoms
from molpeel.cli.request import Request
from molpeel.cli.tasks import Row
from molpeel.commands import COMMANDS
from molpeel.commands.common.tracking import Sample
from molpeel.commands.series.statistics import Measured, measured
from molpeel.errors import InputError
from molpeel.files.tables.writing import plain
from molpeel.files.trajectories.trajectory import Trajectory

_opened = threading.local()  # A Dask worker's threads must not share an open file.


@dataclass(frozen=True)
class Source:
    """The files of a series. They are absolute, since a cluster's workers are in another folder."""

    paths: tuple[str, ...]  # the topology, then the trajectory's parts
    stamps: tuple[str, ...]  # change when the files do
    first: int  # the frame in which selections are made, counted from 0


class Measurer:
    """A trajectory, with the request's selections made once, in the frame `first`."""

    def __init__(self, request: Request, trajectory: Trajectory, first: int) -> None:
        self.trajectory = trajectory
        atoms = trajectory.frame(first)
        assert atoms is not None
        self._rows = np.flatnonzero(request.selection_in(atoms))
        self.first, values = request.resolved(request.selected(atoms))
        self.tracker = COMMANDS[request.command].tracker(self.first, **values)
        self._notes = self.first.notes[len(atoms.notes) :]  # those of the selections

    def row(self, index: int) -> Row:
        atoms = self.trajectory.frame(index)
        if atoms is None:
            return {"frame": index + 1, "error": ""}
        return _packed(measured(self.tracker, index + 1, self._selected(atoms)))

    def _selected(self, atoms: Atoms) -> Atoms:
        xyz, notes = atoms.xyz[self._rows], (*atoms.notes, *self._notes)
        return self.first.replace(xyz=xyz, box=atoms.box, time=atoms.time, notes=notes)


@dataclass(frozen=True)
class FrameRange:
    source: Source
    frames: range  # counted from 0
    files: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return f"{self.source.paths}|{self.source.stamps}|{self.source.first}|{self.frames}"

    def work(self, request: Request, threads: int) -> list[Row]:
        """A row for each frame, in JSON's types, or one row with an error."""
        try:
            with molpeel.threads(threads):
                measurer = _measurer(request, self.source)
                return [measurer.row(index) for index in self.frames]
        except InputError as error:
            return [{"error": str(error)}]

    def lost(self, request: Request) -> list[Row]:
        frames = f"frames {self.frames[0] + 1} to {self.frames[-1] + 1}"
        return [{"error": f"the worker for {frames} died; check the file, or use fewer --threads"}]


def keep_open(request: Request, source: Source, measurer: Measurer) -> None:
    """Save this thread, and the processes that fork from it, from reading the topology again."""
    _opened.asked, _opened.measurer = (request, source), measurer


def unpacked(row: Row) -> Measured | None:
    """None for a frame that has no coordinates."""
    if "totals" not in row:
        return None
    sample = Sample(
        row["totals"],
        {name: _array(text, "<f8") for name, text in row["residues"].items()},
        _array(row["contacts"], "<i8").reshape(-1, 2),
        _array(row["contact_area"], "<f8"),
    )
    return Measured(row["frame"], row["time"], tuple(row["notes"]), sample)


def _measurer(request: Request, source: Source) -> Measurer:
    if getattr(_opened, "asked", None) != (request, source):
        topology, *parts = source.paths
        trajectory = Trajectory(topology, parts, request.file_options)
        keep_open(request, source, Measurer(request, trajectory, source.first))
    measurer: Measurer = _opened.measurer
    return measurer


def _packed(frame: Measured) -> Row:
    sample = frame.sample
    return {
        "frame": frame.frame,
        "time": frame.time,
        "notes": frame.notes,
        "totals": plain(sample.totals),
        "residues": {name: _text(values, "<f8") for name, values in sample.residues.items()},
        "contacts": _text(sample.contacts, "<i8"),
        "contact_area": _text(sample.contact_area, "<f8"),
        "error": "",
    }


def _text(values: Any, dtype: str) -> str:
    """Decimals would take twenty times as long, in the one process that sees every frame."""
    return base64.b64encode(np.asarray(values, dtype).tobytes()).decode()


def _array(text: str, dtype: str) -> Any:
    return np.frombuffer(base64.b64decode(text), dtype)
