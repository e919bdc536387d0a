"""From numbers to colours. Colours are RGB from 0 to 1."""

from __future__ import annotations

import colorsys
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Floats
from molpeel.errors import InputError

NEUTRAL = (0.78, 0.78, 0.78)  # where a value is unknown
CAP = (0.5, 0.5, 0.5)

RED_WHITE_BLUE = "c42a2f ee8d75 fafafa 7db2dc 2459ad"
DARK_TO_LIGHT = "443983 31688e 21918c 35b779 90d743 fde725"
_DISTINCT = "4e9ad1 f2a541 5cb87a e0605e a487d0 f0d95c 5cc9c9 e994c4 a9795b b4cf66"


@dataclass(frozen=True)
class Palette:
    """From numbers to colours: `colours[k]` stands for `stops[k]`. Call it with values.

    Attributes
    ----------
    title : str
        What the numbers are, with their unit.
    stops : (k,) array
        Ascending.
    colours : (k, 3) array
        Red, green and blue, from 0 to 1.
    names : sequence of str
        If there are any, the stops are categories with these names.
    """

    title: str
    stops: Floats
    colours: Floats
    names: Sequence[str] = ()

    def __call__(self, values: Floats) -> Floats:
        """(..., 3) colours. Values past the ends get those of the ends, and NaN is neutral."""
        channels = [np.interp(values, self.stops, channel) for channel in self.colours.T]
        return np.where(np.isnan(values)[..., None], NEUTRAL, np.stack(channels, axis=-1))


def ramp(
    title: str, low: float, high: float, colours: Floats, matplotlib_name: str = ""
) -> Palette:
    """An even blend of (k, 3) `colours`, or else of a Matplotlib colour map."""
    if not -np.inf < low < high < np.inf:
        raise InputError(f"the colours run from {low:g} to {high:g}; give a low below the high")
    table = _colour_map(matplotlib_name) if matplotlib_name else colours
    return Palette(title, np.linspace(low, high, len(table)), table)


def categories(title: str, names: Sequence[str], colours: str = _DISTINCT) -> Palette:
    """A colour for each of the values 0, 1, 2 and so on."""
    table = rgb(colours)[: len(names)]
    # Golden-ratio steps keep any number of further hues apart.
    more = [colorsys.hsv_to_rgb(k * 0.618 % 1, 0.5, 0.85) for k in range(len(table), len(names))]
    return Palette(title, np.arange(len(names), dtype=float), np.vstack([table, *more]), names)


def rgb(colours: str) -> Floats:
    """(k, 3) from text such as "ff0000 0000ff"."""
    return np.array([[byte / 255 for byte in bytes.fromhex(colour)] for colour in colours.split()])


def code_of(colour: Iterable[float]) -> str:
    """Red, green and blue as "#rrggbb"."""
    return "#" + bytes(round(255 * min(max(float(part), 0), 1)) for part in colour).hex()


def colour_code(name: str) -> str | None:
    """A colour as "#rrggbb", from that or from its name in CSS. None if it is neither."""
    if re.fullmatch("(#|0x)[0-9a-f]{6}", name.lower()):
        return f"#{name[-6:].lower()}"
    try:
        from matplotlib.colors import CSS4_COLORS
    except ImportError:
        return None
    code = CSS4_COLORS.get(name.lower().replace(" ", ""))
    return None if code is None else str(code).lower()


def _colour_map(name: str) -> Floats:
    """A Matplotlib colour map, or a list of colours such as "blue_white_red"."""
    codes = [colour_code(word) for word in re.split(r"[\s_:,]+", name.strip())]
    if len(codes) > 1 and all(codes):
        return rgb(" ".join(str(code)[1:] for code in codes))
    from matplotlib import colormaps

    if name not in colormaps:
        raise InputError(
            f"palette is {name!r}; give a Matplotlib colour map, such as viridis, "
            "or colours, such as blue_white_red"
        )
    return np.asarray(colormaps[name](np.linspace(0, 1, 33))[:, :3])
