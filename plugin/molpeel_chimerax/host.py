"""ChimeraX as a Host."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from chimerax.atomic import selected_atoms
from chimerax.core.commands import cli

from molpeel import InputError
from molpeel.arrays import Bools, Floats, Ints
from molpeel.commands.common.declaration import Command, Kind
from molpeel.fields.grid import Grid
from molpeel_host.host import Host, check_transparency
from molpeel_host.reading import Reading
from molpeel_host.task import Task

from . import atoms, log, scene, viewing, words
from .declarations import OPTIONS, PANEL, help_url, typed_keyword
from .defaults import has_own_selection, shown_models
from .selection import selection_of
from .undo import Change

_SPECS = (Kind.SELECTION, Kind.SELECTIONS, Kind.STRUCTURE)


class ChimeraX(Host):
    options = OPTIONS

    def __init__(self, session: Any) -> None:
        self.session = session
        self.cache = {}
        self.typed: dict[str, Task] = {}  # the last of each command, for a panel that opens later
        self._changes: WeakKeyDictionary[Task, Change] = WeakKeyDictionary()

    def check(self, settings: Mapping[str, Any]) -> None:
        check_transparency(settings["transparency"], 100)

    def read(self, selection: str, settings: Mapping[str, Any]) -> Sequence[Reading]:
        in_crystal = bool(settings.get("crystal") or settings.get("neighbour"))
        shown = atoms.read(self.session, selection, settings["water"], in_crystal)
        return atoms.in_every_coordset(shown) if settings.get("coordsets") else [shown]

    def defaults(self) -> list[str]:
        return self.defaults_for(None, {})

    def defaults_for(self, command: Command | None, given: Mapping[str, Any]) -> list[str]:
        if not has_own_selection(self.session):
            return shown_models(self.session, command, given)
        spec = atoms.SelectedThen("sel")
        spec.atoms = selected_atoms(self.session)
        return [spec]

    def is_open(self, reading: Reading) -> bool:
        return isinstance(reading, atoms.SceneReading) and reading.is_open

    def mask(self, reading: Reading, selection: str) -> Bools:
        found = atoms.still_open(reading).found
        return np.asarray(found.mask(atoms.specified(self.session, selection)))

    def camera(self) -> Floats:
        return np.array(self.session.main_view.camera.position.axes())

    def shown_around(self, reading: Reading) -> Floats:
        parts = [np.empty((0, 3))]
        for structure, place in atoms.still_open(reading).positions.items():
            own = structure.atoms
            parts.append(place * own.coords[own.displays | own.residues.ribbon_displays])
        return np.concatenate(parts)

    def grid(self, name: str) -> Grid | None:
        if (volume := self._volumes().get(name)) is None:
            return None
        if (values := volume.full_matrix()) is None:
            raise InputError(f"the map {name} cannot be read; open it again")
        place = volume.scene_position * volume.data.ijk_to_xyz_transform
        return Grid(values.T, place.origin(), place.matrix[:, :3].T)

    def colour(self, name: str) -> str | None:
        return words.colour_code(self.session, name)

    def palette(self, name: str) -> str | None:
        return words.palette_codes(self.session, name)

    def show(self, task: Task) -> None:
        self._changes[task] = scene.show(self, task)

    def view(self, task: Task, parts: Sequence[str] = ()) -> None:
        if parts:
            viewing.view_parts(self.session, task, parts)
        else:
            viewing.view_result(self._changes[task], task)

    def go_to_frame(self, task: Task, frame: int) -> None:
        if coordset := atoms.still_open(task.readings[frame]).coordset:
            structure, number = coordset
            if number not in structure.coordset_ids:
                raise InputError(f"{structure} no longer has coordinate set {number}")
            structure.active_coordset_id = number

    def report(self, task: Task) -> None:
        self.session.logger.info(log.as_html(self.session, task), is_html=True)
        for warning in task.warnings:
            self.session.logger.warning(warning)

    def present(self, task: Task) -> None:
        """Fill the panel with a typed command's results, now or when it opens."""
        panels = [tool.panel for tool in self.session.tools.list() if tool.tool_name == PANEL]
        if panels:
            panels[0].present(task)
        elif self.session.ui.is_gui:
            self.typed[task.command.name] = task

    def missing_package(self, error: ModuleNotFoundError) -> str:
        package = (error.name or "a package").partition(".")[0]
        return f"this needs {package}, which is not installed; type: pip install {package}"

    def echo(self, command: Command, selection: str, given: Mapping[str, Any]) -> str:
        name = f"peel {command.name}"
        specs = [option.name for option in command.options if option.kind in _SPECS]
        line = [name, selection]
        for option, value in given.items():
            for item in value if isinstance(value, list) else [value]:
                text = str(item).lower() if isinstance(item, bool) else str(item)
                quoted = text if option in specs else cli.StringArg.unparse(text)
                line += [typed_keyword(option), quoted]
        cli.log_command(self.session, name, " ".join(line), url=help_url(command))
        return " ".join(line)

    def suggestions(self, kind: Kind) -> list[str]:
        if kind is Kind.GRID:
            return list(self._volumes())
        own = [f"#{structure.id_string}" for structure in atoms.own_structures(self.session)]
        return ["all", *own, "sel", "protein", "ligand"]

    def select(self, reading: Reading, rows: Ints, zoom: bool) -> None:
        found = atoms.still_open(reading).found
        chosen = found[np.asarray(rows, np.int32)]
        change = Change(self.session, "peel select", chosen)
        selection_of(self.session).show(change, chosen)
        if zoom:
            change.keep_attribute(self.session.main_view.camera, "position")
            viewing.view_points(self.session, chosen.scene_coords, found)
        self.session.undo.register(change)

    def selected(self, reading: Reading) -> Bools:
        if not self.is_open(reading):
            return np.zeros(len(reading.atoms), bool)
        return np.asarray(atoms.still_open(reading).found.mask(selected_atoms(self.session)))

    def _volumes(self) -> dict[str, Any]:
        from chimerax.map import Volume

        return {f"#{volume.id_string}": volume for volume in self.session.models.list(type=Volume)}


@cache
def host_of(session: Any) -> ChimeraX:
    return ChimeraX(session)
