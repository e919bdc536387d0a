"""Working once for each distinct row of some columns. A large structure has a few hundred kinds."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Ints, Texts

_MOST_TABULATED = 10_000  # possible keys; a table of so few is quicker than a sort


class Distinct:
    """The distinct rows of columns of text, whole numbers or bools.

    rows: each as a tuple. index (n,): which of them each row of the columns is.
    """

    def __init__(self, *columns: NDArray[Any]) -> None:
        self.index = row_numbers(*columns)
        example = np.empty(self.index.max(initial=-1) + 1, np.intp)
        example[self.index] = np.arange(len(self.index))
        self.rows = list(zip(*(column[example].tolist() for column in columns), strict=True))

    def each(self, function: Callable[..., Any]) -> NDArray[Any]:
        """(n,) the function of each row's cells."""
        return np.asarray(np.array([function(*row) for row in self.rows])[self.index])


def each_distinct(function: Callable[..., Any], *columns: NDArray[Any]) -> NDArray[Any]:
    """(n,) the function of each row of the columns, called once for each distinct row."""
    return Distinct(*columns).each(function)


def row_numbers(*columns: NDArray[Any]) -> Ints:
    """(n,) a number from 0 for each row, shared by the rows that agree in every column."""
    # A row's letters are the digits of its key. Keys are renumbered before they would overflow.
    key, bound = np.zeros(len(columns[0]), np.int64), 1
    for digits, base in _digits(columns) if len(key) else ():
        if bound * base >= 2**63:
            key, bound = np.unique(key, return_inverse=True)[1].astype(np.int64), len(key)
        key *= base
        key += digits
        bound *= base
    if bound > _MOST_TABULATED:
        return np.unique(key, return_inverse=True)[1]
    present = np.zeros(bound, bool)
    present[key] = True
    return np.asarray(present.cumsum()[key] - 1)


def earlier_repeats(numbers: Ints) -> Ints:
    """(n,) how many times each number has come before."""
    order = np.argsort(numbers, kind="stable")
    repeats = np.empty(len(numbers), np.intp)
    repeats[order] = np.arange(len(numbers)) - np.searchsorted(numbers[order], numbers[order])
    return repeats


def code_points(cells: Texts) -> NDArray[np.uint32]:
    """(width, n) the letters as numbers."""
    return np.ascontiguousarray(cells).view(np.uint32).reshape(len(cells), -1).T.copy()


def _digits(columns: tuple[NDArray[Any], ...]) -> Iterator[tuple[NDArray[Any], int]]:
    """Each place in which the rows differ, and how many values it can take."""
    for column in columns:
        if column.dtype == bool:
            yield column, 2
        elif column.dtype.kind == "U":
            codes = code_points(column)
            codes -= codes.min(axis=1, keepdims=True)
            for digits, highest in zip(codes, codes.max(axis=1).tolist(), strict=True):
                if highest:
                    yield digits, highest + 1
        else:
            values, digits = np.unique(column, return_inverse=True)
            yield digits, len(values)
