"""Grids as OpenDX and CCP4 files."""

import re
from pathlib import Path

import numpy as np

from molpeel.errors import InputError
from molpeel.files.atomic import atomic_path
from molpeel.files.text import PathLike, Text, read_bytes, read_text, suffix_of
from molpeel.mesh.grid import Grid

GRID_SUFFIXES = (".dx", ".ccp4", ".mrc", ".map")

_CCP4_HEADER = 1024
_CCP4_ORIGIN = (50, 51, 52)  # header words, counted from 1
_CCP4_START = (5, 6, 7)
_CCP4_SKEW_FLAG, _CCP4_SKEW = 25, range(26, 38)  # a rotation and a shift


def read_grid(path: PathLike) -> Grid:
    """A DX grid, as APBS writes it, or a CCP4 or MRC map. Either may be gzipped."""
    return (
        _parse_dx(read_text(path)) if _format(suffix_of(path), path) == ".dx" else _read_ccp4(path)
    )


def write_grid(path: PathLike, grid: Grid) -> None:
    """Write the format that the suffix names."""
    write = _write_dx if _format(Path(path).suffix.lower(), path) == ".dx" else _write_ccp4
    with atomic_path(path) as draft:
        write(draft, grid)


def _format(suffix: str, path: PathLike) -> str:
    if suffix not in GRID_SUFFIXES:
        raise InputError(f"{path}: that names no grid format; end it in {', '.join(GRID_SUFFIXES)}")
    return suffix


def _parse_dx(text: Text) -> Grid:
    rows = text.data_lines()
    start = next((k for k, (_, line) in enumerate(rows) if re.search(r"data\s+follows", line)), 0)

    def triples(word: str) -> list[np.ndarray]:
        found = [(i, line.split()[-3:]) for i, line in rows[:start] if word in line.split()[:-3]]
        return [text.numbers(word, cells, [index] * 3) for index, cells in found]

    counts, origin, steps = triples("counts"), triples("origin"), triples("delta")
    if not counts or len(origin) != 1 or len(steps) != 3:
        raise text.error(None, "its counts, origin, deltas or data are missing; give a DX grid")
    if (counts[0] < 1).any() or (counts[0] % 1).any() or np.linalg.matrix_rank(steps) < 3:
        raise text.error(None, "its counts or deltas span no volume; give a 3D grid")
    data = rows[start + 1 :]
    words = ("attribute", "object", "component", "end")
    data = data[: next((k for k, (_, line) in enumerate(data) if line.startswith(words)), None)]
    cells = [line.split() for _, line in data]
    lines = np.repeat([index for index, _ in data], [len(row) for row in cells]).tolist()
    shape = [int(count) for count in counts[0]]
    if len(lines) != (size := shape[0] * shape[1] * shape[2]):
        raise text.error(
            rows[start + len(data)][0],
            f"the grid has {len(lines):,} of its {size:,} values; get the whole file",
        )
    values = text.numbers("a value", [cell for row in cells for cell in row], lines)
    return Grid(values.reshape(shape), origin[0], np.array(steps))


def _write_dx(path: Path, grid: Grid) -> None:
    counts = " ".join(map(str, grid.values.shape))
    values = grid.values.ravel()
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write(f"object 1 class gridpositions counts {counts}\n")
        for word, row in (("origin", grid.origin), *(("delta", step) for step in grid.steps)):
            file.write(f"{word} {row[0]:.12g} {row[1]:.12g} {row[2]:.12g}\n")
        file.write(f"object 2 class gridconnections counts {counts}\n")
        file.write(f"object 3 class array type double rank 0 items {values.size} data follows\n")
        for start in range(0, values.size, 300_000):
            part = values[start : start + 300_000].tolist()
            lines, rest = divmod(len(part), 3)
            layout = "%.8g %.8g %.8g\n" * lines + " ".join(["%.8g"] * rest) + "\n" * (rest > 0)
            file.write(layout % tuple(part))
        file.write(
            'attribute "dep" string "positions"\n'
            'object "regular positions regular connections" class field\n'
            'component "positions" value 1\n'
            'component "connections" value 2\n'
            'component "data" value 3\n'
        )


def _read_ccp4(path: PathLike) -> Grid:
    import tempfile

    import gemmi

    data = read_bytes(path)
    damaged = InputError(f"{path}: the map is cut short, or is not CCP4 or MRC; get it again")
    if len(data) < _CCP4_HEADER:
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
    origin = np.array([ccp4.header_float(word) for word in _CCP4_ORIGIN])
    if not origin.any():
        origin = np.array([ccp4.header_i32(word) for word in _CCP4_START])[axes] @ steps
        if ccp4.header_i32(_CCP4_SKEW_FLAG) == 1:
            skew = np.array([ccp4.header_float(word) for word in _CCP4_SKEW]).reshape(4, 3)
            steps, origin = steps @ skew[:3], origin @ skew[:3] + skew[3]
    if not np.isfinite([*steps, origin]).all() or np.linalg.matrix_rank(steps) < 3:
        raise damaged
    return Grid(np.array(ccp4.grid.array).transpose(axes).copy(), origin, steps)


def _write_ccp4(path: Path, grid: Grid) -> None:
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
        for word, count in zip(_CCP4_START, start.round(), strict=True):
            ccp4.set_header_i32(word, int(count))
    else:
        for word, place in zip(_CCP4_ORIGIN, grid.origin, strict=True):
            ccp4.set_header_float(word, place)
        if path.suffix.lower() != ".mrc":  # PyMOL takes it from the skew words instead
            ccp4.set_header_i32(_CCP4_SKEW_FLAG, 1)
            for word, value in zip(_CCP4_SKEW, [*np.eye(3).flat, *grid.origin], strict=True):
                ccp4.set_header_float(word, value)
    ccp4.write_ccp4_map(str(path))
