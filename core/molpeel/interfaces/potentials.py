"""How well the units' electrostatic and lipophilic potentials match across the interface."""

from __future__ import annotations

import math
from typing import Protocol

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.partial_charges import best_charges
from molpeel.fields.grid import sample_grid
from molpeel.fields.lipophilicity import lipophilic_potential, log_p_shares
from molpeel.fields.potential import coulomb_sum
from molpeel.interfaces.units import Units
from molpeel.surfaces.dots import dots
from molpeel.surfaces.exact import surface

_MOST_POINTS = 2000  # on each side, where a potential is a sum over all the atoms
_DENSITY = 5.0  # dots per Å², where it is read from a grid
_FLAT = 1e-9  # the spread of a potential that is the same everywhere
_GRID_MARGIN = 2.0  # Å around the buried surface, for surfaces with other radii


class Potential(Protocol):
    sign: int  # +1 where like matches like, and −1 where opposites do
    most_points: float
    source: str  # in words, for results to state

    def __call__(self, sources: Bools, points: Floats) -> Floats:
        """(p,) the potential of some units. `sources` has one bool for each unit."""


class Match:
    """Each unit's own potential against that of all the others, over its buried surface.

    value: the mean of the sides' correlations, signed so that 1 is the best match.
    """

    def __init__(self, potential: Potential, points: Floats, unit: Ints, unit_count: int) -> None:
        self._potential, self._unit_count = potential, unit_count
        self.source = potential.source
        self._scale = np.full(unit_count, np.nan)
        correlations = []
        for side in np.unique(unit).tolist():
            sample = _thinned(np.flatnonzero(unit == side), potential.most_points)
            own, others = self._both(side, points[sample])
            if len(own) > 1 and min(own.std(), others.std()) > _FLAT:
                self._scale[side] = math.sqrt(np.mean(own**2) * np.mean(others**2))
                correlations.append(potential.sign * np.corrcoef(own, others)[0, 1])
        self.value = float(np.mean(correlations)) if len(correlations) > 1 else math.nan

    def at(self, points: Floats, unit: Ints) -> Floats:
        """The two potentials' signed product at points of these units, over their usual sizes."""
        found = np.full(len(points), np.nan)
        for side in np.intersect1d(unit, np.flatnonzero(np.isfinite(self._scale))).tolist():
            own, others = self._both(side, points[unit == side])
            found[unit == side] = self._potential.sign * own * others / self._scale[side]
        return found

    def _both(self, side: int, points: Floats) -> tuple[Floats, Floats]:
        is_own = np.arange(self._unit_count) == side
        return self._potential(is_own, points), self._potential(~is_own, points)


class Lipophilic:
    sign, most_points = 1, math.inf
    source = "Ghose's shares of log P"

    def __init__(self, units: Units) -> None:
        self._xyz, self._unit = units.xyz, units.unit
        self._shares = log_p_shares(units.types)[units.rows]

    def __call__(self, sources: Bools, points: Floats) -> Floats:
        chosen = sources[self._unit]
        return lipophilic_potential(self._xyz[chosen], self._shares[chosen], points)


class Coulomb:
    sign = -1
    most_points: float = _MOST_POINTS
    source = "Coulomb's law"

    def __init__(self, units: Units, atom_unit: Ints) -> None:
        charge = best_charges(units.types)
        rows = np.flatnonzero((charge != 0) & (atom_unit >= 0))
        self._xyz, self._charge, self._unit = units.atoms.xyz[rows], charge[rows], atom_unit[rows]

    def __call__(self, sources: Bools, points: Floats) -> Floats:
        chosen = sources[self._unit]
        return coulomb_sum(self._xyz[chosen], self._charge[chosen], points)


class PoissonBoltzmann:
    """APBS for each unit in turn, with the others present but uncharged, and with no salt."""

    sign, most_points = -1, math.inf

    def __init__(self, units: Units, atom_unit: Ints, around: Floats) -> None:
        from molpeel.fields.apbs import apbs_grid
        from molpeel.fields.force_field import charged_atoms

        atoms = charged_atoms(units.types, np.concatenate(list(units.rows_of.values())))
        self.source = f"APBS with {atoms.source}"
        corners = np.array([around.min(axis=0) - _GRID_MARGIN, around.max(axis=0) + _GRID_MARGIN])
        self._grids = {}
        for unit in range(len(units)):
            charge = np.where(atom_unit[atoms.row] == unit, atoms.charge, 0)
            if charge.any():
                self._grids[unit] = apbs_grid(atoms, charge, corners, salt=0.0)

    def __call__(self, sources: Bools, points: Floats) -> Floats:
        parts = [sample_grid(grid, points) for unit, grid in self._grids.items() if sources[unit]]
        return np.asarray(sum(parts, np.zeros(len(points))))


def buried_atoms_dots(units: Units, buried: Bools, probe: float) -> tuple[Floats, Ints]:
    """Dots on each unit's own surface, on the members that are `buried`, and each dot's unit.

    CPdock, which computes the published measure with DelPhi, compares the potentials there.
    """
    sides = np.unique(units.unit[buried])
    points = []
    for side in sides:
        own = units.unit == side
        part = surface(Atoms(units.xyz[own], units.radii[own]), probe, only=buried[own])
        points.append(dots(part, _DENSITY).points)
    return np.concatenate(points), sides.repeat([len(each) for each in points])


def _thinned(rows: Ints, most: float) -> Ints:
    """An even sample. Steps of the golden ratio fall in with no pattern that the dots have."""
    steps = np.arange(len(rows)) * 0.6180339887
    return np.asarray(rows[steps - np.floor(steps) < most / len(rows)])
