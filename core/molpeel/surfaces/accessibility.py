"""Whether points can lie inside a free probe (Chan and Purisima 1998)."""

from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Bools, Ints, as_points
from molpeel.atoms import Atoms
from molpeel.errors import not_negative, positive
from molpeel.fields.grid import Grid
from molpeel.kernels import solvent as kernel
from molpeel.memory import check_memory
from molpeel.surfaces.exact import Surface, check_atoms, surface
from molpeel.surfaces.solvent import Solvent, bounds, expanded_radii


class Verdict(IntEnum):
    """What settled a point in the celestial-sphere test. A to D are the paper's criteria."""

    IN_ATOM = 0
    BEYOND_SHELL = 1  # a probe can be centred on it
    A = 2  # a probe fits on the side away from one atom
    B = 3  # two atoms occlude the whole sphere
    C = 4  # a circle crosses at most one other
    D_OPEN = 5  # a probe fits where two circles cross
    D_COVERED = 6  # no probe can touch the point


_OPEN = (Verdict.BEYOND_SHELL, Verdict.A, Verdict.C, Verdict.D_OPEN)


def accessible(atoms: Atoms, points: ArrayLike, probe: float = 1.4) -> Bools:
    """Whether each point can lie inside a probe that overlaps no atom.

    Parameters
    ----------
    atoms : Atoms
    points : (n, 3) array_like
        In Å.
    probe : float
        The probe's radius in Å.

    Returns
    -------
    (n,) bool array
        Right for every point more than 1e-6 Å from the excluded surface. Cavities are solvent.

    References
    ----------
    S. L. Chan and E. O. Purisima, J. Comput. Chem. 19, 1268 (1998).
    """
    points = as_points("points", points)
    found = verdicts(atoms, points, probe)
    solvent = np.isin(found, _OPEN)
    # In a small cavity every probe may hold the point strictly inside, so that none touches it.
    doubtful = found == Verdict.D_COVERED
    if doubtful.any():
        solvent[doubtful] = Solvent(surface(atoms, probe)).depth(points[doubtful], 0.01) <= 0
    return solvent


def verdicts(atoms: Atoms, points: ArrayLike, probe: float = 1.4) -> Ints:
    """(n,) the Verdict of the paper's own test, which misses small cavities."""
    check_atoms(atoms)
    probe = not_negative("probe", probe)
    radii = expanded_radii(atoms, probe)
    return kernel.verdicts(atoms.xyz, radii, probe, as_points("points", points))


def solvent_mask(
    atoms: Atoms, probe: float = 1.4, spacing: float = 0.6, *, cavities: bool = True
) -> Grid:
    """A grid around the atoms that is true in the solvent.

    Parameters
    ----------
    atoms : Atoms
    probe : float
        The probe's radius in Å.
    spacing : float
        The grid's step in Å. Its points lie at multiples of it.
    cavities : bool
        With False, cavities count as part of the molecule.

    Returns
    -------
    Grid
        Of bools, with at least a probe's diameter of solvent on every side.
    """
    return mask_of(surface(atoms, probe, cavities=cavities), spacing)


def mask_of(whole: Surface, spacing: float) -> Grid:
    """The solvent mask of a surface, with at least a probe's diameter of solvent on every side."""
    spacing = positive("spacing", spacing)
    low, high = bounds(whole.atoms)
    margin = 2 * whole.probe + spacing
    with np.errstate(over="ignore", invalid="ignore"):
        first = np.floor((low - margin) / spacing)
        counts = np.ceil((high + margin) / spacing) - first + 1
        check_memory(float(counts.prod()), "grid points", 8, "use a larger spacing")
    values = Solvent(whole).mask(first * spacing, spacing, tuple(map(int, counts)))
    return Grid(values, first * spacing, spacing * np.eye(3))
