"""A Drawing as a compiled graphics object: PyMOL's list of operations and their numbers."""

from __future__ import annotations

import numpy as np
from pymol import cgo

from molpeel.arrays import Floats, Ints
from molpeel_host.drawing import Drawing

_MODES = {1: cgo.POINTS, 2: cgo.LINES, 3: cgo.TRIANGLES}
_STEPS = 1020  # Normals and colours are rounded to this many; every 8-bit colour is among them.
_CORNERS_AT_ONCE = 1 << 15


def compiled(drawing: Drawing) -> list[float]:
    """PyMOL takes only a list of Python floats, and making those is most of the cost.

    So each float is made once, in a pool, and the list refers to it wherever it recurs.
    """
    operations = [cgo.COLOR, cgo.NORMAL, cgo.VERTEX]
    fractions = np.arange(-_STEPS, _STEPS + 1) / _STEPS
    pool = np.concatenate([fractions, operations, drawing.vertices.ravel()]).astype(object)

    count = len(drawing.vertices)
    records = np.zeros((count, 3, 4), np.int32)  # places in the pool: an operation and 3 numbers
    records[:, :, 0] = len(fractions) + np.arange(3)
    records[:, 0, 1:] = _rounded(drawing.colours)
    if drawing.normals is not None:
        records[:, 1, 1:] = _rounded(drawing.normals)
    records[:, 2, 1:] = np.arange(len(pool) - 3 * count, len(pool)).reshape(count, 3)

    corners = drawing.cells.ravel()
    colour = (records[:, 0, 1:] @ (len(fractions) ** np.arange(3, dtype=np.int64)))[corners]
    needed = np.ones((len(corners), 3), bool)
    needed[1:, 0] = colour[1:] != colour[:-1]
    needed[:, 1] = drawing.normals is not None

    numbers = [cgo.BEGIN, _MODES[drawing.cells.shape[1]]]
    for start in range(0, len(corners), _CORNERS_AT_ONCE):
        some = slice(start, start + _CORNERS_AT_ONCE)
        rows = records.take(corners[some], axis=0).reshape(-1, 4)
        numbers += pool.take(rows.compress(needed[some].ravel(), axis=0).ravel()).tolist()
    numbers.append(cgo.END)
    return numbers


def _rounded(fractions: Floats) -> Ints:
    return np.asarray(np.rint(fractions.clip(-1, 1) * _STEPS) + _STEPS, np.int32)
