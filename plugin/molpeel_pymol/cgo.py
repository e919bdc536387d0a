"""A Drawing as a compiled graphics object: PyMOL's list of operations and their numbers."""

from __future__ import annotations

import numpy as np
from pymol import cgo

from molpeel.arrays import Floats, Ints
from molpeel.kernels import strips
from molpeel_host.drawing import Drawing

_LINING = 0.01  # Å
_STEPS = 1020  # Normals and colours are rounded to this many; every 8-bit colour is among them.
_FRACTIONS = np.arange(-_STEPS, _STEPS + 1) / _STEPS
_CORNERS_AT_ONCE = 1 << 14


def compiled(drawing: Drawing, is_plain: bool = False) -> list[float]:
    """A plain one has no colours, so it takes its object's, which `color` sets.

    PyMOL ray-traces the back of a triangle black, so an open surface gets a lining.
    """
    numbers = _one_side(drawing, is_plain)
    if drawing.is_open and drawing.normals is not None:
        behind = drawing.vertices - _LINING * drawing.normals
        lining = Drawing(behind, -drawing.normals, drawing.colours, drawing.cells[:, ::-1])
        numbers += _one_side(lining, is_plain)
    return numbers


def _one_side(drawing: Drawing, is_plain: bool) -> list[float]:
    """PyMOL takes only a list of Python floats, and making those is most of the cost.

    So each float is made once, in a pool, and the list refers to it wherever it recurs.
    """
    if not len(drawing.cells):
        return [cgo.NULL]
    mode, corners, starts = _runs(drawing)
    operations = [cgo.END, cgo.BEGIN, mode, cgo.NULL, cgo.COLOR, cgo.NORMAL, cgo.VERTEX]
    pool = np.concatenate([_FRACTIONS, operations, drawing.vertices.ravel()]).astype(object)

    # Each vertex has four steps, of four places in the pool: new run, colour, normal, position.
    count = len(drawing.vertices)
    steps = np.empty((count, 4, 4), np.int32)
    steps[:, 0] = len(_FRACTIONS) + np.arange(4)
    steps[:, 1:, 0] = len(_FRACTIONS) + np.arange(4, 7)
    steps[:, 1, 1:] = colours = _rounded(drawing.colours)
    steps[:, 2, 1:] = 0 if drawing.normals is None else _rounded(drawing.normals)
    steps[:, 3, 1:] = np.arange(len(pool) - 3 * count, len(pool), dtype=np.int32).reshape(count, 3)

    colour = (colours @ len(_FRACTIONS) ** np.arange(3, dtype=np.int64)).take(corners)
    needed = np.ones((len(corners), 4), bool)
    needed[:, 0] = False
    needed[1:, 1] = colour[1:] != colour[:-1]
    needed[:, 2] = drawing.normals is not None
    needed[starts[1:], :2] = True
    if is_plain:
        needed[:, 1] = False

    numbers = [cgo.BEGIN, mode]
    for start in range(0, len(corners), _CORNERS_AT_ONCE):
        some = slice(start, start + _CORNERS_AT_ONCE)
        rows = steps.take(corners[some], axis=0).reshape(-1, 4)
        numbers += pool.take(rows.compress(needed[some].ravel(), axis=0).ravel()).tolist()
    numbers.append(cgo.END)
    return numbers


def _runs(drawing: Drawing) -> tuple[float, Ints, Ints]:
    """What the vertices draw, the vertices in order, and where each run of them starts."""
    if (corners := drawing.cells.shape[1]) == 3:
        triangles = np.ascontiguousarray(drawing.cells, np.int32)
        return cgo.TRIANGLE_STRIP, *strips.strips(triangles, len(drawing.vertices))
    return cgo.LINES if corners == 2 else cgo.POINTS, drawing.cells.ravel(), np.zeros(1, int)


def _rounded(fractions: Floats) -> Ints:
    places = fractions.astype(np.float32).clip(-1, 1) * _STEPS + (_STEPS + 0.5)
    return np.asarray(places, np.int32)
