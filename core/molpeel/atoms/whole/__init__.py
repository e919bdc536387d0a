"""Undoing a simulation's periodic box. Atoms move only by whole cell vectors."""

from molpeel.atoms.whole.unwrapping import (
    GATHERED,
    JOINED,
    Unwrapper,
    has_split_residue,
    is_wrapped,
    made_whole,
    with_box_explained,
    with_joined_molecules,
)

__all__ = [
    "GATHERED",
    "JOINED",
    "Unwrapper",
    "has_split_residue",
    "is_wrapped",
    "made_whole",
    "with_box_explained",
    "with_joined_molecules",
]
