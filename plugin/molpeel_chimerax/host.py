"""ChimeraX as a Host."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from chimerax.atomic import all_structures, selected_atoms
from chimerax.core.commands import cli, run

from molpeel import InputError
from molpeel.arrays import Bools, Floats, Ints
from molpeel.commands.common.declaration import Command, Kind
from molpeel.fields.grid import Grid
from molpeel_host.host import Host, check_transparency
from molpeel_host.reading import Reading
from molpeel_host.task import Task

from . import atoms, log, scene
from .declarations import OPTIONS, help_url, typed_keyword
from .results import is_result

_SPECS = (Kind.SELECTION, Kind.SELECTIONS, Kind.STRUCTURE)


class ChimeraX(Host):
    options = OPTIONS

    def __init__(self, session: Any) -> None:
        self.session = session
        self.cache = {}

    def check(self, settings: Mapping[str, Any]) -> None:
        check_transparency(settings["transparency"], 100)

    def read(self, selection: str, settings: Mapping[str, Any]) -> list[Reading]:
        return [atoms.read(self.session, selection, settings["water"])]

    def defaults(self) -> list[str]:
        return [
            f"#{s.id_string}"
            for s in all_structures(self.session)
            if s.visible and not is_result(s)
        ]

    def is_open(self, reading: Reading) -> bool:
        try:
            atoms.structures(self.session, reading)
        except InputError:
            return False
        return True

    def view(self, task: Task, parts: Sequence[str] = ()) -> None:
        if task.drawn_as:
            run(self.session, f"view {' '.join(task.readings[0].sizes)} clip false", log=False)

    def go_to_frame(self, task: Task, frame: int) -> None:
        raise InputError("only the current coordinate set was measured")

    def mask(self, reading: Reading, selection: str) -> Bools:
        return reading.mask(atoms.places(atoms.specified(self.session, selection)))

    def camera(self) -> Floats:
        return np.array(self.session.main_view.camera.position.axes())

    def grid(self, name: str) -> Grid | None:
        if (volume := self._volumes().get(name)) is None:
            return None
        if (values := volume.full_matrix()) is None:
            raise InputError(f"the map {name} cannot be read; open it again")
        place = volume.scene_position * volume.data.ijk_to_xyz_transform
        return Grid(values.T, place.origin(), place.matrix[:, :3].T)

    def show(self, task: Task) -> None:
        scene.show(self.session, task)

    def report(self, task: Task) -> None:
        self.session.logger.info(log.as_html(self.session, task), is_html=True)

    def echo(self, command: Command, selection: str, given: Mapping[str, Any]) -> str:
        name = f"peel {command.name}"
        specs = [option.name for option in command.options if option.kind in _SPECS]
        words = [name, selection]
        for option, value in given.items():
            for item in value if isinstance(value, list) else [value]:
                text = str(item).lower() if isinstance(item, bool) else str(item)
                quoted = text if option in specs else cli.StringArg.unparse(text)
                words += [typed_keyword(option), quoted]
        line = " ".join(words)
        cli.log_command(self.session, name, line, url=help_url(command))
        return line

    def suggestions(self, kind: Kind) -> list[str]:
        if kind is Kind.GRID:
            return list(self._volumes())
        own = [f"#{s.id_string}" for s in all_structures(self.session) if not is_result(s)]
        return ["all", *own, "sel", "protein", "ligand"]

    def select(self, reading: Reading, rows: Ints, zoom: bool) -> None:
        scene.select(self.session, atoms.atoms_of(self.session, reading, rows))
        if zoom and len(rows):
            run(self.session, "view sel clip false pad 0.5", log=False)

    def selected(self, reading: Reading) -> Bools:
        return reading.mask(atoms.places(selected_atoms(self.session)))

    def _volumes(self) -> dict[str, Any]:
        from chimerax.map import Volume

        return {f"#{volume.id_string}": volume for volume in self.session.models.list(type=Volume)}
