"""Reading and writing a grid in the format that its suffix names."""

from pathlib import Path

from molpeel.errors import InputError
from molpeel.fields.grid import Grid
from molpeel.files.atomic import atomic_path
from molpeel.files.grids.ccp4 import read_ccp4, write_ccp4
from molpeel.files.grids.dx import parse_dx, write_dx
from molpeel.files.text import PathLike, read_text, suffix_of

GRID_SUFFIXES = (".dx", ".ccp4", ".mrc", ".map")


def read_grid(path: PathLike) -> Grid:
    """Read a DX grid, as APBS writes it, or a CCP4 or MRC map.

    Parameters
    ----------
    path : str or Path
        Ends in .dx, .ccp4, .mrc or .map. The file may be compressed.

    Returns
    -------
    Grid
        With its origin and steps in Å.
    """
    return parse_dx(read_text(path)) if _format(suffix_of(path), path) == ".dx" else read_ccp4(path)


def write_grid(path: PathLike, grid: Grid) -> None:
    """Write a grid. An old file is replaced only when the new one is whole.

    Parameters
    ----------
    path : str or Path
        Ends in .dx, .ccp4, .mrc or .map. Only DX holds a rotated grid.
    grid : Grid
    """
    write = write_dx if _format(Path(path).suffix.lower(), path) == ".dx" else write_ccp4
    with atomic_path(path) as draft:
        write(draft, grid)


def _format(suffix: str, path: PathLike) -> str:
    if suffix not in GRID_SUFFIXES:
        raise InputError(f"{path}: that names no grid format; end it in {', '.join(GRID_SUFFIXES)}")
    return suffix
