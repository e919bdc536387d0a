"""What is kept of a trajectory: a row for each frame, and running sums of everything else."""

import math
from array import array
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.atoms.whole import split_steps
from molpeel.commands.common.tracking import Sample, Tracker
from molpeel.errors import InputError

_MOST_SPANS = 512  # more than a plot can show
_SPLIT = "a molecule that is split across a periodic box was measured in pieces"


@dataclass(frozen=True)
class Measured:
    """One frame's sample, and what else a series needs to know of the frame."""

    frame: int  # counted from 1
    time: float | None  # ps
    notes: tuple[str, ...]
    sample: Sample

    @property
    def row(self) -> dict[str, Any]:
        return {"frame": self.frame, "time": self.time, **self.sample.totals}


def measured(tracker: Tracker, frame: int, atoms: Atoms) -> Measured:
    notes = (*atoms.notes, _SPLIT) if len(split_steps(atoms)) else atoms.notes
    try:
        return Measured(frame, atoms.time, notes, tracker.measure(atoms))
    except InputError as error:
        raise InputError(f"frame {frame}: {error}") from None


class Moments:
    """The running mean and standard deviation of some values (Welford 1962)."""

    def __init__(self, size: int) -> None:
        self.count = 0
        self.mean: Floats = np.zeros(size)
        self._squares: Floats = np.zeros(size)

    def add(self, values: Floats) -> None:
        self.count += 1
        step = values - self.mean
        self.mean += step / self.count
        self._squares += step * (values - self.mean)

    @property
    def deviation(self) -> Floats:
        return np.sqrt(self._squares / self.count)


class Spans:
    """Means over spans of `length` frames. The spans double, so that their number is bounded."""

    def __init__(self) -> None:
        self.length, self._count = 1, 0
        self._sums: list[Floats] = []

    def add(self, values: Floats) -> None:
        if self._count == self.length * _MOST_SPANS:
            self._sums = [a + b for a, b in zip(self._sums[::2], self._sums[1::2], strict=True)]
            self.length *= 2
        if self._count % self.length == 0:
            self._sums.append(np.zeros(len(values)))
        self._sums[-1] += values
        self._count += 1

    @property
    def means(self) -> Floats:
        """(spans, values). The last span may be short."""
        lengths = np.minimum(self.length, self._count - np.arange(0, self._count, self.length))
        return np.asarray(np.array(self._sums) / lengths[:, None])


class Series:
    """Add the frames in order. Each one takes eight bytes for each column of its row."""

    def __init__(self, first: Atoms, tracker: Tracker) -> None:
        self.first, self.tracker = first, tracker
        self.count = 0
        residues = len(first.residue_first_atom)
        self.residues = {name: Moments(residues) for name in tracker.by_residue}
        self.spans = Spans()  # of the first value by residue
        self.contact_frames: Counter[tuple[int, int]] = Counter()
        self.contact_area: dict[tuple[int, int], float] = defaultdict(float)
        self.note_frames: Counter[str] = Counter()
        self._columns: dict[str, array[float]] = defaultdict(lambda: array("d"))
        self._fractional: set[str] = set()

    def add(self, frame: Measured) -> None:
        self.count += 1
        self.note_frames.update(frame.notes)
        for name, value in frame.row.items():
            self._columns[name].append(math.nan if value is None else value)
            if not isinstance(value, int):
                self._fractional.add(name)
        sample = frame.sample
        for name, moments in self.residues.items():
            moments.add(sample.residues[name])
        if self.residues:
            self.spans.add(sample.residues[next(iter(self.residues))])
        pairs = [(a, b) for a, b in sample.contacts.tolist()]
        self.contact_frames.update(set(pairs))
        for pair, area in zip(pairs, sample.contact_area.tolist(), strict=True):
            self.contact_area[pair] += area

    @property
    def columns(self) -> dict[str, Any]:
        """The rows so far, as arrays. What is unknown is NaN."""
        return {
            name: np.array(values, np.float64 if name in self._fractional else np.int64)
            for name, values in self._columns.items()
        }
