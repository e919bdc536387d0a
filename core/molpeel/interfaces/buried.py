"""The accessible area that the units take from each other."""

import numpy as np

from molpeel.arrays import Bools, Floats
from molpeel.fields.polarity import is_apolar
from molpeel.interfaces.units import Units
from molpeel.kernels import surface as kernel

_ROUNDING = 1e-9  # Å², in the difference of two exact areas


def buried_areas(units: Units, touching: Bools, probe: float) -> Floats:
    """For each member, its accessible area in its own unit less that in the complex.

    Only the `touching` members can lose area, and only their neighbours bear on how much.
    """
    lost = np.zeros(len(units.rows))
    if touching.any():
        needed = np.flatnonzero(kernel.overlapping(units.xyz, units.radii, probe, touching))
        for own in np.split(needed, np.flatnonzero(np.diff(units.unit[needed])) + 1):
            lost[own] = kernel.sasa(units.xyz[own], units.radii[own], probe)
        lost[needed] -= kernel.sasa(units.xyz[needed], units.radii[needed], probe)
    return np.where(touching & (lost > _ROUNDING), lost, 0)


def polar_areas(units: Units, areas: Floats) -> Floats:
    """The members' `areas`, with 0 for apolar atoms and for spheres of no known element."""
    elements = units.atoms.element[units.rows]
    return np.where(is_apolar(np.where(elements == "", "C", elements), units.xyz), 0, areas)
