"""The data blocks of a BinaryCIF file: MessagePack, with each column encoded in a few steps.

Sehnal and others, PLoS Comput. Biol. 16, e1008247 (2020).
"""

import re
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Floats, Texts
from molpeel.errors import InputError
from molpeel.files.cells import numbers_or_nan
from molpeel.files.structures.assemblies import MOST_ASSEMBLY_ATOMS
from molpeel.files.structures.cif_blocks import AXES, NO_ATOMS, NO_AXIS, Block
from molpeel.files.text import PathLike

_TYPES = {1: "<i1", 2: "<i2", 3: "<i4", 4: "<u1", 5: "<u2", 6: "<u4", 32: "<f4", 33: "<f8"}
_START = re.compile(rb"[\x81-\x8f][\xa1-\xbf](encoder|version|dataBlocks)")
_DAMAGE = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError)
_DAMAGED = "the BinaryCIF is cut short or damaged; get it again"


def is_binary_cif(data: bytes) -> bool:
    """Whether the bytes start as BinaryCIF does."""
    return bool(_START.match(data))


def binary_blocks(path: PathLike, data: bytes) -> list[Block]:
    """Those that hold atoms."""
    try:
        import msgpack
    except ImportError:
        raise InputError(f"{path}: BinaryCIF needs msgpack; pip install msgpack") from None
    try:
        blocks = [_BinaryBlock(path, block) for block in msgpack.unpackb(data)["dataBlocks"]]
    except (*_DAMAGE, msgpack.UnpackException):
        raise InputError(f"{path}: {_DAMAGED}") from None
    if not any(AXES[0].lower() in block.columns for block in blocks):
        raise InputError(f"{path}: {NO_ATOMS}")
    return [block for block in blocks if AXES[0].lower() in block.columns]


class _BinaryBlock:
    def __init__(self, path: PathLike, block: Any) -> None:
        self._path = path
        self.columns = {
            f"_{category['name'].lstrip('_')}.{column['name']}".lower(): (
                column,
                category["rowCount"],
            )
            for category in block["categories"]
            for column in category["columns"]
        }

    def texts(self, tag: str) -> Texts:
        values, missing = self._column(tag)
        if values.dtype.kind != "U":
            distinct, index = np.unique(values, return_inverse=True)
            values = np.array([str(value) for value in distinct], np.str_)[index]
        return np.where(missing | (values == ".") | (values == "?"), "", values)

    def points(self) -> Floats:
        axes = []
        for tag in AXES:
            values, missing = self._column(tag)
            if values.dtype.kind == "U" or values.dtype == np.float32:
                values = numbers_or_nan(values.astype(str).tolist())  # as the text would give them
            axes.append(np.where(missing, np.nan, values))
        if len(set(map(len, axes))) > 1 or not len(axes[0]):
            raise self.error(NO_AXIS)
        xyz = np.column_stack(axes)
        for row in np.flatnonzero(~np.isfinite(xyz).all(axis=1))[:1]:
            raise self.error(f"atom {row + 1} lacks a coordinate; mend or drop it")
        return xyz

    def error(self, cause: str) -> InputError:
        return InputError(f"{self._path}: {cause}")

    def _column(self, tag: str) -> tuple[NDArray[Any], NDArray[np.bool_]]:
        """The values, and which of them are missing."""
        if tag.lower() not in self.columns:
            return np.array([], np.str_), np.zeros(0, bool)
        column, count = self.columns[tag.lower()]
        try:
            with np.errstate(all="raise"):
                values = _decoded(**column["data"])
                mask = _decoded(**column["mask"]) if column.get("mask") else np.zeros(len(values))
            if values.shape == mask.shape == (count,):
                return values, mask != 0
        except _DAMAGE:
            pass
        raise self.error(_DAMAGED)


def _decoded(data: Any, encoding: list[dict[str, Any]]) -> NDArray[Any]:
    for step in reversed(encoding):
        data = _undone(data, step)
    return np.asarray(data)


def _undone(data: Any, step: dict[str, Any]) -> Any:
    match step["kind"]:
        case "ByteArray":
            return np.frombuffer(data, _TYPES[step["type"]])
        case "FixedPoint":
            return data / step["factor"]
        case "IntervalQuantization":
            return step["min"] + data * ((step["max"] - step["min"]) / (step["numSteps"] - 1))
        case "RunLength":
            if data[1::2].sum(dtype=np.int64) > MOST_ASSEMBLY_ATOMS:
                raise ValueError("too many rows")
            return np.repeat(data[::2], data[1::2].astype(np.intp))
        case "Delta":
            return step["origin"] + np.cumsum(data, dtype=np.int64)
        case "IntegerPacking":
            # A value too large for the type goes on in the next, and is marked by an extreme.
            limits = np.iinfo(data.dtype)
            last = (data != limits.max) & ((data != limits.min) | (limits.min == 0))
            return np.diff(np.cumsum(data, dtype=np.int64)[last], prepend=0)
        case "StringArray":
            ends = _decoded(step["offsets"], step["offsetEncoding"]).tolist()
            strings = [step["stringData"][a:b] for a, b in pairwise(ends)]
            return np.array([*strings, ""], np.str_)[_decoded(data, step["dataEncoding"])]
    raise ValueError("an unknown encoding")
