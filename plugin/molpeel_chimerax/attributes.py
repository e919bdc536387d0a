"""Values for each atom as ChimeraX's atom and residue attributes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from chimerax.atomic import Atom, Residue

from molpeel.arrays import Floats

from .atoms import SceneReading
from .undo import Change


def set_attributes(change: Change, reading: SceneReading, quantity: str, values: Floats) -> None:
    """A residue gets the sum of its atoms' areas, and the mean of anything else."""
    session, name = change.session, f"peel_{quantity}"
    is_known = np.isfinite(values)
    sums = reading.atoms.sum_by_residue(np.where(is_known, values, 0))
    counts = reading.atoms.sum_by_residue(is_known)
    with np.errstate(invalid="ignore"):
        by_residue = sums if re.search("area|surface", quantity) else sums / counts
    residues = reading.found[reading.atoms.residue_first_atom].residues
    for kind, items, numbers in ((Atom, reading.found, values), (Residue, residues, by_residue)):
        kind.register_attr(session, name, "molpeel", attr_type=float, can_return_none=True)
        known = np.where(np.isnan(numbers), np.array(None), np.asarray(numbers, float)).tolist()
        change.set(partial(_read, items, name), partial(_write, session, items, name), known)


def _read(items: Any, name: str) -> list[float | None]:
    return [getattr(item, name, None) for item in items]


def _write(session: Any, items: Any, name: str, values: Sequence[float | None]) -> None:
    for item, value in zip(items, values, strict=True):
        setattr(item, name, value)
    session.change_tracker.add_modified(items, f"{name} changed")
