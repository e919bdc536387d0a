"""Points that lie within a bond or so of each other.

SciPy's k-d tree would do, but importing it takes longer than reading and measuring a protein.
"""

from itertools import product

import numpy as np

from molpeel.arrays import Floats, Ints

_MOST_CELLS = 1 << 20  # along an axis, so that a cell's number fits in 64 bits
_MOST_IN_THREE_CELLS = 64  # Only a pile of coincident points has more, and a few of those suffice.


def close_pairs(xyz: Floats, reach: float, rows: Ints | None = None) -> tuple[Ints, Ints, Floats]:
    """Two rows of `xyz` and their distance, for each pair nearer than `reach`.

    With `rows`, the first of each pair is one of those. Without, each pair comes once.
    """
    cell = (xyz - xyz.min(axis=0, initial=np.inf)) / reach
    x, y, z = (np.minimum(cell, _MOST_CELLS - 3).astype(np.int64) + 1).T
    key = (x * _MOST_CELLS + y) * _MOST_CELLS + z
    order = np.argsort(key)
    ordered = np.append(key[order], np.full(_MOST_IN_THREE_CELLS + 1, np.iinfo(np.int64).max))
    asked = order if rows is None else rows
    asked_key = key[asked]
    firsts, seconds = [asked[:0]], [asked[:0]]
    for dx, dy in product((-1, 0, 1), repeat=2):
        if rows is None and (dx, dy) < (0, 0):
            continue
        # Three cells along z have consecutive numbers.
        middle = asked_key + (dx * _MOST_CELLS + dy) * _MOST_CELLS
        if rows is None and dx == dy == 0:
            place = np.arange(1, len(xyz) + 1)
        else:
            place = np.searchsorted(ordered, middle - 1)
        first = asked
        for _ in range(_MOST_IN_THREE_CELLS):
            if not len(inside := np.flatnonzero(ordered[place] <= middle + 1)):
                break
            first, middle, place = first[inside], middle[inside], place[inside] + 1
            firsts.append(first)
            seconds.append(order[place - 1])
    first, second = np.concatenate(firsts), np.concatenate(seconds)
    distance = distances(xyz, first, second)
    near = (distance < reach) & (first != second)
    return first[near], second[near], distance[near]


def distances(xyz: Floats, first: Ints, second: Ints) -> Floats:
    """(k,) the distance between each first row and its second."""
    steps = xyz.take(first, axis=0) - xyz.take(second, axis=0)
    return np.asarray(np.sqrt(np.einsum("ij,ij->i", steps, steps)))
