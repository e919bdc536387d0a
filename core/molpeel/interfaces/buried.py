"""The accessible area that the units take from each other."""

import numpy as np

from molpeel.arrays import Bools, Floats
from molpeel.interfaces.nearest import Nearest
from molpeel.interfaces.units import Units
from molpeel.kernels import surface as kernel

_ROUNDING = 1e-9  # Å², in the difference of two exact areas
_APOLAR, _HYDROGEN = ("C", "S", "Se", "SE", ""), ("H", "D")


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
    """The members' `areas`, with 0 for carbon, sulfur, selenium and their hydrogens."""
    elements = units.atoms.element[units.rows]
    hydrogen = np.isin(elements, _HYDROGEN)
    if hydrogen.any() and not hydrogen.all():
        bonded, _ = Nearest(units.xyz[~hydrogen]).find(units.xyz[hydrogen])
        elements[hydrogen] = elements[~hydrogen][bonded]
    return np.where(np.isin(elements, _APOLAR + _HYDROGEN), 0, areas)
