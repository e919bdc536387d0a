"""What a source may know of its atoms, beyond the columns of `Atoms`."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Bools, Floats, Ints, Texts


@dataclass(frozen=True)
class Clues:
    """One value for each atom."""

    segment: Texts
    conformer: Texts  # empty for an atom that has one position
    occupancy: Floats
    hetero: Bools  # marked HETATM
    after_ter: Bools  # the first atom after a TER
    mass: Floats  # 0 for a virtual site, and NaN where unknown
    wide_name: Bools  # placed in a PDB file as a two-letter symbol is

    @staticmethod
    def of(count: int, **known: ArrayLike) -> Clues:
        """For that many atoms. One value fills a whole column."""
        columns: dict[str, Any] = {"segment": "", "conformer": "", "occupancy": 1.0, "mass": np.nan}
        columns |= {"hetero": False, "after_ter": False, "wide_name": False, **known}
        return Clues(**{name: np.broadcast_to(each, (count,)) for name, each in columns.items()})

    def __getitem__(self, rows: Ints | Bools | slice) -> Clues:
        return Clues(*(getattr(self, field.name)[rows] for field in fields(self)))
