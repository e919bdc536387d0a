"""Atoms as columns of arrays."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from molpeel.arrays import Floats, Ints, Texts, as_points
from molpeel.atoms.columns import COLUMN_TYPES, as_box, as_column, read_only
from molpeel.errors import InputError

_COLUMNS = ("xyz", *COLUMN_TYPES)
_FACTS = ("time", "space_group", "b_factor_kind", "radii_source", "left_out", "notes")
_FIELDS = (*_COLUMNS, "box", *_FACTS)
_RESIDUE_KEYS = ("chain", "residue_name", "residue_number", "insertion_code")
_DERIVED = ("residue_index", "residue_first_atom", "residue_labels")
_FROZEN = frozenset((*_COLUMNS, "box", *_DERIVED))


def residue_label(chain: str, name: str, number: int, code: str) -> str:
    """Such as "A:LYS48", or "A:SO4_301" where the name ends in a digit."""
    prefix = f"{chain}:" if chain else ""
    gap = "_" if name[-1:].isdigit() else ""
    return f"{prefix}{name}{gap}{number}{code}"


class Atoms:
    """Spheres and, where known, what they stand for.

    The columns and the box are frozen: `replace` gives a changed copy, and `atoms[mask]` a part.
    For every column but `xyz`, one value fills the whole column. Each parameter is also an
    attribute.

    Parameters
    ----------
    xyz : (n, 3) array_like
        The centres, in Å.
    radii : (n,) array_like
        In Å. An atom of radius 0 has no surface and keeps its row.
    element : (n,) array_like of str, optional
        Symbols as chemists write them, such as "Se". Empty where unknown.
    name, residue_name, insertion_code, chain : (n,) array_like of str, optional
    residue_number : (n,) array_like of int, optional
    b_factor : (n,) array_like, optional
        In Å².
    charge : (n,) array_like, optional
        Partial charges, in e. NaN where unknown.
    box : (3, 3) array_like, optional
        A simulation's box or a crystal's cell, with a cell vector in each row, in Å.
    time : float, optional
        Of a trajectory's frame, in ps.
    space_group : str, optional
        A crystal's, such as "P 21 21 2". Empty for a simulation.
    b_factor_kind : str, optional
        "experimental" or "plddt", where the source says what `b_factor` holds.
    radii_source : str, optional
        Where the radii came from, for results to state.
    left_out : tuple of str, optional
        What was dropped from the input, such as "58 water atoms", for results to state.
    notes : tuple of str, optional
        Each guess that was made about the input, for results to state.

    Raises
    ------
    InputError
        If a coordinate or radius is not finite, a radius is negative, the columns differ in
        length, or the box has no volume.
    """

    xyz: Floats
    radii: Floats
    element: Texts
    name: Texts
    residue_name: Texts
    residue_number: Ints
    insertion_code: Texts
    chain: Texts
    b_factor: Floats
    charge: Floats
    box: Floats | None
    time: float | None
    space_group: str
    b_factor_kind: str
    radii_source: str
    left_out: tuple[str, ...]
    notes: tuple[str, ...]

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
        box: ArrayLike | None = None,
        time: float | None = None,
        space_group: str = "",
        b_factor_kind: str = "",
        radii_source: str = "given",
        left_out: Iterable[str] = (),
        notes: Iterable[str] = (),
    ) -> None:
        self._store(
            xyz=xyz,
            radii=radii,
            element=element,
            name=name,
            residue_name=residue_name,
            residue_number=residue_number,
            insertion_code=insertion_code,
            chain=chain,
            b_factor=b_factor,
            charge=charge,
            box=box,
            time=time,
            space_group=space_group,
            b_factor_kind=b_factor_kind,
            radii_source=radii_source,
            left_out=left_out,
            notes=notes,
        )

    def __len__(self) -> int:
        return len(self.xyz)

    def __repr__(self) -> str:
        return f"<Atoms: {len(self)} atoms, {self.radii_source} radii>"

    def __setattr__(self, name: str, value: object) -> None:
        _refuse_if_frozen(name)
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        _refuse_if_frozen(name)
        super().__delattr__(name)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Unpickled arrays are writeable, and those of 0.1.0 have no box and no notes.
        Atoms.__init__(self, **{key: state[key] for key in _FIELDS if key in state})
        vars(self).update({key: state[key] for key in state.keys() - {*_FIELDS, *_DERIVED}})

    def __getitem__(self, selection: ArrayLike | slice) -> Atoms:
        rows = self.rows(selection)
        part = self._sharing(_FIELDS)
        vars(part).update({key: read_only(getattr(self, key)[rows]) for key in _COLUMNS})
        return part

    def rows(self, selection: ArrayLike | slice) -> Ints:
        """The row numbers that a selection names.

        Parameters
        ----------
        selection : array_like or slice
            One bool for each atom, row numbers, or a slice.

        Returns
        -------
        (k,) array of int
        """
        index = selection if isinstance(selection, slice) else np.atleast_1d(selection)
        if not isinstance(index, slice) and index.size == 0:
            return np.empty(0, np.intp)
        if not isinstance(index, slice) and _looks_like_mask(index, len(self)):
            warnings.warn(
                "these 0s and 1s are row numbers, and name only the first two atoms; "
                "for a mask, use .astype(bool)",
                stacklevel=3,
            )
        try:
            return np.arange(len(self))[index].ravel()
        except IndexError:
            raise InputError(
                f"that is no selection of these {len(self)} atoms; "
                "give one bool for each atom, or row numbers"
            ) from None

    def replace(self, **changes: Any) -> Atoms:
        """A copy with some of the constructor's arguments changed.

        Only what changes is checked and copied, so new coordinates for each frame cost little.

        Parameters
        ----------
        **changes
            Such as ``xyz=moved`` or ``radii=1.8``.

        Returns
        -------
        Atoms
        """
        for key in changes.keys() - set(_FIELDS):
            raise TypeError(f"replace() got an unexpected keyword argument {key!r}")
        same_residues = changes.keys().isdisjoint(_RESIDUE_KEYS)
        changed = self._sharing((*_FIELDS, *_DERIVED) if same_residues else _FIELDS)
        changed._store(**changes)
        if len(changed) != len(self):
            return Atoms(**({key: getattr(self, key) for key in _FIELDS} | changes))
        return changed

    @staticmethod
    def join(parts: list[Atoms]) -> Atoms:
        """The atoms of all the parts, in order.

        Parameters
        ----------
        parts : list of Atoms

        Returns
        -------
        Atoms
            They keep a box, a space group and a kind of B-factor only if all the parts agree.
        """
        columns: dict[str, Any] = {
            key: np.concatenate([getattr(part, key) for part in parts]) for key in _COLUMNS
        }
        boxes = {None if part.box is None else part.box.tobytes() for part in parts}
        groups = {part.space_group for part in parts}
        kinds = {part.b_factor_kind for part in parts}
        return Atoms(
            **columns,
            box=parts[0].box if len(boxes) == 1 else None,
            space_group=groups.pop() if len(groups) == len(boxes) == 1 else "",
            b_factor_kind=kinds.pop() if len(kinds) == 1 else "",
            radii_source=" and ".join(dict.fromkeys(part.radii_source for part in parts)),
            left_out=dict.fromkeys(words for part in parts for words in part.left_out),
            notes=dict.fromkeys(note for part in parts for note in part.notes),
        )

    @cached_property
    def residue_index(self) -> Ints:
        """(n,) each atom's residue, counted from 0 in order of first appearance."""
        starts = np.ones(len(self), bool)
        starts[1:] = np.any([key[1:] != key[:-1] for key in self._residue_keys], axis=0)
        keys = zip(*(key[starts].tolist() for key in self._residue_keys), strict=True)
        numbers: dict[tuple[object, ...], int] = {}
        of_run = [numbers.setdefault(key, len(numbers)) for key in keys]
        index: Ints = np.array(of_run, np.intp)[np.cumsum(starts) - 1]
        return read_only(index)

    @cached_property
    def residue_first_atom(self) -> Ints:
        """(residues,) the row of each residue's first atom."""
        return read_only(np.unique(self.residue_index, return_index=True)[1])

    @cached_property
    def residue_labels(self) -> Texts:
        """(residues,) names such as "A:LYS48"."""
        rows = zip(*(key[self.residue_first_atom] for key in self._residue_keys), strict=True)
        return read_only(np.array([residue_label(*row) for row in rows], np.str_))

    def sum_by_residue(self, values: ArrayLike) -> Floats:
        """Add up one value per atom over each residue.

        Parameters
        ----------
        values : (n,) array_like

        Returns
        -------
        (residues,) array of float
            In the order of `residue_labels`.
        """
        return np.bincount(self.residue_index, self._one_each(values)).astype(np.float64)

    def sum_by_chain(self, values: ArrayLike) -> dict[str, float]:
        """Add up one value per atom over each chain.

        Parameters
        ----------
        values : (n,) array_like

        Returns
        -------
        dict
            The sum for each chain's name, in order of first appearance.
        """
        chains, first, index = np.unique(self.chain, return_index=True, return_inverse=True)
        sums = np.bincount(index, self._one_each(values))
        return {str(chains[k]): float(sums[k]) for k in np.argsort(first)}

    def _one_each(self, values: ArrayLike) -> Floats:
        numbers = np.asarray(values, np.float64)
        if numbers.shape != (len(self),):
            raise InputError(
                f"values has shape {numbers.shape}; give one for each of these {len(self):,} atoms"
            )
        return numbers

    @property
    def _residue_keys(self) -> list[NDArray[Any]]:
        return [getattr(self, key) for key in _RESIDUE_KEYS]

    def _store(self, **fields: Any) -> None:
        if "xyz" in fields:
            vars(self)["xyz"] = read_only(as_points("xyz", fields.pop("xyz")))
        for key, value in fields.items():
            if key in COLUMN_TYPES:
                vars(self)[key] = as_column(key, value, len(self))
            elif key == "box":
                vars(self)[key] = as_box(value)
            elif key in ("left_out", "notes"):
                vars(self)[key] = tuple(value)
            else:
                vars(self)[key] = value

    def _sharing(self, keys: tuple[str, ...]) -> Atoms:
        """New atoms with those attributes of these. Read-only arrays are safe to share."""
        other = Atoms.__new__(Atoms)
        vars(other).update({key: vars(self)[key] for key in keys if key in vars(self)})
        return other


def _looks_like_mask(index: NDArray[Any], count: int) -> bool:
    one_each = index.dtype.kind in "iu" and len(index) == count > 2
    return bool(one_each and index.min() == 0 and index.max() == 1)


def _refuse_if_frozen(name: str) -> None:
    if name in _FROZEN:
        changed = "residue_number" if name in _DERIVED else name
        raise AttributeError(f"Atoms is frozen; write atoms = atoms.replace({changed}=...)")
