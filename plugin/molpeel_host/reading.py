"""From the atoms in a host's scene to the Atoms that a command takes."""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from molpeel import Atoms, InputError
from molpeel.arrays import Bools, Floats, Ints, Texts
from molpeel.errors import counted
from molpeel.files.structures.conformers import best_conformers

_OVERLAP = 1.5  # Å; two real molecules never have many atoms this close
_FEWEST_IN_A_MODEL = 20  # atoms; smaller objects may be spheres that were placed on purpose


@dataclass(frozen=True)
class Reading:
    """A command's atoms, and for each its colour and the host's own way to find it again."""

    atoms: Atoms
    colours: Floats  # (n, 3)
    model: Texts  # (n,) the host's name for the object that holds the atom
    index: Ints  # (n,) its place in that object
    sizes: dict[str, int]  # how many atoms each object had; the places hold while this does

    def mask(self, places: dict[str, Ints]) -> Bools:
        """Which of these atoms are among the given places of each object."""
        found = np.zeros(len(self.atoms), bool)
        for model, index in places.items():
            found |= (self.model == model) & np.isin(self.index, index)
        return found

    def places(self, rows: Ints | Bools) -> dict[str, Ints]:
        model, index = self.model[rows], self.index[rows]
        return {name: index[model == name] for name in dict.fromkeys(model.tolist())}


@dataclass(frozen=True)
class Columns:
    """Selected atoms as a host reports them, one row each."""

    model: Texts
    index: Ints
    xyz: Floats
    radii: Floats
    element: Texts
    name: Texts
    residue_name: Texts
    residue_number: Ints
    insertion_code: Texts
    chain: Texts
    segment: Texts
    b_factor: Floats
    charge: Floats  # NaN or 0 where unknown
    conformer: Texts  # empty for an atom that has only one place
    occupancy: Floats
    is_water: Bools
    colours: Floats

    def __getitem__(self, rows: Bools) -> Columns:
        return Columns(*(getattr(self, field.name)[rows] for field in fields(self)))

    @cached_property
    def tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(self.xyz)

    @staticmethod
    def join(parts: list[Columns]) -> Columns:
        names = [field.name for field in fields(Columns)]
        return Columns(*(np.concatenate([getattr(part, name) for part in parts]) for name in names))


def reading(parts: list[Columns], sizes: dict[str, int], host: str, water: bool) -> Reading:
    """One conformer of the atoms, without water unless it is asked for."""
    if not parts:
        raise InputError("the selection is empty; choose at least one atom")
    distinct = _without_other_models(parts)
    found, others = Columns.join(distinct), len(parts) - len(distinct)
    left_out = [counted(others, "superposed model")] * (others > 0)
    if not water and found.is_water.any():
        if found.is_water.all():
            raise InputError("the selection is all water; turn on the option water to keep it")
        left_out.append(f"{found.is_water.sum():,} water atoms")
        found = found[~found.is_water]
    atoms = Atoms(
        found.xyz,
        found.radii,
        element=np.char.capitalize(found.element),
        name=found.name,
        residue_name=found.residue_name,
        residue_number=found.residue_number,
        insertion_code=found.insertion_code,
        chain=_distinct_chains(found),
        b_factor=found.b_factor,
        charge=found.charge,
        radii_source=f"{host}'s",
    )
    if not (kept := best_conformers(atoms, found.conformer, found.occupancy)).all():
        left_out.append(f"{(~kept).sum():,} atoms of other conformers")
    # A host gives zeros to a molecule that came with no partial charges.
    charged = atoms.sum_by_residue(np.nan_to_num(atoms.charge) != 0)[atoms.residue_index] > 0
    atoms = atoms.replace(charge=np.where(charged, atoms.charge, np.nan), left_out=left_out)[kept]
    return Reading(atoms, found.colours[kept], found.model[kept], found.index[kept], sizes)


def _without_other_models(parts: list[Columns]) -> list[Columns]:
    """Objects with the same atoms in the same place are an ensemble. Its first model is kept."""
    kept: list[Columns] = []
    for part in parts:
        if not any(_is_model_of(part, earlier) for earlier in kept):
            kept.append(part)
    return kept


def _is_model_of(part: Columns, other: Columns) -> bool:
    if len(part.name) < _FEWEST_IN_A_MODEL or not np.array_equal(part.name, other.name):
        return False
    sample = part.xyz[:: len(part.xyz) // 200 + 1]
    gaps, _ = other.tree.query(sample, distance_upper_bound=_OVERLAP)
    return bool(np.isfinite(gaps).mean() > 0.25)


def _distinct_chains(found: Columns) -> Texts:
    """Chain names that keep apart the copies of a chain in other segments or other objects."""
    chain = found.chain
    if (found.segment != found.segment[0]).any():
        residue = _groups(found.model, chain, found.residue_number, found.insertion_code)
        if _groups(residue, found.segment).max() > residue.max():
            chain = _prefixed(found.segment, chain)
    if (found.model != found.model[0]).any() and (
        (chain == "").any() or _groups(chain, found.model).max() > _groups(chain).max()
    ):
        chain = _prefixed(found.model, chain)
    return chain


def _prefixed(prefix: Texts, names: Texts) -> Texts:
    return np.char.strip(np.char.add(np.char.add(prefix, "/"), names), "/")


def _groups(*columns: NDArray[Any]) -> Ints:
    """A number for each row, shared by the rows that agree in every column."""
    numbers: Ints = np.zeros(len(columns[0]), np.intp)
    for column in columns:
        values, codes = np.unique(column, return_inverse=True)
        numbers = np.unique(numbers * len(values) + codes, return_inverse=True)[1]
    return numbers
