"""Atoms as columns of arrays."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from molpeel.arrays import Floats, Ints, Texts, as_points
from molpeel.errors import InputError

_COLUMNS = (
    "xyz",
    "radii",
    "element",
    "name",
    "residue_name",
    "residue_number",
    "insertion_code",
    "chain",
    "b_factor",
    "charge",
)


def residue_label(chain: str, name: str, number: int, code: str) -> str:
    """Such as "A:LYS48", or "A:SO4_301" where the name ends in a digit."""
    return f"{chain}{':' * bool(chain)}{name}{'_' * name[-1:].isdigit()}{number}{code}"


class Atoms:
    """Spheres and, where known, what they stand for. Select with `atoms[mask]`.

    `xyz` is (n, 3), in Å; every other column is (n,), and one value fills a whole column.
    Columns are read-only: `replace` gives a changed copy. `charge` is the partial charge, NaN
    where unknown. `radii_source` and `left_out` are for results to state.
    """

    def __init__(
        self,
        xyz: ArrayLike,
        radii: ArrayLike,
        *,
        element: ArrayLike = "",
        name: ArrayLike = "",
        residue_name: ArrayLike = "",
        residue_number: ArrayLike = 0,
        insertion_code: ArrayLike = "",
        chain: ArrayLike = "",
        b_factor: ArrayLike = 0.0,
        charge: ArrayLike = np.nan,
        radii_source: str = "given",
        left_out: tuple[str, ...] = (),
    ) -> None:
        self.xyz: Floats = as_points("xyz", xyz)
        self.xyz.flags.writeable = False
        self.radii: Floats = np.ascontiguousarray(self._column("radii", radii, np.float64))
        self.radii.flags.writeable = False
        self.element: Texts = self._column("element", element, np.str_)
        self.name: Texts = self._column("name", name, np.str_)
        self.residue_name: Texts = self._column("residue_name", residue_name, np.str_)
        self.residue_number: Ints = self._column("residue_number", residue_number, np.int64)
        self.insertion_code: Texts = self._column("insertion_code", insertion_code, np.str_)
        self.chain: Texts = self._column("chain", chain, np.str_)
        self.b_factor: Floats = self._column("b_factor", b_factor, np.float64)
        self.charge: Floats = self._column("charge", charge, np.float64)
        self.radii_source = radii_source
        self.left_out = tuple(left_out)
        for row in np.flatnonzero(~(np.isfinite(self.radii) & (self.radii >= 0)))[:1]:
            raise InputError(
                f"the radius of atom {row} is {self.radii[row]:g}; "
                "give a finite radius that is not negative"
            )

    def __len__(self) -> int:
        return len(self.xyz)

    def __repr__(self) -> str:
        return f"<Atoms: {len(self)} atoms, {self.radii_source} radii>"

    def __getitem__(self, selection: ArrayLike | slice) -> Atoms:
        rows = self.rows(selection)
        return self.replace(**{column: getattr(self, column)[rows] for column in _COLUMNS})

    def rows(self, selection: ArrayLike | slice) -> Ints:
        """The row numbers that a mask, a slice or row numbers select."""
        index = selection if isinstance(selection, slice) else np.atleast_1d(selection)
        if not isinstance(index, slice) and index.size == 0:
            return np.empty(0, np.intp)
        try:
            return np.arange(len(self))[index].ravel()
        except IndexError:
            raise InputError(
                f"that is no selection of these {len(self)} atoms; "
                "give one bool for each atom, or row numbers"
            ) from None

    def replace(self, **changes: Any) -> Atoms:
        """A copy with some of the constructor's arguments changed."""
        kept = {key: getattr(self, key) for key in (*_COLUMNS, "radii_source", "left_out")}
        return Atoms(**(kept | changes))

    @staticmethod
    def join(parts: list[Atoms]) -> Atoms:
        """The atoms of all the parts, in order."""
        columns = {key: np.concatenate([getattr(part, key) for part in parts]) for key in _COLUMNS}
        return Atoms(
            **columns,
            radii_source=" and ".join(dict.fromkeys(part.radii_source for part in parts)),
            left_out=tuple(dict.fromkeys(note for part in parts for note in part.left_out)),
        )

    @cached_property
    def residue_index(self) -> Ints:
        """(n,) each atom's residue, counted from 0 in order of first appearance."""
        starts = np.ones(len(self), bool)
        starts[1:] = np.any([key[1:] != key[:-1] for key in self._residue_keys], axis=0)
        keys = zip(*(key[starts].tolist() for key in self._residue_keys), strict=True)
        numbers: dict[tuple[object, ...], int] = {}
        of_run = [numbers.setdefault(key, len(numbers)) for key in keys]
        return np.asarray(np.take(of_run, np.cumsum(starts) - 1), np.intp)

    @cached_property
    def residue_first_atom(self) -> Ints:
        """(residues,) the row of each residue's first atom."""
        return np.unique(self.residue_index, return_index=True)[1]

    @cached_property
    def residue_labels(self) -> Texts:
        """(residues,) names such as "A:LYS48"."""
        rows = zip(*(key[self.residue_first_atom] for key in self._residue_keys), strict=True)
        return np.array([residue_label(*row) for row in rows], np.str_)

    def sum_by_residue(self, values: ArrayLike) -> Floats:
        """(residues,) the sums of one value per atom."""
        return np.bincount(self.residue_index, np.asarray(values, np.float64)).astype(np.float64)

    def sum_by_chain(self, values: ArrayLike) -> dict[str, float]:
        """The sums of one value per atom, by chain in order of first appearance."""
        chains, first, index = np.unique(self.chain, return_index=True, return_inverse=True)
        sums = np.bincount(index, np.asarray(values, np.float64))
        return {str(chains[k]): float(sums[k]) for k in np.argsort(first)}

    @property
    def _residue_keys(self) -> tuple[NDArray[Any], ...]:
        return self.chain, self.residue_name, self.residue_number, self.insertion_code

    def _column(self, name: str, values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
        try:
            return np.broadcast_to(np.array(values, dtype), (len(self),))
        except (TypeError, ValueError):
            raise InputError(
                f"{name} does not fit; give one value, or one for each of the {len(self)} atoms"
            ) from None
