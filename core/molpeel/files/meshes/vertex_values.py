"""Numbers at a mesh's vertices, as files hold them."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from molpeel.errors import InputError
from molpeel.files.text import PathLike

Values = Mapping[str, NDArray[Any]]

VALUE_SUFFIXES = (".ply", ".npz")

# The files' own columns, and the arguments of numpy.savez.
_TAKEN = (
    "x y z nx ny nz red green blue version vertices triangles segments normals colours "
    "file allow_pickle"
)


def checked_values(values: Mapping[str, ArrayLike], count: int, path: PathLike) -> Values:
    """Arrays for `count` vertices that the file can hold. Every file has "atom" already."""
    suffix = Path(path).suffix.lower()
    if suffix not in VALUE_SUFFIXES:
        raise InputError(f"{path}: that format holds no values at vertices; use .ply or .npz")
    checked = {name: np.asarray(column) for name, column in values.items() if name != "atom"}
    for name, column in checked.items():
        if not re.fullmatch(r"[A-Za-z]\w*", str(name), re.ASCII) or name in _TAKEN.split():
            raise InputError(f"a file cannot name values {name!r}; give another plain word")
        if suffix == ".ply" and column.ndim > 1:
            raise InputError(f"{path}: {name} has a row for each vertex; use .npz")
        if column.dtype.kind not in "biuf" or column.shape[:1] != (count,):
            raise InputError(f"{name} does not fit; give a number for each of {count:,} vertices")
    return checked


def with_masif_names(values: Values) -> Values:
    """With the columns that MaSIF reads, if these are the values of `features`.

    MaSIF stores a tenth of the potential, has no NaN, and gives 0 for an interface not known.
    """
    if not {"potential", "hydrogen_bond", "hydropathy"} <= values.keys():
        return values
    masif = {
        "charge": values["potential"] / 10,
        "hbond": values["hydrogen_bond"],
        "hphob": values["hydropathy"],
        "iface": np.zeros(len(values["potential"])),
    }
    return {name: np.nan_to_num(column) for name, column in masif.items()} | dict(values)
