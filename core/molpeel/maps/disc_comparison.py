"""Two discs turned onto each other, as like sites or as two sides that bind."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.colours.colouring import Colouring
from molpeel.errors import InputError, not_negative, of_type
from molpeel.maps.comparison import correlations, difference_colouring
from molpeel.maps.disc import DiscMap

_USUAL = ("shape-index", "coulomb", "lipophilicity", "hydrogen-bond")
# What a partner has where a site has each of these, with the sign reversed.
_OPPOSITES = {name: name for name in ("shape-index", "coulomb", "charge", "apbs", "hydrogen-bond")}
_OPPOSITES |= {"k1": "k2", "k2": "k1"}
_CELL = 0.4  # Å
_SAMPLES = 600


@dataclass(frozen=True, eq=False)
class DiscComparison:
    """How well two discs match, as `DiscMap.compare` returns it.

    Attributes
    ----------
    correlation : float
        Pearson's, of the smoothed values at the best angle; for several colourings, their mean.
    angle : float
        By which the other disc is turned anticlockwise, in degrees. If it is mirrored, its x is
        reversed first.
    correlations : dict
        That of each colouring at this angle.
    difference : Colouring
        This disc's values less the other's, for the first colouring. With `mirror`, the other's
        shape, charge or bonding counts with its sign reversed.
    """

    correlation: float
    angle: float
    correlations: dict[str, float]
    difference: Colouring = field(repr=False)


class _Image:
    """A disc's values, blurred, to be read at any place."""

    def __init__(self, disc: DiscMap, colouring: Colouring, smoothing: float) -> None:
        from scipy.ndimage import gaussian_filter

        if colouring.palette.names:
            raise InputError("categories cannot be compared; colour by a number, such as charge")
        self._radius = disc.radius
        values = disc.grid(colouring, max(round(2 * disc.radius / _CELL), 8)).values
        self._cell = 2 * disc.radius / len(values)
        layers = np.pad([np.nan_to_num(values), np.isfinite(values)], ((0, 0), (2, 2), (2, 2)))
        width = max(smoothing / self._cell, 0.5)
        total, weight = gaussian_filter(layers, (0, width, width), mode="constant")
        self._values = np.where(weight > 0.01, total / np.maximum(weight, 0.01), np.nan)

    def at(self, places: Any) -> Floats:
        """The values at places given as x + iy; NaN off the disc."""
        from scipy.ndimage import map_coordinates

        cells = np.array([-places.imag, places.real]) / self._cell + (len(self._values) - 1) / 2
        values = map_coordinates(self._values, cells, order=1, cval=np.nan)
        return np.where(np.abs(places) <= self._radius * (1 + 1e-9), values, np.nan)


def compare_discs(
    first: DiscMap, second: DiscMap, colour: Any, mirror: bool, smoothing: float
) -> DiscComparison:
    of_type(second, DiscMap, "another DiscMap")
    smoothing = not_negative("smoothing", smoothing)
    turns = np.exp(1j * np.radians(np.arange(360)))[:, None]
    # A sunflower's seeds cover the smaller disc evenly.
    seeds = np.arange(_SAMPLES) + 0.5
    places = np.sqrt(seeds / _SAMPLES) * np.exp(1j * np.pi * (3 - 5**0.5) * seeds)
    places *= min(first.radius, second.radius)

    def on_second(on_first: Any, turn: Any) -> Any:
        return -np.conj(on_first / turn) if mirror else on_first / turn

    pairs = {
        each if isinstance(each, str) else "values": _colourings(first, second, each, mirror)
        for each in (_USUAL if colour is None else [colour])
    }
    images, scores = {}, {}
    for name, (own, theirs) in pairs.items():
        fixed, moving = images[name] = (
            _Image(first, own, smoothing),
            _Image(second, theirs, smoothing),
        )
        scores[name] = correlations(fixed.at(places), moving.at(on_second(places, turns)))
    mean = np.mean(list(scores.values()), axis=0)
    best = int(mean.argmax())

    name = next(iter(pairs))
    (own, _), (fixed, moving), vertices = pairs[name], images[name], first.points @ [1, 1j]
    gap = fixed.at(vertices) - moving.at(on_second(vertices, turns[best]))
    each = {name: float(score[best]) for name, score in scores.items()}
    return DiscComparison(float(mean[best]), float(best), each, difference_colouring(own, gap))


def _colourings(
    first: DiscMap, second: DiscMap, colour: Any, mirror: bool
) -> tuple[Colouring, Colouring]:
    """Those of the two discs, so that a match is a positive correlation."""
    if mirror and isinstance(colour, str) and colour in _OPPOSITES:
        theirs = second.colouring(_OPPOSITES[colour])
        return first.colouring(colour), Colouring(-theirs.values, theirs.palette, theirs.smooth)
    own, other = colour if isinstance(colour, tuple) else (colour, colour)
    return first.colouring(own), second.colouring(other)
