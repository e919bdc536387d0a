"""Undoing a simulation's periodic box. Atoms move only by whole cell vectors."""

from molpeel.atoms.whole.unwrapping import (
    GATHERED,
    JOINED,
    Unwrapper,
    is_wrapped,
    made_whole,
    split_steps,
    with_box_explained,
    with_joined_molecules,
)

__all__ = [
    "GATHERED",
    "JOINED",
    "Unwrapper",
    "is_wrapped",
    "made_whole",
    "split_steps",
    "with_box_explained",
    "with_joined_molecules",
]
