"""Covalent bonds, told from distances."""

from __future__ import annotations

from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms.atoms import Atoms

NO_ATOM = -1

# Covalent radii in Å (Cordero and others, 2008). Metals coordinate, and have no bonds here.
_RADII = {
    "B": 0.84, "C": 0.76, "N": 0.71, "O": 0.66, "F": 0.57, "Si": 1.11, "P": 1.07, "S": 1.05,
    "Cl": 1.02, "As": 1.19, "Se": 1.20, "Br": 1.20, "Te": 1.38, "I": 1.39,
}  # fmt: skip
_NOT_METALS = (*_RADII, "", "H", "He", "Ne", "Ar", "Kr", "Xe", "Rn", "X")

_SLACK = 0.4  # Å beyond the two radii
_LINK_SLACK = 0.25  # Å either way, for a ligand's bond to another residue
_LONGEST_TO_HYDROGEN = 1.5  # Å
_MOST_BONDS = 4
_BACKBONE_LINKS = (("C", "N"), ("O3'", "P"), ("O3*", "P"))


def is_metal(atoms: Atoms) -> Bools:
    return ~np.isin(atoms.element, _NOT_METALS)


def bonded_neighbours(atoms: Atoms, standard: Bools) -> Ints:
    """(n, 4) the rows of each heavy atom's bonded heavy atoms, nearest first, then NO_ATOM.

    Atoms of a poor model may overlap, so two `standard` residues bond only by their backbones or
    by a disulfide.
    """
    from scipy.spatial import KDTree

    radii = np.array([_RADII.get(element, 0.0) for element in atoms.element.tolist()])
    heavy = np.flatnonzero(radii)
    reach = 2 * radii.max(initial=0) + _SLACK
    tree = KDTree(atoms.xyz[heavy], balanced_tree=False)
    pairs = heavy[tree.query_pairs(reach, output_type="ndarray")]
    length = np.linalg.norm(atoms.xyz[pairs[:, 0]] - atoms.xyz[pairs[:, 1]], axis=1)
    stretch = length - radii[pairs].sum(axis=1)
    bonded = (stretch < _SLACK) & (length > 0)
    residue = atoms.residue_index[pairs]
    across = np.flatnonzero(bonded & (residue[:, 0] != residue[:, 1]))
    bonded[across] = _are_links(atoms, pairs[across], stretch[across], standard)
    return _table(len(atoms), pairs[bonded], length[bonded])


def hydrogen_parents(atoms: Atoms) -> Ints:
    """(n,) the row of the atom that each hydrogen is on; NO_ATOM for the other atoms."""
    from scipy.spatial import KDTree

    parent = np.full(len(atoms), NO_ATOM)
    hydrogens, heavy = np.flatnonzero(atoms.element == "H"), np.flatnonzero(atoms.element != "H")
    if len(hydrogens) and len(heavy):
        distance, nearest = KDTree(atoms.xyz[heavy]).query(atoms.xyz[hydrogens], [1, 2])
        choices = np.append(heavy, NO_ATOM)[nearest]
        # In a clash, the nearest atom may be another residue's.
        own = atoms.residue_index[choices] == atoms.residue_index[hydrogens, None]
        near = distance < _LONGEST_TO_HYDROGEN
        chosen = np.where(near[:, 1] & own[:, 1] & ~own[:, 0], choices[:, 1], choices[:, 0])
        parent[hydrogens] = np.where(near[:, 0], chosen, NO_ATOM)
    return parent


def sum_over_neighbours(neighbours: Ints, values: Any) -> Any:
    """For each row of `neighbours`, the sum of one value per atom. Bools are counted."""
    padded = np.append(values, 0)
    return sum(padded[column] for column in neighbours.T)


def _are_links(atoms: Atoms, pairs: Ints, stretch: Floats, standard: Bools) -> Bools:
    names, elements = atoms.name[pairs], atoms.element[pairs]
    linked = np.isin(elements, ("S", "Se")).all(axis=1)
    step = np.abs(np.diff(atoms.residue_index[pairs]).ravel())
    number_step = np.abs(np.diff(atoms.residue_number[pairs]).ravel())
    one_chain = atoms.chain[pairs[:, 0]] == atoms.chain[pairs[:, 1]]
    in_order = (step == 1) | (one_chain & (number_step <= 1))
    fits = np.abs(stretch) < _LINK_SLACK
    for link in _BACKBONE_LINKS:
        named = (names == link).all(axis=1) | (names == link[::-1]).all(axis=1)
        linked |= named & (in_order | (one_chain & fits))  # The latter closes a cyclic peptide.
    # Sugars, covalent inhibitors and the like are bound through N, O or S.
    donates = np.isin(elements, ("N", "O", "S"))
    accepts = np.isin(elements, ("B", "C", "P", "S"))
    likely = (donates & accepts[:, ::-1] & ~standard[pairs[:, ::-1]]).any(axis=1)
    isopeptide = (names == "NZ").any(axis=1) & (names == "C").any(axis=1)  # as of ubiquitin
    return np.asarray(linked | (fits & (likely | isopeptide)))


def _table(count: int, pairs: Ints, length: Floats) -> Ints:
    first, second = np.concatenate([pairs, pairs[:, ::-1]]).T
    order = np.lexsort((second, np.tile(length, 2), first))
    first, second = first[order], second[order]
    place = np.arange(len(first)) - np.searchsorted(first, first)
    kept = place < _MOST_BONDS
    table = np.full((count, _MOST_BONDS), NO_ATOM)
    table[first[kept], place[kept]] = second[kept]
    return table
