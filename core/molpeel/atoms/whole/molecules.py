"""Molecules, found from distances in a periodic box, and made whole again in any frame."""

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.residues import POLYMER, residue_runs
from molpeel.atoms.whole.forest import Forest
from molpeel.atoms.whole.images import periodic_pairs, shortening_shifts

# Å. They allow for thermal motion, and stop short of hydrogen bonds and of an ion's ligands.
LONGEST_BOND = 2.3
_LONGEST_BOND_TO_HYDROGEN = 1.45
_LONGEST_BOND_BETWEEN_RESIDUES = 1.9
_FARTHEST_NEXT_BEAD = 10.0  # Å, along a polymer that has no bonds: Cα atoms, or beads
_MOST_BEADS_IN_A_RESIDUE = 50


class Molecules:
    """The molecules of atoms that have a box, however the box splits them.

    of_atom (n,): each atom's molecule. heavy (n,): neither a hydrogen nor a water's extra site.
    endless: whether a molecule is bonded to its own image. Such a one is left as it lies.
    """

    def __init__(self, atoms: Atoms) -> None:
        assert atoms.box is not None
        xyz, box = atoms.xyz, atoms.box
        self.heavy = _is_heavy(atoms)
        a, b, shifts = _bonds(atoms, box, self.heavy)
        followers = _unbonded_followers(atoms, box, np.append(a, b))
        self._forest = Forest(len(atoms), np.append(a, followers - 1), np.append(b, followers))
        self.of_atom = self._forest.tree
        self._stays = np.zeros(len(atoms), bool)
        moves = self.joining_shifts(xyz, box)
        still_split = (moves[b] - moves[a] != shifts).any(axis=1)
        self._stays = np.isin(self.of_atom, self.of_atom[a[still_split]])
        self.endless = bool(still_split.any())

    def joining_shifts(self, xyz: Floats, box: Floats) -> Ints:
        """(n, 3) the shifts that make each molecule whole around its first atom."""
        steps = shortening_shifts(xyz - xyz.take(self._forest.parent, axis=0), box)
        steps[self._stays] = 0
        return self._forest.sums_from_roots(steps) if steps.any() else steps


def _is_heavy(atoms: Atoms) -> Bools:
    """Elements may still be unknown. Mercury taken for a hydrogen merely joins by contact."""
    names = np.char.lstrip(atoms.name, "0123456789")
    light = (names.astype("U1") == "H") | np.isin(names.astype("U2"), ["MW", "LP", "EP"])
    return np.asarray(~np.where(atoms.element == "", light, atoms.element == "H"))


def _bonds(atoms: Atoms, box: Floats, heavy: Bools) -> tuple[Ints, Ints, Ints]:
    """Bonds within a residue or to the next. Other links, such as S–S, hold as contacts do."""
    a, b, shifts = periodic_pairs(atoms.xyz, box, LONGEST_BOND)
    length = np.linalg.norm(atoms.xyz[b] + shifts @ box - atoms.xyz[a], axis=1)
    residue = residue_runs(atoms)
    apart, both_heavy = residue[b] - residue[a], heavy[a] & heavy[b]
    is_ion = np.bincount(residue)[residue] == 1
    within = (apart == 0) & (both_heavy | (length < _LONGEST_BOND_TO_HYDROGEN))
    between = (apart == 1) & both_heavy & (length < _LONGEST_BOND_BETWEEN_RESIDUES)
    bonded = within | (between & ~is_ion[a] & ~is_ion[b])
    return a[bonded], b[bonded], shifts[bonded]


def _unbonded_followers(atoms: Atoms, box: Floats, bonded: Ints) -> Ints:
    """The rows that belong with the row before them, where there are beads or atoms are missing."""
    residue = residue_runs(atoms)
    lone = np.bincount(bonded, minlength=len(atoms)) == 0
    bead = lone & (np.bincount(residue)[residue] <= _MOST_BEADS_IN_A_RESIDUE)
    has_link = np.bincount(residue, np.isin(atoms.name, ["N", "P", "O5'"]))[residue] > 0
    polymer = np.isin(atoms.residue_name, list(POLYMER))
    steps = np.diff(atoms.xyz, axis=0)
    near = np.linalg.norm(steps + shortening_shifts(steps, box) @ box, axis=1) < _FARTHEST_NEXT_BEAD
    in_residue = bead[1:] & (residue[1:] == residue[:-1])
    in_chain = (lone | ~has_link)[1:] & polymer[1:] & polymer[:-1] & near
    return np.flatnonzero(in_residue | in_chain) + 1
