"""Choosing one of each set of alternate conformers."""

from collections import defaultdict

import numpy as np

from molpeel.arrays import Bools, Floats, Texts
from molpeel.atoms import Atoms


def best_conformers(atoms: Atoms, conformer: Texts, occupancy: Floats) -> Bools:
    """(n,) the atoms to keep: in each residue, the conformer of highest mean occupancy.

    The first wins a tie. An atom that it lacks comes from the next best, unless that is
    another kind of residue.
    """
    keep = conformer == ""
    places: dict[object, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row in np.flatnonzero(~keep).tolist():
        place = atoms.chain[row], atoms.residue_number[row], atoms.insertion_code[row]
        places[place][conformer[row]].append(row)
    for conformers in places.values():
        ranked = sorted(conformers.values(), key=lambda rows: -round(occupancy[rows].mean(), 6))
        keep[ranked[0]] = True
        placed = set(atoms.name[ranked[0]])
        for row in (row for rows in ranked[1:] for row in rows):
            same_residue = atoms.residue_name[row] == atoms.residue_name[ranked[0][0]]
            if same_residue and atoms.name[row] not in placed:
                keep[row] = True
                placed.add(atoms.name[row])
    return np.asarray(keep)
