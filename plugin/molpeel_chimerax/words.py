"""ChimeraX's words for colours, palettes and keywords, as molpeel's."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from chimerax.core.colors import BuiltinColormaps, Color
from chimerax.core.commands import ColorArg, ColormapArg
from chimerax.core.errors import UserError

from molpeel import InputError
from molpeel.colours.palette import code_of

from .declarations import ALIASES, SCHEME_WORDS

_STOPS = 65  # for a palette whose colours lie at values of its own


def colour_code(session: Any, name: str) -> str | None:
    """ "#rrggbb", or the name of one of molpeel's schemes."""
    if name.lower() in SCHEME_WORDS:
        return SCHEME_WORDS[name.lower()]
    try:
        colour, _, rest = ColorArg.parse(name, session)
    except (ValueError, UserError):
        return None
    return None if rest.strip() else _code(colour.rgba)


def palette_codes(session: Any, name: str) -> str | None:
    """Evenly spaced colours, as "#rrggbb #rrggbb ..."."""
    if (palette := _palette(session, name)) is None:
        return None
    colours, values = palette.colors, palette.data_values
    if palette.values_specified:
        stops = np.linspace(values[0], values[-1], _STOPS)
        colours = np.column_stack([np.interp(stops, values, part) for part in colours.T])
    return " ".join(map(_code, colours))


def translated(session: Any, typed: Mapping[str, Any]) -> dict[str, Any]:
    """Options by molpeel's names alone, with colours as text."""
    given: dict[str, Any] = {}
    for word, value in typed.items():
        name = ALIASES.get(word, word)
        if name in given:
            raise InputError(f"{name} is given twice, under two names; give it once")
        if isinstance(value, Color):
            if getattr(value, "explicit_transparency", False) and "transparency" not in typed:
                given["transparency"] = 100 * (1 - float(value.rgba[3]))
            value = _code(value.rgba)
        given[name] = value

    ends = given.pop("range", None)
    if ends == "full":
        raise InputError(
            "range takes two numbers, such as -10,10; without it the scale is automatic"
        )
    palette = _palette(session, given.get("palette", ""))
    if ends is None and palette is not None and palette.values_specified:
        ends = palette.value_range()
    return given if ends is None else {"low": float(ends[0]), "high": float(ends[1])} | given


def _palette(session: Any, name: str) -> Any:
    """None for a name that ChimeraX would have to look up on the web, such as Matplotlib's."""
    plain = name.removeprefix("^").casefold()
    if ":" not in name and plain not in BuiltinColormaps and plain not in session.user_colormaps:
        return None
    try:
        return ColormapArg.parse(f'"{name}"', session)[0]
    except (ValueError, UserError) as error:
        raise InputError(f"palette is {name!r}: {error}") from None


def _code(rgba: Any) -> str:
    return code_of(rgba[:3])
