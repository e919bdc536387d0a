"""How well the units fit: Lawrence and Colman's Sc, and the contact molecular surface."""

import math
from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms.united_radii import united_radii
from molpeel.interfaces.units import Units
from molpeel.kernels import interfaces as kernel
from molpeel.surfaces.dots import dots

# The measures are defined with these, whatever the probe and the radii of the rest.
_PROBE = 1.7  # Å
_DENSITY = 15.0  # dots per Å²
_RIM = 1.5  # Å
_DECAY = 0.5  # per Å²

_SAME_PLACE = 1.0  # Å; a surface made with other radii lies this near to the dots


@dataclass(frozen=True)
class _BuriedDots:
    points: Floats  # (n, 3)
    normals: Floats  # (n, 3)
    area: Floats  # (n,)
    atom: Ints  # (n,) rows
    unit: Ints  # (n,)
    inner: Bools  # (n,) away from the rim of the buried patch


class Fit:
    """Each unit's buried dots, scored against those of all the other units.

    complementarity: Sc. It is NaN unless two units have dots inside the rim.
    """

    def __init__(self, units: Units) -> None:
        self._units = units
        radii = units.per_atom(united_radii(units.atoms[units.rows]))
        united = Units(units.atoms, units.rows_of, radii)
        sides = [_buried_dots(united, unit) for unit in range(len(units))]
        buried = self._dots = _BuriedDots(*map(np.concatenate, zip(*sides, strict=True)))

        everywhere = np.ones(len(buried.area), bool)
        facing, distance = np.full(len(everywhere), -1), np.full(len(everywhere), math.inf)
        _pair_up(buried, everywhere, everywhere, facing, distance)
        closeness, self._scores = _scores(buried, facing, distance)
        self._contact = buried.area * closeness

        # Without the rim, only the dots that faced it need another partner.
        _pair_up(buried, buried.inner & ~buried.inner[facing], buried.inner, facing, distance)
        scores, unit = _scores(buried, facing, distance)[1][buried.inner], buried.unit[buried.inner]
        medians = [np.median(scores[unit == each]) for each in np.unique(unit)]
        self.complementarity = float(np.mean(medians)) if len(medians) > 1 else math.nan

    def buried_points(self) -> tuple[Floats, Ints]:
        """Points spread evenly over the buried surfaces, and each one's unit."""
        return self._dots.points, self._dots.unit

    def unit_contact_surface(self) -> Floats:
        return np.bincount(self._dots.unit, self._contact, len(self._units)).astype(np.float64)

    def atom_contact_surface(self) -> Floats:
        count = len(self._units.atoms)
        return np.bincount(self._dots.atom, self._contact, count).astype(np.float64)

    def at(self, points: Floats, units: Ints) -> Floats:
        """The score of the buried dot at each point of a unit's surface; 0 where none is."""
        scores = np.zeros(len(points))
        for unit in np.unique(units):
            own, asked = self._dots.unit == unit, units == unit
            nearest, _ = kernel.nearest_dots(self._dots.points[own], points[asked], _SAME_PLACE)
            scores[asked] = np.append(self._scores[own], 0.0)[nearest]
        return scores


def _buried_dots(units: Units, unit: int) -> tuple[Floats, Floats, Floats, Ints, Ints, Bools]:
    # A buried dot is within a probe's width of another unit. Those that mark the rim lie beyond.
    surface = units.surface_near_others(unit, _PROBE, 2 * _PROBE + _RIM)
    if surface is None:
        none = np.empty(0, int)
        return np.empty((0, 3)), np.empty((0, 3)), np.empty(0), none, none, np.empty(0, bool)
    found = dots(surface, _DENSITY)
    buried = units.gaps(found.points + _PROBE * found.normals, unit, _PROBE) < _PROBE
    points, normals = (each.compress(buried, axis=0) for each in (found.points, found.normals))
    inner = kernel.nearest_dots(found.points.compress(~buried, axis=0), points, _RIM)[0] < 0
    atom = units.members(unit)[found.atom[buried]]
    return points, normals, found.area[buried], atom, np.full(len(atom), unit), inner


def _pair_up(
    buried: _BuriedDots, asked: Bools, among: Bools, facing: Ints, distance: Floats
) -> None:
    """Enter, for each dot `asked`, the nearest of another unit `among` some, and its distance."""
    for unit in np.flatnonzero(np.bincount(buried.unit[asked])):
        own = np.flatnonzero(asked & (buried.unit == unit))
        others = np.flatnonzero(among & (buried.unit != unit))
        theirs, ours = (buried.points.take(rows, axis=0) for rows in (others, own))
        nearest, distance[own] = kernel.nearest_dots(theirs, ours, math.inf)
        facing[own] = np.append(others, -1)[nearest]


def _scores(buried: _BuriedDots, facing: Ints, distance: Floats) -> tuple[Floats, Floats]:
    """For each dot and the one that it faces: exp(−w d²), and −(n·n′) times it."""
    closeness, opposite = np.exp(-_DECAY * distance**2), buried.normals.take(facing, axis=0)
    return closeness, -np.einsum("ij,ij->i", buried.normals, opposite) * closeness
