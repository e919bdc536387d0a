"""The checks that every column of `Atoms` passes. Each gives a new, read-only array."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from molpeel.arrays import Floats
from molpeel.errors import InputError

Array = TypeVar("Array", bound=NDArray[Any])

COLUMN_TYPES = {
    "radii": np.float64,
    "element": np.str_,
    "name": np.str_,
    "residue_name": np.str_,
    "residue_number": np.int64,
    "insertion_code": np.str_,
    "chain": np.str_,
    "b_factor": np.float64,
    "charge": np.float64,
}
_FLATTEST_BOX = 1e-9  # its volume over the product of its edges


def read_only(array: Array) -> Array:
    """The same array, locked against writing."""
    array.flags.writeable = False
    return array


def as_column(name: str, values: ArrayLike, count: int) -> NDArray[Any]:
    """(count,) the column of that name, from one value or from one for each atom."""
    try:
        column: NDArray[Any] = np.broadcast_to(np.array(values, COLUMN_TYPES[name]), (count,))
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} does not fit; give one value, or one for each of the {count} atoms"
        ) from None
    if name != "radii":
        return column
    for row in np.flatnonzero(~(np.isfinite(column) & (column >= 0)))[:1]:
        raise InputError(
            f"the radius of atom {row} is {column[row]:g}; "
            "give a finite radius that is not negative"
        )
    return read_only(np.ascontiguousarray(column))


def as_box(vectors: ArrayLike | None) -> Floats | None:
    """(3, 3) cell vectors that span a volume."""
    if vectors is None:
        return None
    remedy = "give three cell vectors as the rows of a 3 by 3 array, in Å, or None"
    try:
        box = np.array(vectors, np.float64, order="C")
    except (TypeError, ValueError):
        raise InputError(f"the box is not made of numbers; {remedy}") from None
    if box.shape != (3, 3):
        raise InputError(f"the box has shape {box.shape}; {remedy}")
    if not np.isfinite(box).all():
        raise InputError(f"the box has a value that is not finite; {remedy}")
    if not abs(np.linalg.det(box)) > _FLATTEST_BOX * np.linalg.norm(box, axis=1).prod():
        raise InputError(f"the box has no volume; {remedy}")
    return read_only(box)
