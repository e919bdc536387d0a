"""Writing long arrays as text. Formatting each number in Python would take longer than the mesh."""

import re
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

Letters = NDArray[np.uint8]  # (width, n); a zero takes no room

_ROWS_AT_ONCE = 20_000
_FIELD = re.compile(r"%(\d*)(?:\.(\d+))?([dfs])")


def write_rows(file: BinaryIO, layout: str, *columns: NDArray[Any]) -> None:
    """`layout % row` for each row of the columns side by side. It knows %d, %f and %s."""
    flat = [each for column in columns for each in np.atleast_2d(column.T)]
    between = _FIELD.split(layout)[::4]
    for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
        cells = [column[start : start + _ROWS_AT_ONCE] for column in flat]
        parts = [_text(np.array(between[:1])).repeat(len(cells[0]), axis=1)]
        fields = zip(_FIELD.findall(layout), cells, between[1:], strict=True)
        for (width, decimals, kind), values, following in fields:
            numbers = (int(width or 0), int(decimals or 0))
            parts.append(_text(values) if kind == "s" else _number(values, *numbers))
            parts.append(_text(np.array([following])).repeat(len(values), axis=1))
        file.write(np.vstack(parts).T.tobytes().replace(b"\0", b""))


def _text(values: NDArray[np.str_]) -> Letters:
    encoded = np.array([value.encode(errors="replace") for value in values.tolist()])
    return encoded.view(np.uint8).reshape(len(values), -1).T


def _number(values: NDArray[Any], width: int, decimals: int) -> Letters:
    scaled = np.rint(np.abs(values) * 10.0**decimals)
    if not scaled.max() < 2**53:
        return _text(np.char.mod(f"%{width}.{decimals}f", values))
    rest, signed = scaled.astype(np.uint32 if scaled.max() < 2**32 else np.uint64), values < 0
    backwards: list[Any] = []
    while rest.any() or signed.any() or len(backwards) < max(width, decimals + 1 + (decimals > 0)):
        if decimals and len(backwards) == decimals:
            backwards.append(np.full(len(values), ord("."), np.uint8))
        needed = (rest > 0) | (len(backwards) <= decimals + (decimals > 0))
        padding = ord(" ") if len(backwards) < width else 0
        letters = np.where(signed, np.uint8(ord("-")), np.uint8(padding))
        tens = rest // 10
        backwards.append(np.where(needed, (rest - tens * 10).astype(np.uint8) + ord("0"), letters))
        rest, signed = tens, signed & needed
    return np.array(backwards[::-1], np.uint8)
