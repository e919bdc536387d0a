"""Values together with the palette that shows them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from molpeel.arrays import Floats
from molpeel.colours.palette import DARK_TO_LIGHT, RED_WHITE_BLUE, Palette, ramp, rgb


@dataclass(frozen=True)
class Colouring:
    """A number for each point, and the palette that turns it into a colour.

    Attributes
    ----------
    values : (p,) array
        NaN where unknown. The palette's title gives their unit.
    palette : Palette
        The scale, or the categories.
    smooth : bool
        True of a field in space, which has no step where two atoms meet.
    """

    values: Floats
    palette: Palette
    smooth: bool = False

    @property
    def colours(self) -> Floats:
        """(p, 3) red, green and blue, from 0 to 1."""
        return self.palette(self.values)

    def rescaled(self, low: float | None, high: float | None, palette: str = "") -> Colouring:
        """With other ends or a Matplotlib colour map, where they are given."""
        old = self.palette
        low, high = old.stops[0] if low is None else low, old.stops[-1] if high is None else high
        return replace(self, palette=ramp(old.title, low, high, old.colours, palette))


def scaled_colouring(
    title: str,
    values: Floats,
    colours: str = "",
    ends: Sequence[float] = (),
    *,
    low: float | None = None,
    high: float | None = None,
    palette: str = "",
) -> Colouring:
    """A blend of hexadecimal `colours` between `ends`, unless the user chose others.

    By default the ends span all but the extreme 2% on each side, and values of both signs
    get red, white and blue about zero.
    """
    known = values[np.isfinite(values)]
    if not ends:
        least, most = np.percentile(known, (2, 98)) if known.size else (0, 1)
        if least == most and known.size:
            least, most = known.min(), known.max()
        if not colours and min(-least, most) > 1e-6 * (most - least):  # more than rounding
            most = max(-least, most)
            least, colours = -most, RED_WHITE_BLUE
        ends = (least, most) if least < most else (least - 1, most + 1)
    default = ramp(title, ends[0], ends[1], rgb(colours or DARK_TO_LIGHT))
    return Colouring(values, default).rescaled(low, high, palette)
