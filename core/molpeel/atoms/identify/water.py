"""Water among atoms that have no residues, as in an XYZ file."""

import numpy as np

from molpeel.atoms.atoms import Atoms
from molpeel.atoms.close_pairs import close_pairs

_BOND_TO_HYDROGEN = 1.2  # Å
_COORDINATED = 2.3  # Å; water that is bound to a metal is part of the complex


def with_water_residues(atoms: Atoms) -> Atoms:
    """Each oxygen whose only bonds are to two hydrogens becomes a residue HOH with them."""
    hydrogen, oxygens = atoms.element == "H", np.flatnonzero(atoms.element == "O")
    if hydrogen.sum() < 2 or not len(oxygens):
        return atoms
    first, second, distance = close_pairs(atoms.xyz, _COORDINATED, oxygens)
    bond = hydrogen[second] & (distance < _BOND_TO_HYDROGEN)
    water = np.bincount(first[bond], minlength=len(atoms)) == 2
    water[first[~hydrogen[second] & (atoms.element[second] != "")]] = False
    molecule = np.where(water, np.cumsum(water), 0)
    molecule[second[bond]] = molecule[first[bond]]
    if not molecule.any() or molecule.all():
        return atoms
    return atoms.replace(
        residue_name=np.where(molecule, "HOH", atoms.residue_name),
        residue_number=atoms.residue_number + molecule,
    )
