"""Structures that lie in one another, as after an alignment, have no true surface together."""

from __future__ import annotations

import numpy as np

from molpeel_host.reading import Reading

_TOO_CLOSE = 1.5  # Å; atoms of two real molecules stay farther apart, even in a hydrogen bond
_FEWEST_ATOMS = 10  # A covalent link or a few clashes are no superposition.
_LEAST_SHARE = 0.1


def warnings_of(reading: Reading) -> list[str]:
    """What a user should know of superposed objects among those that were read."""
    found = []
    if left_out := [model for model in reading.sizes if not (reading.model == model).any()]:
        found += [
            f"only the first of several superposed models counts; {note} left out"
            f" ({_listed(left_out)})"
            for note in reading.atoms.left_out
            if "superposed" in note
        ]
    if overlapping := _overlapping(reading):
        found.append(
            f"{_listed(overlapping)} are superposed, and were measured as one body; "
            "choose one of them"
        )
    return found


def _overlapping(reading: Reading) -> list[str]:
    """The objects that have a fair share of their atoms inside another, and those others."""
    if (reading.model == reading.model[0]).all():
        return []
    from scipy.spatial import KDTree

    names, model, sizes = np.unique(reading.model, return_inverse=True, return_counts=True)
    pairs = KDTree(reading.atoms.xyz).query_pairs(_TOO_CLOSE, output_type="ndarray")
    pairs = pairs[model[pairs[:, 0]] != model[pairs[:, 1]]]
    inside = np.bincount(model[np.unique(pairs)], minlength=len(names))
    is_inside = inside >= np.maximum(_FEWEST_ATOMS, _LEAST_SHARE * sizes)
    involved = model[pairs][is_inside[model[pairs]].any(axis=1)]
    return list(names[np.unique(involved)].tolist())


def _listed(names: list[str]) -> str:
    if len(names) > 4:
        names = [*names[:3], f"{len(names) - 3} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
