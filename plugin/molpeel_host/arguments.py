"""From options in a host's own terms to the values that a command takes."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from molpeel import InputError
from molpeel.arrays import Bools
from molpeel.commands.common.declaration import Command, Kind, Option, point_of
from molpeel_host.host import Host
from molpeel_host.reading import Reading


def resolved(
    host: Host, command: Command, reading: Reading, given: Mapping[str, Any], water: bool
) -> dict[str, Any]:
    """The command's own options among those given. Call it on the host's thread."""
    values = {
        option.name: _value(host, reading, option, given[option.name], water)
        for option in command.options
        if given.get(option.name) is not None
    }
    if values.get("compare_centre") and "compare" in values:
        (other, *_) = host.read(given["compare"], {"water": water})
        values["compare_centre"] = _rows_or_text(host, other, values["compare_centre"])
    return values


def _rows_or_text(host: Host, reading: Reading, selection: str) -> list[int] | str:
    """A text that selects nothing in the host's language is left for the command's own."""
    try:
        return np.flatnonzero(host.mask(reading, selection)).tolist() or selection
    except InputError:
        return selection


def _value(host: Host, reading: Reading, option: Option, value: Any, water: bool) -> Any:
    def mask(selection: str) -> Bools:
        if not (found := host.mask(reading, selection)).any():
            raise InputError(
                f"{option.name} {selection!r} has none of the selected atoms; choose another"
            )
        return found

    match option.kind:
        case Kind.COLOUR if value not in option.choices:
            return host.colour(value) or value
        case Kind.TEXT if option.name == "palette" and value:
            return host.palette(value) or value
        case Kind.SELECTION:
            return mask(value)
        case Kind.PLACE if point_of(value) is None:
            if (found := host.mask(reading, value)).any():
                return found
            # Such as a ligand that is not among the atoms to measure.
            return host.read(value, {"water": True})[0].atoms.xyz
        case Kind.SELECTIONS:
            named = value if isinstance(value, Mapping) else dict(zip(value, value, strict=True))
            if len(named) < len(value):
                raise InputError(f"{option.name} has a selection twice; give each once")
            return {label: mask(selection) for label, selection in named.items()}
        case Kind.STRUCTURE:
            return host.read(value, {"water": water})[0].atoms
        case Kind.GRID if isinstance(value, str | Path):
            if grid := host.grid(str(value)):
                return grid
            if not (path := Path(value).expanduser()).is_file():
                raise InputError(f"{option.name} is {value!r}; name a loaded map or a file")
            return path
        case Kind.PATH if isinstance(value, str):
            return Path(value).expanduser()
    return value
