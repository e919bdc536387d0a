"""Equal-area projections of the unit sphere. Angles are in radians, and each map has area 4π."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Floats
from molpeel.maps.spherical import directions, longitude_latitude

Pair = tuple[Floats, Floats]

_ROOT_2 = np.sqrt(2)


@dataclass(frozen=True)
class Projection:
    forward: Callable[[Floats, Floats], Pair]  # longitude and latitude to x and y
    inverse: Callable[[Floats, Floats], Pair]  # and back; NaN off the map
    outlines: tuple[Floats, ...]  # closed curves, each (n, 2)

    @property
    def reach(self) -> Floats:
        """(2,) half the width and half the height."""
        return np.asarray(np.vstack(self.outlines).max(axis=0))


def _with_straight_parallels(
    curve: Callable[[Floats], tuple[Floats, Floats, Floats]],
) -> Projection:
    """`curve` takes a parameter from −π/2 to π/2 to a latitude, its y, and x per longitude."""
    latitudes, heights, scales = curve(np.linspace(-np.pi / 2, np.pi / 2, 8001))

    def forward(longitude: Floats, latitude: Floats) -> Pair:
        y = np.interp(latitude, latitudes, heights)
        return longitude * np.interp(y, heights, scales), y

    def inverse(x: Floats, y: Floats) -> Pair:
        longitude = x / np.maximum(np.interp(y, heights, scales), 1e-300)
        on_map = (np.abs(longitude) <= np.pi + 1e-9) & (np.abs(y) <= heights[-1])
        latitude = np.interp(y, heights, latitudes)
        return np.where(on_map, longitude, np.nan), np.where(on_map, latitude, np.nan)

    east = np.column_stack([np.pi * scales, heights])[::40]
    return Projection(forward, inverse, (np.vstack([east, -east, east[:1]]),))


def _equal_earth(latitude: Floats) -> tuple[Floats, Floats, Floats]:
    """The polynomial of Šavrič, Patterson and Jenny, as in PROJ."""
    height = [0.003796, 0, 0.000893, 0, 0, 0, -0.081106, 0, 1.340264, 0]
    angle = np.arcsin(np.sqrt(3) / 2 * np.sin(latitude))
    scale = 2 * np.cos(angle) / (np.sqrt(3) * np.polyval(np.polyder(height), angle))
    return latitude, np.polyval(height, angle), scale


def _mollweide(angle: Floats) -> tuple[Floats, Floats, Floats]:
    latitude = np.arcsin(np.clip((2 * angle + np.sin(2 * angle)) / np.pi, -1, 1))
    return latitude, _ROOT_2 * np.sin(angle), 2 * _ROOT_2 / np.pi * np.cos(angle)


def _sinusoidal(latitude: Floats) -> tuple[Floats, Floats, Floats]:
    return latitude, latitude, np.cos(latitude)


def _hemispheres() -> Projection:
    """Lambert's azimuthal projection: the front on the left, and the back on the right."""
    offset = _ROOT_2 + 0.05

    def forward(longitude: Floats, latitude: Floats) -> Pair:
        ahead, east, north = np.moveaxis(directions(longitude, latitude), -1, 0)
        side, scale = np.where(ahead >= 0, 1, -1), np.sqrt(2 / (1 + np.abs(ahead)))
        return side * (scale * east - offset), scale * north

    def inverse(x: Floats, y: Floats) -> Pair:
        side = np.where(x < 0, 1, -1)
        east = side * x + offset
        square = np.where(east**2 + y**2 <= 2 + 1e-9, east**2 + y**2, np.nan)
        scale = np.sqrt(1 - square / 4)
        return longitude_latitude(np.stack([side * (1 - square / 2), scale * east, scale * y], -1))

    turn = np.linspace(0, 2 * np.pi, 361)
    circle = _ROOT_2 * np.column_stack([np.cos(turn), np.sin(turn)])
    return Projection(forward, inverse, tuple(circle + np.array([x, 0]) for x in (-offset, offset)))


PROJECTIONS: dict[str, Callable[[], Projection]] = {
    "equal-earth": lambda: _with_straight_parallels(_equal_earth),
    "mollweide": lambda: _with_straight_parallels(_mollweide),
    "sinusoidal": lambda: _with_straight_parallels(_sinusoidal),
    "hemispheres": _hemispheres,
}
