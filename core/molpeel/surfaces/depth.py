"""How deep atoms lie under the outer surface."""

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.surfaces.exact import Surface, surface
from molpeel.surfaces.solvent import Solvent


def depth(atoms: Atoms, probe: float = 1.4) -> Floats:
    """The exact distance from each atom's centre to the outer excluded surface.

    The walls of closed cavities do not count. An exposed atom's depth is its radius.

    Parameters
    ----------
    atoms : Atoms
        The molecule.
    probe : float
        The radius of the solvent probe, in Å.

    Returns
    -------
    (n,) array
        In Å. It is 0 for an atom with no radius that lies in the solvent.

    References
    ----------
    Chakravarty and Varadarajan, Structure 7, 723 (1999).
    """
    return depth_under(surface(atoms, probe, cavities=False))


def depth_under(found: Surface) -> Floats:
    """(n,) for the atoms of a whole surface. A periodic one has no outside, and gives NaN."""
    if found.periodic:
        return np.full(len(found.atoms), np.nan)
    if found.includes_cavities:
        return depth(found.atoms, found.probe)
    return np.asarray(np.maximum(Solvent(found).nearest(found.atoms.xyz).distance, 0))


def residue_depth(atoms: Atoms, depths: Floats) -> Floats:
    """(residues,) the mean of the depths of each one's atoms."""
    return np.asarray(atoms.sum_by_residue(depths) / np.bincount(atoms.residue_index))
