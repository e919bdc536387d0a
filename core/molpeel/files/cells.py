"""Converting whole columns of text at once. Cell by cell, it would cost more than the surface."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Floats, Texts

_EXACT_DIGITS = 15


def number_or_nan(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return np.nan


def numbers_or_nan(cells: Sequence[str] | Texts) -> Floats:
    if isinstance(cells, np.ndarray) and (values := _aligned_decimals(cells)) is not None:
        return values
    listed = cells.tolist() if isinstance(cells, np.ndarray) else cells
    try:
        return np.fromiter(map(float, listed), np.float64, len(listed))
    except ValueError:
        return np.fromiter(map(number_or_nan, listed), np.float64, len(listed))


def each_distinct(convert: Callable[..., Any], *columns: Texts) -> NDArray[Any]:
    """`convert` of each row of the columns, called once for each distinct row."""
    # A row's letters are the digits of its key. Keys are renumbered before they would overflow.
    key, bound = np.zeros(len(columns[0]), np.int64), 1
    for letters in (letters for column in columns for letters in _codes(column)):
        base = int(letters.max()) + 1
        if bound * base >= 2**63:
            key, bound = np.unique(key, return_inverse=True)[1], len(key)
        key, bound = key * base + letters, bound * base
    distinct, index = np.unique(key, return_inverse=True)
    example = np.empty(len(distinct), np.intp)
    example[index] = np.arange(len(index))
    converted = list(map(convert, *(column[example].tolist() for column in columns)))
    return np.asarray(np.array(converted)[index])


def stripped(cells: Texts) -> Texts:
    return np.asarray(np.char.strip(cells))


def _codes(cells: Texts) -> NDArray[np.uint32]:
    """(width, n) the letters' code points."""
    return np.ascontiguousarray(cells).view(np.uint32).reshape(len(cells), -1).T.copy()


def _aligned_decimals(cells: Texts) -> Floats | None:
    """The values, if every cell is a plain decimal with its point in the same place."""
    codes, point = _codes(cells), str(cells[0]).find(".")
    if not 0 <= point < len(codes) - 1 <= _EXACT_DIGITS or (codes[point] != ord(".")).any():
        return None
    codes = np.delete(codes, point, axis=0)
    digit, minus = codes - np.uint32(ord("0")) < 10, codes == ord("-")
    leading = (codes == ord(" ")) | minus
    if not (digit[point:].all() and (digit | leading).all()):
        return None
    if (leading[1:] & (digit | minus)[:-1]).any():
        return None
    whole = np.zeros(len(cells))
    for digits in (codes & 15) * digit:
        whole = whole * 10 + digits
    # Both numbers are exact, so their quotient is the nearest double, as `float` would give.
    return np.asarray(np.where(minus.any(axis=0), -whole, whole) / 10.0 ** (len(codes) - point))
