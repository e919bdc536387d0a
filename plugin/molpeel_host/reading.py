"""From the atoms in a host's scene to the Atoms that a command takes."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from molpeel import Atoms, InputError
from molpeel.arrays import Bools, Floats, Ints, Texts
from molpeel.atoms.distinct import row_numbers
from molpeel.errors import counted
from molpeel.files.structures.conformers import best_conformers
from molpeel_host.columns import Columns
from molpeel_host.identifying import Joiner, identified, prefixed

__all__ = ["Columns", "Reading", "reading"]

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


def reading(
    parts: list[Columns],
    sizes: dict[str, int],
    host: str,
    water: bool,
    joined: Joiner | None = None,
) -> Reading:
    """One conformer of the atoms, without water unless it is asked for.

    Chains, water, elements and virtual sites are told by the same rules as in a file.
    """
    if not parts:
        raise InputError("the selection is empty; choose at least one atom")
    distinct = _without_other_models(parts)
    objects = [identified(part, water, joined) for part in distinct]
    found = Columns.join([each.columns for each in objects])
    if not len(found.xyz):
        raise InputError("the selection is all water; turn on the option water to keep it")

    dropped = Counter({"superposed model": len(parts) - len(distinct)})
    for each in objects:
        dropped.update(each.dropped)
    atoms = Atoms.join([each.atoms for each in objects])
    atoms = atoms.replace(chain=_apart_by_object(atoms.chain, found.model))
    kept = best_conformers(atoms, found.conformer, found.occupancy)
    left_out = [counted(count, what) for what, count in dropped.items() if count]
    if not kept.all():
        left_out.append(f"{(~kept).sum():,} atoms of other conformers")
    # A host gives zeros to a molecule that came with no partial charges.
    charged = atoms.sum_by_residue(np.nan_to_num(atoms.charge) != 0)[atoms.residue_index] > 0
    atoms = atoms.replace(
        charge=np.where(charged, atoms.charge, np.nan), left_out=left_out, radii_source=f"{host}'s"
    )
    return Reading(atoms[kept], found.colours[kept], found.model[kept], found.index[kept], sizes)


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


def _apart_by_object(chain: Texts, model: Texts) -> Texts:
    """Chain names that keep apart the copies of a chain in other objects."""
    if (model == model[0]).all():
        return chain
    shared = row_numbers(chain, model).max() > row_numbers(chain).max()
    return prefixed(model, chain) if shared or (chain == "").any() else chain
