"""The neighbours of the few atoms whose names leave a doubt."""

from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Bools, Floats, Ints, Texts
from molpeel.atoms.close_pairs import close_pairs, distances


@dataclass(frozen=True)
class Neighbours:
    """Searches that stay within a residue and its conformer."""

    xyz: Floats
    runs: Ints  # each atom's residue
    conformer: Texts

    def within_residue(self, asked: Bools, reach: float) -> tuple[Ints, Ints, Floats]:
        """An asked atom, an atom of its residue and conformer within reach, and their distance."""
        members = np.flatnonzero(np.bincount(self.runs, asked)[self.runs])
        first, second, distance = close_pairs(
            self.xyz[members], reach, np.flatnonzero(asked[members])
        )
        first, second = members[first], members[second]
        one, other = self.conformer[first], self.conformer[second]
        kept = (self.runs[first] == self.runs[second]) & (
            (one == other) | (one == "") | (other == "")
        )
        return first[kept], second[kept], distance[kept]

    def has_one(self, asked: Bools, reach: float) -> Bools:
        """(n,) whether each asked atom has an atom of its own residue within reach."""
        found = np.zeros(len(asked), bool)
        if asked.any():
            found[self.within_residue(asked, reach)[0]] = True
        return found

    def steps(self, rows: Ints) -> Floats:
        """From each of those rows to the row before it; infinite for the first of all."""
        return np.where(rows > 0, distances(self.xyz, rows, rows - 1), np.inf)
