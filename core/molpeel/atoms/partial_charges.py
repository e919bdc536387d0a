"""Charges for atoms that came without any."""

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms.atom_types import AtomTypes
from molpeel.atoms.covalent import NO_ATOM
from molpeel.atoms.properties import has_partial_charge
from molpeel.atoms.valence import State

# Electronegativity is a + b q + c q², for tetrahedral, planar and linear atoms in turn.
# Gasteiger and Marsili, Tetrahedron 36, 3219 (1980).
_ELECTRONEGATIVITY = {
    "C": ((7.98, 9.18, 1.88), (8.79, 9.32, 1.51), (10.39, 9.45, 0.73)),
    "N": ((11.54, 10.82, 1.36), (12.87, 11.15, 0.85), (15.68, 11.70, -0.27)),
    "O": ((14.18, 12.92, 1.39), (17.07, 13.79, 0.47)),
    "F": ((14.66, 13.85, 2.31),),
    "Cl": ((11.00, 9.69, 1.35),),
    "Br": ((10.08, 8.47, 1.16),),
    "I": ((9.90, 7.96, 0.96),),
    "S": ((10.14, 9.13, 1.38),),
    "P": ((8.90, 8.24, 0.96),),
}
_OF_HYDROGEN, _OF_PROTON = (7.17, 6.24, -0.56), 20.02
_ROUNDS = 6


def best_charges(types: AtomTypes) -> Floats:
    """(n,) in e: a residue's own partial charges, or else formal ones, or a ligand's Gasteiger's.

    A hydrogen's share of the last two is on the atom that bears it.
    """
    atoms = types.atoms
    return np.where(has_partial_charge(atoms), np.nan_to_num(atoms.charge), _polarised(types))


def _polarised(types: AtomTypes) -> Floats:
    """The formal charges, after electrons have flowed along the bonds outside standard residues."""
    total = types.charge.copy()
    rows = np.flatnonzero(~types.standard & np.isin(types.atoms.element, list(_ELECTRONEGATIVITY)))
    if not len(rows):
        return total
    shapes = (types.has(State.PLANAR) + 2 * types.has(State.TRIPLE))[rows].tolist()
    choices = [_ELECTRONEGATIVITY[element] for element in types.atoms.element[rows].tolist()]
    terms = np.array([each[min(k, len(each) - 1)] for each, k in zip(choices, shapes, strict=True)])
    of_cation = terms.sum(axis=1)
    place = np.full(len(total) + 1, NO_ATOM)
    place[rows] = np.arange(len(rows))
    bonded, count = place[types.neighbours[rows]], types.hydrogens[rows]
    charge, on_hydrogen = total[rows], np.zeros(len(rows))
    for damping in 0.5 ** np.arange(1, _ROUNDS + 1):
        pull = np.polynomial.polynomial.polyval(charge, terms.T, tensor=False)
        excess = np.where(bonded == NO_ATOM, 0, pull[bonded] - pull[:, None])
        to_others = excess / np.where(excess > 0, of_cation[:, None], of_cation[bonded])
        excess = np.polynomial.polynomial.polyval(on_hydrogen, _OF_HYDROGEN) - pull
        to_hydrogen = excess / np.where(excess > 0, of_cation, _OF_PROTON)
        charge = charge + damping * (to_others.sum(axis=1) + count * to_hydrogen)
        on_hydrogen -= damping * to_hydrogen
    total[rows] = charge + count * on_hydrogen
    return total
