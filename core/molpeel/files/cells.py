"""Converting whole columns of text at once. Cell by cell, it would cost more than the surface."""

from collections.abc import Sequence

import numpy as np

from molpeel.arrays import Floats, Texts
from molpeel.atoms.distinct import code_points
from molpeel.atoms.distinct import each_distinct as each_distinct

_EXACT_DIGITS = 15


def number_or_nan(cell: str) -> float:
    """The cell's value, or NaN if it is no number."""
    try:
        return float(cell)
    except ValueError:
        return np.nan


def numbers_or_nan(cells: Sequence[str] | Texts) -> Floats:
    """(n,) the cells' values, with NaN for each that is no number."""
    if isinstance(cells, np.ndarray) and (values := _aligned_decimals(cells)) is not None:
        return values
    listed = cells.tolist() if isinstance(cells, np.ndarray) else cells
    try:
        return np.fromiter(map(float, listed), np.float64, len(listed))
    except ValueError:
        numbers = {cell: number_or_nan(cell) for cell in set(listed)}
        return np.fromiter(map(numbers.__getitem__, listed), np.float64, len(listed))


def stripped(cells: Texts) -> Texts:
    """(n,) the cells without the spaces round them."""
    return np.asarray(np.char.strip(cells))


def _aligned_decimals(cells: Texts) -> Floats | None:
    """The values, if every cell is a plain decimal with its point in the same place."""
    codes, point = code_points(cells), str(cells[0]).find(".")
    if not 0 <= point < len(codes) - 1 <= _EXACT_DIGITS or (codes[point] != ord(".")).any():
        return None
    codes = np.delete(codes, point, axis=0)
    digit, minus = codes - np.uint32(ord("0")) < 10, codes == ord("-")
    leading = (codes == ord(" ")) | minus
    if not (digit[point:].all() and (digit | leading).all()):
        return None
    if (leading[1:] & (digit | minus)[:-1]).any():
        return None
    whole = np.einsum("i,ij->j", 10.0 ** np.arange(len(codes))[::-1], (codes & 15) * digit)
    # Both numbers are exact, so their quotient is the nearest double, as `float` would give.
    return np.asarray(np.where(minus.any(axis=0), -whole, whole) / 10.0 ** (len(codes) - point))
