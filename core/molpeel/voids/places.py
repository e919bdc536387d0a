"""What a user points at: ligands, residues or points."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints, as_points
from molpeel.atoms import Atoms
from molpeel.atoms.residues import LONGEST_BOND, in_polymer, is_water
from molpeel.atoms.selection import select
from molpeel.errors import InputError
from molpeel.voids.balls import as_balls, nearest

_FARTHEST = 1e8  # Å


@dataclass(frozen=True)
class Place:
    points: Floats  # (k, 3)
    chosen: Bools  # (n,) the atoms at those points, where a selection gave them


def place_of(name: str, atoms: Atoms, given: Any) -> Place:
    """From a mask, a selection as text, other Atoms, a point or (k, 3) points."""
    none = np.zeros(len(atoms), bool)
    if isinstance(given, Atoms):
        is_among_them = nearest(atoms.xyz, as_balls(given.xyz, 0.0))[0] == 0
        return _checked(name, Place(given.xyz, is_among_them))
    if isinstance(given, str):
        given = select(atoms, given)
    try:
        array = np.asarray(given)
    except ValueError:
        raise InputError(f"{name} has rows of unequal length; give rows of x, y and z") from None
    # Three whole numbers are a point. Row numbers are told from it by their count.
    if array.dtype == bool or (array.dtype.kind in "iu" and array.ndim == 1 and len(array) != 3):
        chosen = mask_of(atoms, array)
        return _checked(name, Place(atoms.xyz[chosen], chosen))
    return _checked(name, Place(as_points(name, np.atleast_2d(array)), none))


def mask_of(atoms: Atoms, selection: Any) -> Bools:
    """(n,) from a mask, row numbers, a selection as text, or None for no atom."""
    if isinstance(selection, str):
        return select(atoms, selection)
    mask = np.zeros(len(atoms), bool)
    if selection is not None:
        mask[atoms.rows(selection)] = True
    return mask


def is_ligand(atoms: Atoms) -> Bools:
    """(n,) what is no part of a polymer, with ions, water and free amino acids.

    Where there is no polymer, as among bare spheres, the atoms are all the host but for water.
    """
    polymer = in_polymer(atoms, hetero=_stands_alone(atoms))
    return ~polymer if polymer.any() else is_water(atoms)


def guests_among(atoms: Atoms, chosen: Bools) -> Bools:
    """(n,) the chosen atoms that sit in a site and are not its wall.

    They are whole ligands, and whole chains if there are others, such as a bound peptide.
    """
    ligand = is_ligand(atoms)
    whole_residue = atoms.sum_by_residue(~chosen)[atoms.residue_index] == 0
    whole_chain = ~np.isin(atoms.chain, atoms.chain[~chosen & ~ligand])
    is_all = not (~chosen & ~ligand).any()
    return np.asarray(chosen & np.where(ligand, whole_residue, whole_chain & (not is_all)))


def residue_names(atoms: Atoms, rows: Ints | Bools) -> list[str]:
    """The residues of those atoms, named like "A:LYS48"."""
    return list(map(str, atoms.residue_labels[np.unique(atoms.residue_index[rows])]))


def without(atoms: Atoms, left_out: Bools) -> Atoms:
    """The atoms with no radius where they are left out, so that all keep their rows."""
    return atoms.replace(radii=np.where(left_out, 0.0, atoms.radii)) if left_out.any() else atoms


def _stands_alone(atoms: Atoms) -> Bools:
    """(n,) amino acids that have both ends of a backbone, the acid one whole, and no neighbour."""
    residue = atoms.residue_index
    acid_ends = np.unique(residue[atoms.name == "OXT"])
    amines = np.flatnonzero((atoms.name == "N") & np.isin(residue, acid_ends))
    gaps, _ = nearest(atoms.xyz[amines], as_balls(atoms.xyz[atoms.name == "C"], 0.0))
    return np.isin(residue, residue[amines[gaps > LONGEST_BOND]])


def _checked(name: str, place: Place) -> Place:
    if not len(place.points):
        raise InputError(f"{name} is empty; choose at least one atom, or give a point")
    if np.abs(place.points).max() > _FARTHEST:
        raise InputError(f"{name} has a coordinate past the limit of 1e8 Å; give a nearer point")
    return place
