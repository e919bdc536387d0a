"""One run of a command in a host, in steps, so that the long one can run on another thread."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from molpeel import InputError
from molpeel.commands.common.declaration import Command, Kind, Option, point_of
from molpeel.commands.common.outcome import (
    Dashes,
    ExtraAtoms,
    Labels,
    Lines,
    Outcome,
    Points,
    Solid,
    Table,
)
from molpeel.commands.common.saving import save
from molpeel.kernels.job import report
from molpeel_host.drawing import Drawing, coloured, drawings
from molpeel_host.host import Host
from molpeel_host.reading import Reading


@dataclass(frozen=True)
class Frame:
    """The results for one state."""

    reading: Reading
    outcome: Outcome
    drawings: dict[str, list[Drawing]]
    labels: dict[str, Labels]
    dashes: dict[str, Dashes]
    extra_atoms: dict[str, ExtraAtoms]


class Task:
    """Make it on the host's thread, `compute` on any, then pass it to the host's `show`."""

    def __init__(
        self, host: Host, command: Command, selection: str, given: Mapping[str, Any]
    ) -> None:
        known = [option.name for option in (*command.options, *host.options)]
        for name in given.keys() - known:
            raise InputError(f"{command.name} has no option {name!r}; it has {', '.join(known)}")
        self.command = command
        self.selection = selection
        self.settings = {o.name: o.convert(given.get(o.name)) for o in host.options}
        host.check(self.settings)
        self.readings = host.read(selection, self.settings)
        if self.settings["save"] and len(self.readings) > 1:
            raise InputError("save writes one state; choose one with the option state")
        self._arguments = [
            {
                option.name: self._resolved(host, reading, option, given[option.name])
                for option in command.options
                if given.get(option.name) is not None
            }
            for reading in self.readings
        ]
        self._camera = host.camera()
        self.frames: list[Frame] = []
        self.table: Table | None = None  # the first state's, to print
        self.drawn_as = ""  # the host's name for what it showed

    def compute(self) -> None:
        """Touches nothing of the host's."""
        for reading, arguments in zip(self.readings, self._arguments, strict=True):
            report("states", len(self.frames) / len(self.readings))
            outcome = self.command(reading.atoms, **arguments)
            facing = outcome.shapes_facing
            placed = facing(self._camera) if facing else outcome.shapes
            shapes = [coloured(shape, reading.colours) for shape in placed]
            drawn = {s.name: drawings(s) for s in shapes if isinstance(s, Solid | Lines | Points)}
            labels = {s.name: s for s in shapes if isinstance(s, Labels) and len(s.texts)}
            dashes = {s.name: s for s in shapes if isinstance(s, Dashes) and len(s.ends)}
            extra = {s.name: s for s in shapes if isinstance(s, ExtraAtoms) and len(s.atoms)}
            outcome = replace(outcome, shapes=shapes)
            self.frames.append(Frame(reading, outcome, drawn, labels, dashes, extra))
        outcome, table = self.frames[0].outcome, self.settings["table"] or None
        if table or outcome.tables:
            self.table = outcome.table(table)
        if path := self.settings["save"]:
            report("saving", 0)  # A cancelled task stops here.
            save(outcome, Path(path).expanduser(), table)

    def _resolved(self, host: Host, reading: Reading, option: Option, value: Any) -> Any:
        def mask(selection: str) -> Any:
            if not (found := host.mask(reading, selection)).any():
                raise InputError(
                    f"{option.name} {selection!r} has none of the selected atoms; choose another"
                )
            return found

        match option.kind:
            case Kind.SELECTION:
                return mask(value)
            case Kind.PLACE if point_of(value) is None:
                if (found := host.mask(reading, value)).any():
                    return found
                # Such as a ligand that is not among the atoms to measure.
                return host.read(value, {"water": True})[0].atoms.xyz.mean(axis=0)
            case Kind.SELECTIONS:
                named = (
                    value if isinstance(value, Mapping) else dict(zip(value, value, strict=True))
                )
                if len(named) < len(value):
                    raise InputError(f"{option.name} has a selection twice; give each once")
                return {label: mask(selection) for label, selection in named.items()}
            case Kind.STRUCTURE:
                return host.read(value, {"water": self.settings["water"]})[0].atoms
            case Kind.GRID if isinstance(value, str | Path):
                if grid := host.grid(str(value)):
                    return grid
                if not (path := Path(value).expanduser()).is_file():
                    raise InputError(f"{option.name} is {value!r}; name a loaded map or a file")
                return path
            case Kind.PATH if isinstance(value, str):
                return Path(value).expanduser()
        return value
