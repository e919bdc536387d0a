"""PyMOL as a Host."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.commands.common.declaration import Command, Kind, Option
from molpeel.commands.common.printing import table_text
from molpeel.errors import counted
from molpeel.fields.grid import Grid
from molpeel_host.host import ROWS_SHOWN, Host, check_transparency
from molpeel_host.reading import Reading
from molpeel_host.task import Task
from molpeel_pymol import atoms, camera, colours, names, packages, scene, storing
from molpeel_pymol.cell import check_in_crystal
from molpeel_pymol.colour_bar import CARD_HEIGHT
from molpeel_pymol.grids import grid_of
from molpeel_pymol.syntax import ALL_STATES, CURRENT_STATE, OPTIONS, typed, units_option
from molpeel_pymol.uncovering import uncover
from molpeel_pymol.watching import Watcher

_PICKED = "peel" + names.SELECTION_SUFFIX  # A click leaves the user's own `sele` alone.
_STICKS = "_peel_sticks"  # those that the last click showed
_CRYSTAL = Option("crystal", Kind.FLAG, False, "")
_ROOM = 5.0  # Å round a shape that a row zooms to


def host_of(cmd: Any) -> PyMOL:
    """The one host of this instance of PyMOL."""
    # getattr would find the usual instance's host. Another copy of molpeel may have left one too.
    if not isinstance(vars(cmd._pymol).get("_molpeel"), PyMOL):
        cmd._pymol._molpeel = PyMOL(cmd)
    host: PyMOL = cmd._pymol._molpeel
    return host


class PyMOL(Host):
    options = OPTIONS
    most_states = 40  # an NMR ensemble
    most_triangles = 2_000_000

    def __init__(self, cmd: Any) -> None:
        self.cmd = cmd
        self.cache = {}
        self.watcher = Watcher(self)

    def check(self, settings: Mapping[str, Any]) -> None:
        check_transparency(settings["transparency"], 1)
        if settings["name"]:
            names.check(self.cmd, settings["name"])
        if settings["store"]:
            storing.check(self.cmd, settings["store"])

    def read(self, selection: str, settings: Mapping[str, Any]) -> Sequence[Reading]:
        state = settings.get("state", CURRENT_STATE)
        found = atoms.read(self.cmd, selection, state, settings["water"])
        if _CRYSTAL.convert(settings.get("crystal")) or settings.get("neighbour") is not None:
            models = found[0].sizes
            check_in_crystal(self.cmd, {m: atoms.state_of(self.cmd, m, state) for m in models})
        return found

    def defaults(self) -> list[str]:
        """Not the active selection, which any stray click in the window makes."""
        return [name for name in self._molecules() if self.cmd.count_atoms(f"%{name} and enabled")]

    def defaults_for(self, command: Command, given: Mapping[str, Any]) -> list[str]:
        """Each shown object that has all the units; or else, together, those that have any."""
        shown, option = self.defaults(), units_option(command)
        if not (units := given.get(option.name) if option else None):
            return shown
        holders = [atoms.places(self.cmd, unit).keys() for unit in units]
        whole = [name for name in shown if all(name in each for each in holders)]
        some = [name for name in shown if any(name in each for each in holders)]
        return whole or [" or ".join(some or shown) or "none"]

    def is_busy(self) -> bool:
        return camera.is_busy(self.cmd)

    def is_open(self, reading: Reading) -> bool:
        return atoms.changed_model(self.cmd, reading) is None

    def mask(self, reading: Reading, selection: str) -> Bools:
        return reading.mask(atoms.places(self.cmd, selection))

    def camera(self) -> Floats:
        return camera.axes(self.cmd)

    def shown_around(self, reading: Reading) -> Floats:
        parts = [np.empty((0, 3))]
        for model in reading.sizes:
            state = atoms.state_of(self.cmd, model, CURRENT_STATE)
            parts.append(self.cmd.get_coords(f"%{model} and visible and not solvent", state))
        return np.concatenate([part for part in parts if part is not None])

    def grid(self, name: str) -> Grid | None:
        return grid_of(self.cmd, name) if name in self.suggestions(Kind.GRID) else None

    def colour(self, name: str) -> str | None:
        return colours.translated(self.cmd, name)

    def palette(self, name: str) -> str | None:
        return colours.palette(self.cmd, name)

    def show(self, task: Task) -> None:
        """The atoms may have moved while another thread worked."""
        first, state = task.frames[0].reading, task.settings["state"]
        atoms.check_unchanged(self.cmd, first)
        if state != ALL_STATES and (now := atoms.moved(self.cmd, first, task.selection, state)):
            task.readings, task.frames = [now], [task.frame_of(now)]
        self.show_at_once(task)

    def show_at_once(self, task: Task) -> None:
        """For a task that was computed on this thread."""
        scene.show(self.cmd, task)
        if task.drawn_as:
            self.watcher.notice(task.drawn_as, is_current=not task.plays)
        if task.stored:
            storing.store(self.cmd, task.settings["store"], task.stored)

    def view(self, task: Task, parts: Sequence[str] = ()) -> None:
        frame = task.frames[0]
        for line in uncover(self.cmd, task):
            self._log(line)
        if parts:
            if objects := scene.objects_of(self.cmd, task, list(parts)):
                self.cmd.enable(" ".join(objects), parents=1)
                corners = [corner for name in objects for corner in self.cmd.get_extent(name)]
                outward = np.mean(corners, axis=0) - frame.reading.atoms.xyz.mean(axis=0)
                towards, depth = self.camera()[2], np.linalg.norm(outward)
                if depth > _ROOM and outward @ towards < depth / 2:  # The molecule would hide it.
                    camera.turn(self.cmd, towards, outward)
                camera.fit(self.cmd, _box(np.array(corners)), _ROOM)
            return
        if (across := frame.across_partners) is not None:
            right = self.camera()[0]
            camera.turn(self.cmd, right, across * np.copysign(1, right @ across))
        if len(bonds := frame.bonds_alone):
            camera.fit(self.cmd, bonds, _ROOM)
        elif len(points := frame.points) and not camera.is_in_view(self.cmd, points):
            rows = [row + 1 for row, _ in scene.bars_shown(self.cmd).values()]
            foot = min(CARD_HEIGHT * max(rows, default=0), 0.5)
            own = frame.reading.atoms
            rims = [own.xyz + own.radii[:, None] * way for way in (*frame.camera, *-frame.camera)]
            camera.fit(self.cmd, np.vstack([points, *rims]), foot=foot)

    def go_to_frame(self, task: Task, frame: int) -> None:
        cmd = self.cmd
        cmd.mstop()
        if cmd.get_movie_length():
            cmd.set("state", frame + 1)  # A movie's frames need not be the states.
        else:
            cmd.frame(frame + 1)
        for model in task.frames[0].reading.sizes:
            has_states = cmd.count_states(f"?{model}") > 1
            if has_states and cmd.get_setting_int("state", model) != frame + 1:
                cmd.set("state", frame + 1, model)  # It has a state of its own.

    def missing_package(self, error: ModuleNotFoundError) -> str:
        return packages.offer(error, self.cmd)

    def report(self, task: Task) -> None:
        if task.series or len(task.readings) == 1:
            if task.table and task.table.row_count:
                print(table_text(task.table, ROWS_SHOWN))
            print(task.outcome.summary)
        else:
            for state, frame in enumerate(task.frames, 1):
                print(f" State {state}\n{frame.outcome.summary}")
        if unknown := sum(math.isnan(v) for own in task.stored.values() for v in own.values()):
            print(f"Stored 0 for {counted(unknown, 'atom')} with no value")
        if task.drawn_as:
            print(f"Drawn as {task.drawn_as}; to view it, zoom {task.drawn_as}")
        if task.drawn_as and task.plays:
            print(f"Each of its {len(task.readings):,} states is made when it is shown")
        _print_warnings(task.warnings)

    def warn(self, task: Task) -> None:
        """For a quiet command, also those that its summary holds."""
        in_summary = re.findall(
            r"(?:^W|; w)arning: (.*?)(?=; warning: |$)", task.outcome.summary, re.M
        )
        _print_warnings([*task.warnings, *in_summary])

    def echo(self, command: Command, selection: str, given: Mapping[str, Any]) -> str:
        self._log(line := typed(command, selection, given))
        return line

    def suggestions(self, kind: Kind) -> list[str]:
        if kind is Kind.GRID:
            return list(self.cmd.get_names_of_type("object:map"))
        return ["all", *self._molecules(), *self.cmd.get_names("public_selections")]

    def select(self, reading: Reading, rows: Ints, zoom: bool) -> None:
        """The residues are shown as sticks until the next click."""
        cmd = self.cmd
        atoms.check_unchanged(cmd, reading)
        atoms.select(cmd, _PICKED, reading.places(rows), enable=True)
        cmd.hide("sticks", f"?{_STICKS}")
        cmd.select(_STICKS, f"(byres %{_PICKED}) and not rep sticks", enable=0)
        cmd.show("sticks", f"%{_STICKS}")
        cmd.enable(_PICKED)
        if zoom and len(rows):
            cmd.zoom(_PICKED, 4, state=CURRENT_STATE, animate=-1)

    def selected(self, reading: Reading) -> Bools:
        active = self.cmd.get_names("selections", enabled_only=1)
        return self.mask(reading, " or ".join(f"?{name}" for name in active) or "none")

    def _log(self, line: str) -> None:
        print(f"PyMOL>{line}")
        self.cmd.log(f"{line}\n")

    def _molecules(self) -> list[str]:
        found = self.cmd.get_names_of_type("object:molecule")
        return [name for name in found if not names.is_ours(self.cmd, name)]


def _print_warnings(warnings: list[str]) -> None:
    for warning in warnings:
        print(f" Warning: {warning}")


def _box(points: Floats) -> Floats:
    """(8, 3) the corners of the box round these points."""
    ends = np.column_stack([points.min(axis=0), points.max(axis=0)])
    return np.array(np.meshgrid(*ends)).reshape(3, -1).T
