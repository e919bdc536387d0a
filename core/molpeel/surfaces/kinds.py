"""The three surfaces of a set of atoms, each as the excluded surface of some spheres."""

import numpy as np
from numpy.typing import ArrayLike

from molpeel.atoms import Atoms
from molpeel.errors import not_negative, one_of
from molpeel.surfaces.exact import Surface, check_atoms, surface

KINDS = ("excluded", "accessible", "vdw")


def surface_of_kind(
    atoms: Atoms, kind: str, probe: float, cavities: bool = True, only: ArrayLike | None = None
) -> Surface:
    """The accessible surface is the van der Waals surface of atoms expanded by the probe."""
    check_atoms(atoms)
    probe = not_negative("probe", probe)
    if one_of("kind", kind, KINDS) == "accessible":
        atoms = atoms.replace(radii=np.where(atoms.radii > 0, atoms.radii + probe, 0))
    return surface(atoms, probe if kind == "excluded" else 0.0, cavities=cavities, only=only)
