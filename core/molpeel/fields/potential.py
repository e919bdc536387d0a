"""The Coulomb potential of a set of atoms."""

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.properties import charges
from molpeel.kernels.job import report

_COULOMB = 332.0637  # kcal Å / (mol e²)
_PAIRS_AT_ONCE = 200_000  # so that each block stays in the cache
PROBE_REACH = 1.4  # Å; a potential is read where a water's centre would be


def surface_potential(atoms: Atoms, points: Floats, normals: Floats) -> Floats:
    """(p,) the Coulomb potential where the centre of a water on each point would be."""
    return coulomb_potential(atoms, points + PROBE_REACH * normals)


def coulomb_potential(atoms: Atoms, points: Floats) -> Floats:
    """(p,) in kcal/(mol e), with the dielectric constant 4r. Distances count as at least 1 Å."""
    charge = charges(atoms)
    return coulomb_sum(atoms.xyz[charge != 0], charge[charge != 0], points)


def coulomb_sum(sources: Floats, charge: Floats, points: Floats) -> Floats:
    """The same, for (s,) charges in e at (s, 3) places."""
    from scipy.spatial.distance import cdist

    potential = np.zeros(len(points))
    step = max(1, _PAIRS_AT_ONCE // max(1, len(sources)))
    for start in range(0, len(points), step):
        report("potential", start / len(points))
        squares = np.maximum(cdist(points[start : start + step], sources, "sqeuclidean"), 1)
        potential[start : start + step] = np.einsum("ij,j", 1 / squares, charge)
    return potential * _COULOMB / 4
