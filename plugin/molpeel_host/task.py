"""One run of a command in a host, in steps, so that the long one can run on another thread."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from molpeel import InputError
from molpeel.colours.palette import code_of
from molpeel.commands.common.declaration import Command
from molpeel.commands.common.outcome import Outcome, Table
from molpeel.commands.common.saving import save
from molpeel.commands.series import over_frames
from molpeel.kernels.job import report
from molpeel_host.arguments import resolved
from molpeel_host.frame import Frame, framed
from molpeel_host.host import Host
from molpeel_host.quantities import ByModel, mean_values
from molpeel_host.reading import Reading
from molpeel_host.states import OnDemand, hold_the_same_atoms, save_states
from molpeel_host.superposed import warnings_of

__all__ = ["Frame", "Task"]

_MOST_ATOMS_HELD = 200_000  # in all the states that are drawn at once
_FINENESS = ("density", "spacing", "edge")


class Task:
    """Make it on the host's thread, `compute` on any, then pass it to the host's `show`."""

    def __init__(
        self, host: Host, command: Command, selection: str, given: Mapping[str, Any]
    ) -> None:
        known = [option.name for option in (*command.options, *host.options)]
        for name in given.keys() - known:
            raise InputError(f"{command.name} has no option {name!r}; it has {', '.join(known)}")
        self.command, self.selection, self.given = command, selection, dict(given)
        self.settings = {o.name: o.convert(given.get(o.name)) for o in host.options}
        host.check(self.settings)
        self.readings = host.read(selection, {**given, **self.settings})
        first, count = self.readings[0], len(self.readings)
        self.warnings = warnings_of(first)
        self._is_trajectory = count > 1 and hold_the_same_atoms(self.readings)
        self._arguments = [
            resolved(host, command, reading, given, self.settings["water"])
            for reading in ([first] if self._is_trajectory else self.readings)
        ]
        self.camera, self._cache = host.camera(), host.cache
        self._around = host.shown_around(first)
        is_fineness_given = any(given.get(name) is not None for name in _FINENESS)
        self._most_triangles = None if is_fineness_given else host.most_triangles
        # Whether the states are too many to draw at once, so that each is made as it is shown.
        self.plays = self._is_trajectory and (
            count > host.most_states or count * len(first.atoms) > _MOST_ATOMS_HELD
        )
        self.frames: list[Frame] = []  # of every state; of the first alone if it `plays`
        self.series: Outcome | None = None  # over the states, if the command has one
        self.table: Table | None = None  # the one to print
        self.stored: ByModel = {}  # the values that the setting store asks for
        self.drawn_as = ""  # the host's name for what it showed

    @property
    def outcome(self) -> Outcome:
        """What to tell the user: the series, or else the first state's results."""
        return self.series or self.frames[0].outcome

    @property
    def results(self) -> Sequence[Any]:
        """The library's result for each state."""
        if self.plays:
            return OnDemand(len(self.readings), lambda index: self._outcome_at(index).result)
        return [frame.outcome.result for frame in self.frames]

    def compute(self) -> None:
        """Touches nothing of the host's."""
        count = len(self.readings)
        for index in range(1 if self.plays else count):
            report("states", index / count)
            self.frames.append(self._frame_or_gap(index))
        if count > 1 and self._arguments[0].get("colour") == "depth" and not self._scale():
            self.warnings.append("each state has its own scale of depth; the bar is the first's")
        if self._is_trajectory and self.command.track:
            states = (reading.atoms for reading in self.readings)
            self.series = over_frames(self.command, states, self._arguments[0], count)
        table = self.settings["table"] or None
        if table or self.outcome.tables:
            self.table = self._holder_of(table).table(table)
        if self.settings.get("store"):
            self.stored = mean_values(self._states(), self.settings["quantity"])
        if path := self.settings["save"]:
            report("saving", 0)  # A cancelled task stops here.
            self.save(path, table)

    def frame(self, index: int) -> Frame:
        """The results for one state, counted from 0. They are made now, unless they are held."""
        if index < len(self.frames):
            return self.frames[index]
        return self.frame_of(self.readings[index], 0 if self._is_trajectory else index)

    def frame_of(self, reading: Reading, like: int = 0) -> Frame:
        """The results for the atoms of the state `like`, in other places or colours."""
        outcome = self.command(reading.atoms, self._cache, **self._arguments[like] | self._scale())
        return framed(reading, outcome, self.camera, self._most_triangles, self._around)

    def save(self, name: str, table: str | None = None) -> None:
        """Write the file that the name's suffix asks for; for several states, perhaps one each."""
        path = Path(name).expanduser()
        if len(self.readings) == 1:
            save(self.outcome, path, table)
            return
        series = self.series if self._holder_of(table) is self.series else None
        outcomes = (self.frame(index).outcome for index in self._counted())
        save_states(series, outcomes, len(self.readings), path, table)

    def _scale(self) -> dict[str, Any]:
        """One colour bar stands for all the states, so later ones take the first one's."""
        bar = self.frames[0].outcome.colour_bar if self.frames and len(self.readings) > 1 else None
        if bar is None or all(option.name != "low" for option in self.command.options):
            return {}
        palette = " ".join(map(code_of, bar.colours))
        return {"low": bar.values[0], "high": bar.values[-1], "palette": palette}

    def _frame_or_gap(self, index: int) -> Frame:
        """A later state in which there is nothing to draw, such as no tunnel, spoils no series."""
        try:
            return self.frame(index)
        except InputError as error:
            if not (index and self._is_trajectory and self.command.track):
                raise
            self.warnings.append(f"nothing is drawn in state {index + 1}: {error}")
            return framed(self.readings[index], Outcome(str(error)), self.camera)

    def _holder_of(self, table: str | None) -> Outcome:
        """The series, unless only each state has this table."""
        names = [each.name for each in self.outcome.tables]
        return self.outcome if table in (None, *names) else self.frames[0].outcome

    def _states(self) -> Iterator[tuple[Reading, Outcome]]:
        """For storing. The series' own values are already over all the states."""
        quantity = self.settings["quantity"]
        if self.series and quantity in self.series.atom_values:
            yield self.readings[0], self.series
            return
        for index in self._counted():
            yield self.readings[index], self._outcome_at(index)

    def _outcome_at(self, index: int) -> Outcome:
        """As `frame`, but nothing is made ready to draw."""
        if index < len(self.frames):
            return self.frames[index].outcome
        return self.command(self.readings[index].atoms, **self._arguments[0])

    def _counted(self) -> Iterator[int]:
        for index in range(len(self.readings)):
            report("states", index / len(self.readings))
            yield index
