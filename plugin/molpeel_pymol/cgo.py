"""A Drawing as a compiled graphics object: PyMOL's operations and their numbers, in a row."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pymol import _cmd, cgo

from molpeel.arrays import Ints
from molpeel.kernels import strips
from molpeel_host.drawing import Drawing

Numbers = NDArray[np.float32]

_LINING = 0.01  # Å
_NOTHING = np.empty(0, np.float32)
# `load_cgo` takes only a list, whose Python floats cost more than the surface itself. The
# loader of files takes bytes, but counts each as a number, so an unknown operation ends them.
_END_OF_BYTES = np.array([1e6], np.float32)


def compiled(drawing: Drawing, is_plain: bool = False, ending: Numbers = _NOTHING) -> Numbers:
    """A plain one has no colours, so it takes its object's, which `color` sets.

    PyMOL ray-traces the back of a triangle black, so an open surface gets a lining.
    """
    if not drawing.is_open or drawing.normals is None:
        return _one_side(drawing, is_plain, ending)
    behind = drawing.vertices - _LINING * drawing.normals
    lining = Drawing(behind, -drawing.normals, drawing.colours, drawing.cells[:, ::-1])
    front = _one_side(drawing, is_plain, _NOTHING)
    return np.concatenate([front, _one_side(lining, is_plain, ending)])


def load(cmd: Any, name: str, numbers: ArrayLike = (), state: int = 1) -> None:
    """Make or fill one state of a graphics object. With no numbers, the state is empty."""
    packed = np.asarray(numbers, np.float32)
    if len(packed) and takes_bytes(cmd):
        _load_bytes(cmd, name, np.append(packed, _END_OF_BYTES), state)
    else:
        cmd.load_cgo(packed.tolist() or [cgo.STOP], name, state=state, zoom=0)


def load_drawing(cmd: Any, name: str, drawing: Drawing, is_plain: bool, state: int) -> None:
    """As `load` of what is `compiled`, but with no copy of the numbers."""
    if takes_bytes(cmd):
        _load_bytes(cmd, name, compiled(drawing, is_plain, _END_OF_BYTES), state)
    else:
        load(cmd, name, compiled(drawing, is_plain), state)


def takes_bytes(cmd: Any) -> bool:
    """Only the versions whose source shows that they stop at an unknown operation."""
    major, minor = (int(part) for part in cmd.get_version()[0].split(".")[:2])
    is_incentive = cmd._pymol.invocation.options.incentive_product
    return (3, 0) <= (major, minor) <= (3, 2) and not is_incentive


def _load_bytes(cmd: Any, name: str, numbers: Numbers, state: int) -> None:
    finish, discrete, quiet, multiplex, zoom = 1, 0, 1, 0, 0
    options = cmd.loadable.cgo, finish, discrete, quiet, multiplex, zoom
    with cmd.lockcm:
        _cmd.load(cmd._COb, name, "memory", numbers, state - 1, *options)


def _one_side(drawing: Drawing, is_plain: bool, ending: Numbers) -> Numbers:
    if not len(drawing.cells):
        return np.array([cgo.NULL, *ending], np.float32)
    mode, corners, starts = _runs(drawing)
    nothing = np.empty((0, 3))
    normals = nothing if drawing.normals is None else drawing.normals
    colours = nothing if is_plain else drawing.colours
    codes = cgo.BEGIN, mode, cgo.END, cgo.COLOR, cgo.NORMAL, cgo.VERTEX
    return strips.stream(corners, starts, drawing.vertices, normals, colours, codes, ending)


def _runs(drawing: Drawing) -> tuple[float, Ints, Ints]:
    """What the vertices draw, the vertices in order, and where each run of them starts."""
    if (corners := drawing.cells.shape[1]) == 3:
        triangles = np.ascontiguousarray(drawing.cells, np.int32)
        return cgo.TRIANGLE_STRIP, *strips.strips(triangles, drawing.vertices)
    ends = drawing.cells.astype(np.int32).ravel()
    return cgo.LINES if corners == 2 else cgo.POINTS, ends, np.zeros(1, np.int32)
