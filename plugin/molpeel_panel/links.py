"""What a click on a table or a figure does in the host."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from molpeel import InputError
from molpeel.arrays import Bools, Ints
from molpeel.atoms import Atoms
from molpeel.commands.common.outcome import Table
from molpeel_host.host import Host
from molpeel_host.reading import Reading
from molpeel_host.task import Task


@dataclass(frozen=True)
class Links:
    """Between a task's results and the host's scene. `tell` shows a message."""

    host: Host
    task: Task
    tell: Callable[[str], None]

    @property
    def reading(self) -> Reading:
        return self.task.frames[0].reading

    @property
    def atoms(self) -> Atoms:
        return self.reading.atoms

    def selected(self) -> Bools:
        if not self.host.is_open(self.reading):
            return np.zeros(len(self.atoms), bool)
        return self.host.selected(self.reading)

    def select(self, rows: Ints) -> None:
        with self._errors_told():
            self.host.select(self.reading, rows, zoom=True)

    def go_to_frame(self, frame: int) -> None:
        with self._errors_told():
            self.host.go_to_frame(self.task, frame)

    def choose_rows(self, table: Table, rows: Sequence[int]) -> None:
        """Go to their frame, select their atoms, and zoom to their shapes if those are drawn."""
        if table.frames is not None:
            self.go_to_frame(int(table.frames[rows[-1]]))
        shapes = [table.shapes[row] for row in rows] if table.shapes else []
        drawn = [name for name in shapes if name in self.task.frames[0].drawings]
        with self._errors_told():
            if table.atoms is not None:
                atoms = np.unique(np.concatenate([table.atoms[row] for row in rows]))
                self.host.select(self.reading, atoms.astype(np.intp), zoom=not drawn)
            if drawn:
                self.host.view(self.task, drawn)

    @contextmanager
    def _errors_told(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.tell(f"Error: {error}")
