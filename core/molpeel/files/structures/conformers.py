"""Choosing one of each set of alternate conformers."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from molpeel.arrays import Bools, Floats, Texts
from molpeel.atoms import Atoms

_CLOSER_THAN_A_BOND = 0.9  # Å


def best_conformers(atoms: Atoms, conformer: Texts, occupancy: Floats) -> Bools:
    """(n,) the atoms to keep: in each residue, the conformer of highest mean occupancy.

    The first wins a tie. An atom that it lacks comes from the next best, unless that is
    another kind of residue.
    """
    keep = conformer == ""
    places: dict[object, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    columns = (
        np.arange(len(atoms)),
        conformer,
        atoms.chain,
        atoms.residue_number,
        atoms.insertion_code,
    )
    for row, label, *place in zip(*(column[~keep].tolist() for column in columns), strict=True):
        places[tuple(place)][label].append(row)
    lone = [rows for found in places.values() if len(found) == 1 for rows in found.values()]
    for conformers in places.values():
        ranked = _ranked(conformers.values(), occupancy)
        keep[ranked[0]] = True
        placed = set(atoms.name[ranked[0]].tolist())
        for rows in ranked[1:]:
            if atoms.residue_name[rows[0]] == atoms.residue_name[ranked[0][0]]:
                names = atoms.name[rows].tolist()
                keep[rows] = [name not in placed for name in names]
                placed.update(names)
    if len({conformer[rows[0]] for rows in lone}) > 1:
        keep[_displaced(atoms, conformer, occupancy, lone)] = False
    return np.asarray(keep)


def _displaced(
    atoms: Atoms, conformer: Texts, occupancy: Floats, residues: list[list[int]]
) -> list[int]:
    """Alternatives may be numbered as different residues. Only their overlap shows it."""
    from scipy.spatial import KDTree

    tree = KDTree(atoms.xyz)
    standing = np.zeros(len(atoms), bool)
    displaced = []
    for rows in _ranked(residues, occupancy):
        near = np.concatenate(tree.query_ball_point(atoms.xyz[rows], _CLOSER_THAN_A_BOND))
        if (standing[near] & (conformer[near] != conformer[rows[0]])).any():
            displaced += rows
        else:
            standing[rows] = True
    return displaced


def _ranked(groups: Iterable[list[int]], occupancy: Floats) -> list[list[int]]:
    return sorted(groups, key=lambda rows: -round(sum(occupancy[rows].tolist()) / len(rows), 6))
