"""What an adapter provides, for its commands and for the panel."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol

from molpeel import InputError
from molpeel.arrays import Bools, Floats, Ints
from molpeel.commands.common.declaration import Command, Kind, Option
from molpeel.fields.grid import Grid
from molpeel_host.reading import Reading

if TYPE_CHECKING:
    from molpeel_host.task import Task

ROWS_SHOWN = 30  # of a table in a host's log

# The options that every host adds to every command.
COMMON_OPTIONS = (
    Option("name", Kind.TEXT, "", "The name of the result. The same name replaces it."),
    Option("water", Kind.FLAG, False, "Keep the selection's water."),
    Option("table", Kind.TEXT, "", "The table to print and to save, if not the first."),
    Option("save", Kind.TEXT, "", "Also write a file. Its suffix says what: .ply, .csv, .png..."),
)


class Host(Protocol):
    """Call these on the host's own thread. A selection is text in the host's language."""

    cache: dict[str, Any]  # for commands to keep work in, between one run and the next
    most_states: int = 1  # how many states' shapes it draws at once
    most_triangles: int | None = None  # of one shape, unless the user asks for its fineness

    @property
    def options(self) -> tuple[Option, ...]:
        """The host's own options. Their values are a task's `settings`."""

    def check(self, settings: Mapping[str, Any]) -> None:
        """Refuse bad settings before the work starts."""

    def read(self, selection: str, settings: Mapping[str, Any]) -> Sequence[Reading]:
        """The atoms in each state that the settings ask for.

        In place of a list, it may be an `OnDemand` of the same atoms, which any thread can read.
        """

    def defaults(self) -> list[str]:
        """The selections to run, each by itself, when none is given. None is of our making."""

    def defaults_for(self, command: Command, given: Mapping[str, Any]) -> list[str]:
        """The same for a command with these options. Its units may be in different models."""
        if any(o.kind is Kind.SELECTIONS and o.name in given for o in command.options):
            return ["all"]
        return self.defaults()

    def is_busy(self) -> bool:
        """Whether a question would now have to wait, as during a long rendering."""
        return False

    def is_open(self, reading: Reading) -> bool:
        """Whether the atoms that were read are still there."""

    def mask(self, reading: Reading, selection: str) -> Bools:
        """Which atoms of the reading are in the selection."""

    def camera(self) -> Floats:
        """(3, 3) the directions in the scene of right, up, and towards the viewer."""

    def shown_around(self, reading: Reading) -> Floats:
        """(k, 3) the shown atoms of the reading's models, which a globe or a book must clear."""

    def grid(self, name: str) -> Grid | None:
        """A loaded map, if there is one of this name."""

    def colour(self, name: str) -> str | None:
        """A colour of the host's as "#rrggbb", or our name for one of its ways to colour."""
        return None

    def palette(self, name: str) -> str | None:
        """A palette of the host's, as "#rrggbb #rrggbb ..."."""
        return None

    def show(self, task: Task) -> None:
        """Put a computed task's results in the scene, in place of those of the same name."""

    def view(self, task: Task, parts: Sequence[str] = ()) -> None:
        """Bring a shown result into view with its atoms, or else only the shapes named."""

    def go_to_frame(self, task: Task, frame: int) -> None:
        """Show the state of `task.readings[frame]`."""

    def report(self, task: Task) -> None:
        """Print a computed task's summary, table and warnings."""

    def missing_package(self, error: ModuleNotFoundError) -> str:
        """What to tell a user whose job needs a package that is not installed."""
        package = (error.name or "a package").partition(".")[0]
        return f"this needs {package}, which is not installed; install it with pip"

    def echo(self, command: Command, selection: str, given: Mapping[str, Any]) -> str:
        """Log, and return, what a user would type to run this."""

    def suggestions(self, kind: Kind) -> list[str]:
        """The names of the loaded maps for Kind.GRID, or else of things to select."""

    def select(self, reading: Reading, rows: Ints, zoom: bool) -> None:
        """Show these atoms, and make them the current selection."""

    def selected(self, reading: Reading) -> Bools:
        """Which atoms of the reading are in the current selection."""


def american(name: str) -> str:
    """An option's name as both hosts spell such words."""
    return name.replace("colour", "color").replace("centre", "center")


def check_transparency(value: float, most: float) -> None:
    if not 0 <= value <= most:
        raise InputError(f"transparency is {value:g}; give a number from 0 to {most:g}")
