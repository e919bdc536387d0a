"""Selected atoms as a host reports them."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints, Texts


@dataclass(frozen=True)
class Columns:
    """One row for each atom. A host leaves out the last columns if it does not know them."""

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
    colours: Floats
    after_ter: Bools = field(default_factory=lambda: np.zeros(1, bool))
    rank: Ints = field(default_factory=lambda: np.zeros(1, np.intp))  # its place in its file
    hetero: Bools = field(default_factory=lambda: np.zeros(1, bool))
    radius_is_set: Bools = field(default_factory=lambda: np.zeros(1, bool))  # by a user or a file

    def __post_init__(self) -> None:
        for name in ("after_ter", "rank", "hetero", "radius_is_set"):
            vars(self)[name] = np.broadcast_to(getattr(self, name), len(self.xyz))

    def __getitem__(self, rows: Bools | Ints) -> Columns:
        return Columns(*(getattr(self, each.name)[rows] for each in fields(self)))

    @cached_property
    def tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(self.xyz)

    @staticmethod
    def join(parts: list[Columns]) -> Columns:
        names = [each.name for each in fields(Columns)]
        return Columns(*(np.concatenate([getattr(part, name) for part in parts]) for name in names))
