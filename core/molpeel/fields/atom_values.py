"""A user's own numbers, one for each atom."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.atoms.named_values import named_values
from molpeel.errors import InputError, counted, listed

_BLEND = 0.15  # Å


def values_by_atom(atoms: Atoms, given: Any) -> Floats:
    """(n,) from a sequence with one number per atom or per residue, or a dict.

    The keys of a dict are residues, as "A:LYS48", "A:48" or 48, or atoms, as "A:48 CA".
    Those not named get NaN. Keys that name no atom give a warning.
    """
    values, notes = values_and_notes(atoms, given)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return values


def values_and_notes(atoms: Atoms, given: Any) -> tuple[Floats, list[str]]:
    """As `values_by_atom`, with a note in place of its warning."""
    try:
        numbers = np.array(list(given.values()) if isinstance(given, Mapping) else given, float)
    except (TypeError, ValueError):
        raise InputError("values must be numbers, one for each atom or each residue") from None
    residues = len(atoms.residue_labels)
    if isinstance(given, Mapping):
        values, unused = named_values(atoms, given, numbers)
        note = f"no atom matches {counted(len(unused), 'row')} of values ({listed(unused, ', ')})"
        return values, [note] if unused else []
    if numbers.shape not in ((len(atoms),), (residues,)):
        raise InputError(
            f"values has {numbers.size} numbers; give one for each of the {len(atoms)} atoms "
            f"or of the {residues} residues"
        )
    return numbers if len(numbers) == len(atoms) else numbers[atoms.residue_index], []


def blended_values(atoms: Atoms, values: Floats, points: Floats) -> Floats:
    """(p,) at each point the value of the nearest atom, blended where others are nearly as near."""
    from scipy.spatial import KDTree

    solid = np.flatnonzero(atoms.radii > 0)
    ranks = np.arange(1, min(len(solid), 8) + 1)
    distance, nearest = KDTree(atoms.xyz[solid]).query(points, ranks)
    gaps = distance - atoms.radii[solid][nearest]
    weights = np.exp((gaps.min(axis=1, keepdims=True) - gaps) / _BLEND)
    return np.asarray(np.average(values[solid][nearest], axis=1, weights=weights))
