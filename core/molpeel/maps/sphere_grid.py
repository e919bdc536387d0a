"""Values over the whole sphere, on a grid of latitudes and longitudes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from molpeel.arrays import Floats
from molpeel.colours.colouring import Colouring
from molpeel.errors import InputError
from molpeel.maps.spherical import directions, longitude_latitude

if TYPE_CHECKING:
    from molpeel.maps.globe import SphereMap

_ROWS = 180
_STEP = np.pi / _ROWS


def _axes() -> tuple[Floats, Floats]:
    steps = np.linspace(0, 2 * np.pi, 2 * _ROWS, endpoint=False)
    return steps, steps[:_ROWS] + (_STEP - np.pi) / 2


@dataclass(frozen=True)
class SphereGrid:
    values: Floats  # (latitudes, longitudes); NaN where unknown

    @staticmethod
    def of(globe: SphereMap, colouring: Colouring) -> SphereGrid:
        longitude, latitude = _axes()
        samples = globe.atlas.sample(directions(longitude, latitude[:, None]).reshape(-1, 3))
        values = samples.of(colouring)
        known = values[np.isfinite(values)]
        if not known.size or np.ptp(known) <= 1e-12 * np.abs(known).max():
            title = colouring.palette.title
            raise InputError(f"{title} does not vary over a surface; compare by something else")
        return SphereGrid(values.reshape(_ROWS, -1))

    def at(self, points: Floats) -> Floats:
        """The values at (..., 3) unit vectors, by bilinear interpolation."""
        from scipy.ndimage import map_coordinates

        longitude, latitude = longitude_latitude(points)
        place = (latitude + np.pi / 2) / _STEP - 0.5, longitude % (2 * np.pi) / _STEP
        return np.asarray(map_coordinates(self._wrapped, place, order=1, mode="nearest"))

    @cached_property
    def _wrapped(self) -> Floats:
        return np.hstack([self.values, self.values[:, :1]])

    def smoothed(self, width: float) -> SphereGrid:
        """The mean of the known values under a Gaussian whose σ is `width` radians."""
        if width < _STEP / 10:
            return self
        longitude, latitude = _axes()
        known = np.isfinite(self.values)
        layers = np.array([np.nan_to_num(self.values), known, np.ones(known.shape)])
        spectra = np.fft.rfft(layers * np.cos(latitude)[:, None])
        points = directions(longitude, latitude[:, None])
        sums = np.empty((3, *known.shape))
        # Along a parallel the kernel only shifts, so each row is a sum of circular convolutions.
        for row, own in enumerate(latitude):
            near = np.abs(latitude - own) < 4 * width
            kernel = np.fft.rfft(np.exp((points[near] @ points[row, 0] - 1) / width**2))
            sums[:, row] = np.fft.irfft((spectra[:, near] * kernel).sum(axis=1))
        total, weight, whole = sums
        return SphereGrid(
            np.where(weight > 0.25 * whole, total / np.maximum(weight, 1e-300), np.nan)
        )
