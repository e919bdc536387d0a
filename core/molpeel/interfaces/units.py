"""The units of a complex: which atoms belong to each, and which of them lie near another."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.errors import InputError
from molpeel.interfaces.nearest import Nearest
from molpeel.surfaces.exact import Surface, surface

if TYPE_CHECKING:
    from molpeel.atoms.atom_types import AtomTypes


class Units:
    """Two or more sets of rows of `atoms`, by name.

    Their atoms that have a radius are the members, listed unit by unit in `rows` (of `atoms`),
    `unit`, `xyz` and `radii`. Values are kept per member, so that each of a large complex's many
    pairs takes room for its own atoms only.
    """

    def __init__(self, atoms: Atoms, rows: Mapping[str, Ints], radii: Floats | None = None) -> None:
        self.atoms = atoms
        self.rows_of = dict(rows)
        self.names = tuple(rows)
        radii = atoms.radii if radii is None else radii
        solid = [each[radii[each] > 0] for each in rows.values()]
        self.rows: Ints = np.concatenate(solid)
        self.unit: Ints = np.arange(len(solid), dtype=np.int32).repeat(
            [len(each) for each in solid]
        )
        self.xyz: Floats = atoms.xyz[self.rows]
        self.radii: Floats = radii[self.rows]

    def __len__(self) -> int:
        return len(self.names)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "nearest"}

    @property
    def types(self) -> AtomTypes:
        """The chemistry of all of `atoms`, so that a unit cut from a chain has no false ends."""
        from molpeel.atoms.atom_types import atom_types

        if not self._typed:
            self._typed.append(atom_types(self.atoms))
        return self._typed[0]

    @cached_property
    def _typed(self) -> list[AtomTypes]:
        """Empty until the types are needed. The pairs of a complex share it."""
        return []

    def moved(self, atoms: Atoms) -> Units:
        """The same units in another frame, with the same bonds."""
        units = Units(atoms, self.rows_of)
        units._typed = [replace(self.types, atoms=atoms)]
        return units

    def pair(self, first: int, second: int) -> Units:
        """Two of the units, without the rest."""
        names = self.names[first], self.names[second]
        pair = Units(self.atoms, {name: self.rows_of[name] for name in names})
        pair._typed = self._typed
        return pair

    def per_atom(self, values: Floats) -> Floats:
        """The members' values among all the atoms, the rest of which get 0."""
        spread = np.zeros(len(self.atoms))
        spread[self.rows] = values
        return spread

    def per_unit(self, values: Floats) -> Floats:
        """The sums of the members' values."""
        return np.bincount(self.unit, values, len(self)).astype(np.float64)

    def members(self, unit: int) -> Ints:
        """The rows of one unit's members."""
        return np.asarray(self.rows[self.unit == unit])

    @cached_property
    def nearest(self) -> Nearest:
        """The search among the members."""
        return Nearest(self.xyz, self.radii, self.unit)

    def gaps(self, points: Floats, unit: Ints | int, limit: float = math.inf) -> Floats:
        """From each point to the nearest atom's surface outside `unit`, but at most `limit`."""
        return self.nearest.find(points, unit, limit)[1]

    def near_others(self, gap: float) -> Bools:
        """Which members have their surface less than `gap` from that of an atom in another unit."""
        limit = gap + self.radii.max(initial=0)
        return self.nearest.find(self.xyz, self.unit, limit)[1] < gap + self.radii

    def near_pairs(self, candidates: Bools, gap: float) -> Iterator[tuple[int, int]]:
        """The pairs of units with two of the candidate members less than `gap` apart."""
        xyz, radii, unit = self.xyz[candidates], self.radii[candidates], self.unit[candidates]
        limit = gap + radii.max(initial=0)
        for first in np.unique(unit).tolist():
            own, later = unit == first, unit > first
            gaps = Nearest(xyz[own], radii[own]).find(xyz[later], limit=limit)[1]
            for second in np.unique(unit[later][gaps < gap + radii[later]]).tolist():
                yield first, second

    def surface_near_others(self, unit: int, probe: float, gap: float) -> Surface | None:
        """The part of a unit's own surface that may come within `gap` of another unit's atoms.

        Its atoms are the unit's members.
        """
        own = self.unit == unit
        # Every point of a face is within a quarter turn, on its probe, of where an atom touches.
        within = gap + math.sqrt(2) * probe + self.radii[own]
        near = self.gaps(self.xyz[own], unit, within.max(initial=0)) < within
        if not near.any():
            return None
        return surface(Atoms(self.xyz[own], self.radii[own]), probe, only=near)


def select_units(atoms: Atoms, selections: Mapping[str, Bools | Ints] | None = None) -> Units:
    """The units that `selections` name, or else the chains, checked."""
    if not selections:
        chains, first = np.unique(atoms.chain, return_index=True)
        if len(chains) < 2:
            raise InputError(
                "these atoms are one chain, and an interface needs two units or more; "
                "name the units, such as a ligand and its protein"
            )
        selections = {str(c) or "blank": atoms.chain == c for c in chains[np.argsort(first)]}
    if len(selections) < 2:
        raise InputError("an interface needs two units or more; give another unit")
    units = Units(atoms, unit_rows(atoms, selections))
    refuse_shared_atoms(units)
    return units


def unit_rows(atoms: Atoms, selections: Mapping[str, Bools | Ints]) -> dict[str, Ints]:
    rows = {name: atoms.rows(selection) for name, selection in selections.items()}
    for name, own in rows.items():
        if not len(own):
            raise InputError(f"unit {name!r} has no atoms; choose at least one")
    return rows


def join_units(parts: Sequence[Atoms] | Mapping[str, Atoms]) -> Units:
    """Units from separate sets of atoms. Without names, they go by chain or else by number."""
    try:
        sets = list(parts.values() if isinstance(parts, Mapping) else parts)
    except TypeError:
        sets = []
    if not sets or not all(isinstance(part, Atoms) for part in sets):
        raise InputError("the units are not sets of atoms; give a list of two or more Atoms")
    names = [str(name) for name in parts] if isinstance(parts, Mapping) else _names(sets)
    atoms = Atoms.join(sets)
    rows = np.split(np.arange(len(atoms)), np.cumsum([len(part) for part in sets[:-1]], dtype=int))
    return select_units(atoms, dict(zip(names, rows, strict=True)))


def _names(sets: list[Atoms]) -> list[str]:
    chains = ["+".join(np.unique(part.chain)) for part in sets]
    if all(chains) and len(set(chains)) == len(sets):
        return chains
    return [str(number + 1) for number in range(len(sets))]


def refuse_shared_atoms(units: Units) -> None:
    """A shared atom is the same sphere in two units, and has no plane between its copies."""
    _, gaps = units.nearest.find(units.xyz, units.unit, limit=0.0)
    suspects = np.flatnonzero(gaps < 0)
    spheres = np.column_stack([units.xyz[suspects], units.radii[suspects]])
    order = np.lexsort(spheres.T)
    spheres, suspects = spheres[order], suspects[order]
    same = (spheres[1:] == spheres[:-1]).all(axis=1) & (np.diff(units.unit[suspects]) != 0)
    for place in np.flatnonzero(same)[:1]:
        first, second = (units.names[unit] for unit in units.unit[suspects[place : place + 2]])
        raise InputError(
            f"units {first!r} and {second!r} share atoms; put each atom in one unit only"
        )
