"""Donors, acceptors and charged groups, for proteins, nucleic acids and ligands."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.covalent import (
    NO_ATOM,
    bonded_neighbours,
    hydrogen_parents,
    is_metal,
    sum_over_neighbours,
)
from molpeel.atoms.properties import formal_charges
from molpeel.atoms.valence import State, is_standard, states

_VALENCE = {"C": 4, "N": 3, "O": 2, "S": 2}
_DOUBLE_BONDS_OF_ACID = {"C": 1, "P": 1, "As": 1, "S": 2}
_IMIDAZOLIUM = ("HIP", "HSP", "HISH")
LONGEST_TO_METAL = 2.7  # Å from a metal to an N, O or S that it binds


@dataclass(frozen=True)
class AtomTypes:
    """The chemistry of each atom at pH 7. Hydrogens need not be among the atoms."""

    atoms: Atoms
    standard: Bools  # (n,) typed by name, not by geometry
    neighbours: Ints  # (n, 4) bonded heavy atoms, then NO_ATOM
    parent: Ints  # (n,) the atom that a hydrogen is on, or NO_ATOM
    state: Ints  # (n,) State
    degree: Ints  # (n,) how many heavy atoms it is bonded to
    hydrogens: Ints  # (n,) how many it bears, present or not
    charge: Floats  # (n,) in e; a group's formal charge is shared among its N or O
    donor: Bools  # (n,)
    acceptor: Bools  # (n,)
    on_metal: Bools  # (n,) an N, O or S that binds one

    def has(self, state: State) -> Bools:
        return np.asarray(self.state & int(state) > 0)

    def around(self, values: Any) -> Any:
        """(n,) the sum of one value per atom over each atom's bonded heavy atoms."""
        return sum_over_neighbours(self.neighbours, values)


def atom_types(atoms: Atoms) -> AtomTypes:
    """Types from names in standard residues, and from bond lengths, angles and rings elsewhere.

    Acids are taken as ionised and amines as protonated, unless hydrogens that are present say no.
    """
    standard = is_standard(atoms)
    neighbours, parent = bonded_neighbours(atoms, standard), hydrogen_parents(atoms)
    degree = (neighbours != NO_ATOM).sum(axis=1)
    nitrogen, oxygen, sulfur = (atoms.element == element for element in "NOS")
    state = states(atoms, neighbours, standard)
    state[_free_amino_ends(atoms, neighbours, standard)] = State.PROTONATED

    def has(flag: State) -> Bools:
        return np.asarray(state & int(flag) > 0)

    valence = np.array([_VALENCE.get(element, 0) for element in atoms.element.tolist()], np.int64)
    implied = valence - degree - has(State.DOUBLE) - 2 * has(State.TRIPLE) + has(State.PROTONATED)
    present = np.bincount(parent[parent != NO_ATOM], minlength=len(atoms))
    # Files often lack the hydrogens of hydroxyls and of histidine, even if they have the rest.
    tautomer = has(State.TAUTOMER)
    settled = tautomer & _in_residue_with(atoms, tautomer & (present > 0))
    settled |= nitrogen & ~standard & _in_residue_with(atoms, present > 0)
    hydrogens = np.where(settled, present, np.maximum(implied, present))
    on_metal = _on_metal(atoms, nitrogen | oxygen | sulfur)
    hydrogens[on_metal & nitrogen & has(State.AROMATIC)] = 0

    bonds = degree + hydrogens
    has_lone_pair = (bonds < 3) | ((bonds == 3) & ~has(State.PLANAR)) | (tautomer & ~settled)
    charge = _acid_charges(atoms, neighbours, (oxygen & (bonds == 1)))
    charge[nitrogen & (bonds == 4)] = 1
    charge[sulfur & standard & (bonds == 1)] = -1
    charge += _amidine_charges(atoms, neighbours, state, nitrogen & (bonds == 3))
    ring_with_both = (tautomer & settled) | np.isin(atoms.residue_name, _IMIDAZOLIUM)
    ring_with_both &= nitrogen & has(State.AROMATIC)
    charge[ring_with_both & ~_in_residue_with(atoms, ring_with_both & (hydrogens == 0))] = 0.5
    alone = np.flatnonzero(np.bincount(atoms.residue_index)[atoms.residue_index] == 1)
    if len(ions := alone[~standard[alone]]):
        charge[ions] += formal_charges(atoms[ions])
    return AtomTypes(
        atoms,
        standard,
        neighbours,
        parent,
        state,
        degree,
        hydrogens,
        charge,
        donor=(nitrogen | oxygen | sulfur) & (hydrogens > 0),
        acceptor=oxygen | (sulfur & (degree < 3)) | (nitrogen & has_lone_pair & ~on_metal),
        on_metal=on_metal,
    )


def _in_residue_with(atoms: Atoms, chosen: Bools) -> Bools:
    return np.asarray(atoms.sum_by_residue(chosen)[atoms.residue_index] > 0)


def _free_amino_ends(atoms: Atoms, neighbours: Ints, standard: Bools) -> Ints:
    """The first backbone nitrogen of each chain, if no cap is on it. Those after a gap are not."""
    rows = np.flatnonzero((atoms.name == "N") & (atoms.element == "N"))
    chain, number = atoms.chain[rows], atoms.residue_number[rows]
    starts = np.ones(len(rows), bool)
    starts[1:] = (chain[1:] != chain[:-1]) | (number[1:] < number[:-1])
    rows = rows[starts & standard[rows]]
    bonded = neighbours[rows]
    outside = (bonded != NO_ATOM) & (atoms.residue_index[bonded] != atoms.residue_index[rows, None])
    return np.asarray(rows[~outside.any(axis=1) & (bonded[:, 0] != NO_ATOM)])


def _on_metal(atoms: Atoms, candidates: Bools) -> Bools:
    from scipy.spatial import KDTree

    bound = np.zeros(len(atoms), bool)
    if (metals := is_metal(atoms)).any():
        distance, _ = KDTree(atoms.xyz[metals]).query(atoms.xyz[candidates])
        bound[candidates] = distance < LONGEST_TO_METAL
    return bound


def _acid_charges(atoms: Atoms, neighbours: Ints, bare: Bools) -> Floats:
    """Carboxylates, phosphates and sulfates. `bare` oxygens have one bond and no hydrogen."""
    charge = np.zeros(len(atoms))
    oxygens = np.flatnonzero(bare & (neighbours[:, 0] != NO_ATOM))
    centre = neighbours[oxygens, 0]
    count = np.bincount(centre)[centre]
    double_bonds = [_DOUBLE_BONDS_OF_ACID.get(each, 4) for each in atoms.element[centre].tolist()]
    charge[oxygens] = -np.maximum(count - double_bonds, 0) / count
    return charge


def _amidine_charges(atoms: Atoms, neighbours: Ints, state: Ints, saturated: Bools) -> Floats:
    """Guanidinium and amidinium groups. `saturated` nitrogens have three bonds, to any atoms."""
    nitrogens = sum_over_neighbours(neighbours, saturated)
    hetero = sum_over_neighbours(neighbours, atoms.element != "C")
    trigonal = (atoms.element == "C") & (state == State.PLANAR | State.DOUBLE)
    is_centre = trigonal & (nitrogens > 1) & (nitrogens == hetero)
    shares = np.where(is_centre, 1 / np.maximum(nitrogens, 1), 0)
    return np.where(saturated, sum_over_neighbours(neighbours, shares), 0)
