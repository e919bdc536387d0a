"""How a command declares itself, once, for every front end."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.colours.palette import colour_code
from molpeel.commands.common.outcome import Outcome
from molpeel.commands.common.tracking import Tracker
from molpeel.errors import InputError, one_of
from molpeel.files.grids.formats import read_grid

_TRUTH = {"1": True, "true": True, "on": True, "yes": True}
_TRUTH |= {"0": False, "false": False, "off": False, "no": False}


class Kind(Enum):
    """What an option holds. A front end resolves the kinds from SELECTION on, in its own terms."""

    NUMBER = auto()
    INTEGER = auto()
    FLAG = auto()
    CHOICE = auto()
    COLOUR = auto()  # one of the choices, or a plain colour, which the command gets as "#rrggbb"
    TEXT = auto()
    PATH = auto()  # a file to read
    SELECTION = auto()  # one bool for each of the command's atoms
    SELECTIONS = auto()  # a dict of such masks, by label
    PLACE = auto()  # such a mask, or a point: three floats, typed as "x y z" or "x,y,z"
    STRUCTURE = auto()  # other Atoms: a file in the shell, a selection in a host
    GRID = auto()  # a Grid: a file in the shell, a loaded map or a file in a host


@dataclass(frozen=True)
class Option:
    name: str
    kind: Kind
    default: Any
    help: str
    choices: tuple[str, ...] = ()
    slider: tuple[float, float] | None = None  # the range that a panel offers

    def convert(self, value: Any) -> Any:
        """The value that the command gets, from the text or the object that a user gave."""
        if value is None:
            return self.default
        if self.kind is Kind.GRID and isinstance(value, str | os.PathLike):
            return read_grid(value)
        if self.kind is Kind.COLOUR:
            return value if value in self.choices else self._plain_colour(value)
        if self.kind is Kind.PLACE and (point := point_of(value)) is not None:
            return point
        try:
            match self.kind:
                case Kind.NUMBER:
                    return float(value)
                case Kind.INTEGER:
                    return int(str(value))
                case Kind.FLAG:
                    return _TRUTH[str(value).lower()]
        except (KeyError, TypeError, ValueError):
            wanted = {Kind.NUMBER: "a number", Kind.INTEGER: "a whole number", Kind.FLAG: "1 or 0"}
            raise InputError(f"{self.name} is {value!r}; give {wanted[self.kind]}") from None
        return one_of(self.name, value, self.choices) if self.kind is Kind.CHOICE else value

    def _plain_colour(self, value: Any) -> str:
        if (code := colour_code(str(value))) is None:
            raise InputError(
                f"{self.name} is {value!r}; choose one of {', '.join(self.choices)}, "
                "or a colour such as red or #ff8800"
            )
        return code


def point_of(value: Any) -> Floats | None:
    """(3,) the point that a Kind.PLACE holds, or None if it holds a selection."""
    if isinstance(value, str):
        value = value.strip().strip("()[]").replace(",", " ").split()
    elif np.asarray(value).dtype == bool:
        return None
    try:
        point = np.array(value, np.float64)
    except (TypeError, ValueError):
        return None
    if point.shape != (3,):
        return None
    if not np.isfinite(point).all():
        raise InputError(f"the point is {point.tolist()}; give three finite numbers")
    return point


@dataclass(frozen=True)
class Command:
    name: str
    help: str  # one line, then perhaps a blank line and more
    options: tuple[Option, ...]
    run: Callable[..., Outcome]  # takes the atoms, and every option by keyword
    track: Callable[..., Tracker] | None = None  # takes a trajectory's first frame, and the same
    keeps_work: bool = False  # whether `run` also takes a `cache`

    def __call__(self, atoms: Atoms, cache: dict[str, Any] | None = None, **given: Any) -> Outcome:
        """`cache` is the caller's own. A command may keep work in it, for the next call."""
        options = self._options(atoms, given)
        if self.keeps_work:
            options["cache"] = cache
        return self.run(atoms, **options)

    def tracker(self, first: Atoms, **given: Any) -> Tracker:
        """How to measure each frame of the trajectory that starts with `first`."""
        if self.track is None:
            raise InputError(f"{self.name} does not run over frames; give it one structure")
        return self.track(first, **self._options(first, given))

    def _options(self, atoms: Atoms, given: dict[str, Any]) -> dict[str, Any]:
        names = [option.name for option in self.options]
        for name in given.keys() - names:
            raise InputError(f"{self.name} has no option {name!r}; it has {', '.join(names)}")
        if not len(atoms):
            raise InputError("the selection is empty; choose at least one atom")
        return {option.name: option.convert(given.get(option.name)) for option in self.options}


PROBE = Option("probe", Kind.NUMBER, 1.4, "Radius of the solvent probe, in Å.", slider=(0.0, 5.0))
