"""CCP4 and MRC maps."""

from pathlib import Path

import numpy as np

from molpeel.errors import InputError
from molpeel.fields.grid import Grid
from molpeel.files.text import PathLike, read_bytes

_HEADER = 1024
_ORIGIN = (50, 51, 52)  # header words, counted from 1
_START = (5, 6, 7)
_SKEW_FLAG, _SKEW = 25, range(26, 38)  # a rotation and a shift


def read_ccp4(path: PathLike) -> Grid:
    """A CCP4 or MRC map as it is stored, with no expansion by symmetry."""
    import tempfile

    import gemmi

    data = read_bytes(path)
    damaged = InputError(f"{path}: the map is cut short, or is not CCP4 or MRC; get it again")
    if len(data) < _HEADER:
        raise damaged
    # gemmi sets aside memory for whatever size the header claims.
    sizes = (np.frombuffer(data, f"{order}i4", 3).astype(float) for order in "<>")
    if not any(size.min() > 0 and size.prod() <= len(data) for size in sizes):
        raise damaged
    with tempfile.TemporaryDirectory() as folder:
        (plain := Path(folder, "map.ccp4")).write_bytes(data)
        try:
            ccp4 = gemmi.read_ccp4_map(str(plain))
            axes = np.argsort([ccp4.header_i32(word) for word in (17, 18, 19)])
        except (RuntimeError, ValueError, OSError):
            raise damaged from None
    sampling = np.array([ccp4.header_i32(word) for word in (8, 9, 10)])
    if (sampling < 1).any():
        raise damaged
    steps = np.array(ccp4.grid.unit_cell.orth.mat.tolist()).T / sampling[:, None]
    origin = np.array([ccp4.header_float(word) for word in _ORIGIN])
    if not origin.any():
        origin = np.array([ccp4.header_i32(word) for word in _START])[axes] @ steps
        if ccp4.header_i32(_SKEW_FLAG) == 1:
            skew = np.array([ccp4.header_float(word) for word in _SKEW]).reshape(4, 3)
            steps, origin = steps @ skew[:3], origin @ skew[:3] + skew[3]
    if not np.isfinite([*steps, origin]).all() or np.linalg.matrix_rank(steps) < 3:
        raise damaged
    return Grid(np.array(ccp4.grid.array).transpose(axes).copy(), origin, steps)


def write_ccp4(path: Path, grid: Grid) -> None:
    """Write a CCP4 or MRC map, in single precision."""
    import gemmi

    edges = grid.steps * np.array(grid.values.shape)[:, None]
    lengths = np.linalg.norm(edges, axis=1)
    units = edges / lengths[:, None]
    angles = [np.degrees(np.arccos(units[a] @ units[b])) for a, b in ((1, 2), (0, 2), (0, 1))]
    cell = gemmi.UnitCell(*lengths, *angles)
    if not np.allclose(np.array(cell.orth.mat.tolist()).T, edges, atol=1e-4):
        raise InputError("a CCP4 map cannot hold a rotated grid; write it as .dx")
    ccp4 = gemmi.Ccp4Map()
    ccp4.grid = gemmi.FloatGrid(grid.values.astype(np.float32), cell, gemmi.SpaceGroup("P 1"))
    ccp4.update_ccp4_header()
    # Every reader knows the start words; only those of MRC maps know an origin between steps.
    start = np.linalg.solve(grid.steps.T, grid.origin)
    if np.allclose(start, start.round(), rtol=0, atol=1e-6):
        for word, count in zip(_START, start.round(), strict=True):
            ccp4.set_header_i32(word, int(count))
    else:
        for word, place in zip(_ORIGIN, grid.origin, strict=True):
            ccp4.set_header_float(word, place)
        if path.suffix.lower() != ".mrc":  # PyMOL takes it from the skew words instead
            ccp4.set_header_i32(_SKEW_FLAG, 1)
            for word, value in zip(_SKEW, [*np.eye(3).flat, *grid.origin], strict=True):
                ccp4.set_header_float(word, value)
    ccp4.write_ccp4_map(str(path))
