"""PyMOL as a Host."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.commands.common.declaration import Command, Kind
from molpeel.commands.common.printing import table_text
from molpeel.fields.grid import Grid
from molpeel_host.host import ROWS_SHOWN, check_transparency
from molpeel_host.reading import Reading
from molpeel_host.task import Task
from molpeel_pymol import atoms, names, scene
from molpeel_pymol.grids import grid_of
from molpeel_pymol.syntax import CURRENT_STATE, OPTIONS, typed


class PyMOL:
    options = OPTIONS

    def __init__(self, cmd: Any) -> None:
        self.cmd = cmd

    def check(self, settings: Mapping[str, Any]) -> None:
        check_transparency(settings["transparency"], 1)
        if settings["name"]:
            names.check(self.cmd, settings["name"])
        if settings["store"]:
            atoms.check_store(self.cmd, settings["store"])

    def read(self, selection: str, settings: Mapping[str, Any]) -> list[Reading]:
        state = settings.get("state", CURRENT_STATE)
        return atoms.read(self.cmd, selection, state, settings["water"])

    def mask(self, reading: Reading, selection: str) -> Bools:
        return reading.mask(atoms.places(self.cmd, selection))

    def camera(self) -> Floats:
        return np.reshape(self.cmd.get_view()[:9], (3, 3)).T

    def grid(self, name: str) -> Grid | None:
        return grid_of(self.cmd, name) if name in self.suggestions(Kind.GRID) else None

    def show(self, task: Task) -> None:
        scene.show(self.cmd, task)

    def report(self, task: Task) -> None:
        for state, frame in enumerate(task.frames, 1):
            if len(task.frames) > 1:
                print(f" State {state}")
            elif task.table and task.table.row_count:
                print(table_text(task.table, ROWS_SHOWN))
            print(frame.outcome.summary)
        if task.drawn_as:
            print(f"Drawn as {task.drawn_as}; to view it, zoom {task.drawn_as}")

    def echo(self, command: Command, selection: str, given: Mapping[str, Any]) -> str:
        line = typed(command, selection, given)
        print(f"PyMOL>{line}")
        self.cmd.log(f"{line}\n")
        return line

    def suggestions(self, kind: Kind) -> list[str]:
        if kind is Kind.GRID:
            return list(self.cmd.get_names_of_type("object:map"))
        molecules = self.cmd.get_names_of_type("object:molecule")
        own = [name for name in molecules if not names.is_ours(self.cmd, name)]
        return ["all", *own, *self.cmd.get_names("public_selections")]

    def select(self, reading: Reading, rows: Ints, zoom: bool) -> None:
        atoms.check_unchanged(self.cmd, reading)
        atoms.select(self.cmd, "sele", reading.places(rows), enable=True)
        if zoom and len(rows):
            self.cmd.zoom("sele", 4, animate=-1)

    def selected(self, reading: Reading) -> Bools:
        active = self.cmd.get_names("selections", enabled_only=1)
        return self.mask(reading, " or ".join(f"?{name}" for name in active) or "none")
