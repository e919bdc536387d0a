"""What a command gives back. Front ends show it; they compute nothing.

Colours are (n, 3) RGB from 0 to 1. Coordinates are those of the command's atoms.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.cautions import cautions
from molpeel.errors import InputError, counted
from molpeel.fields.grid import Grid
from molpeel.mesh import Mesh

_REPORT_VERSION = 1


@dataclass(frozen=True)
class Solid:
    """Shaded triangles. With no colours, a host gives each vertex the colour of its atom."""

    name: str
    mesh: Mesh
    colours: Floats | None = None  # one for each vertex
    morph: Sequence[Mesh] = ()  # later states, with the same triangles
    opacity: float = 1.0  # the user's transparency comes on top of it
    is_context: bool = False  # hosts draw it, but mesh files leave it out
    values: Mapping[str, Any] | None = None  # at the vertices, for .ply and .npz


@dataclass(frozen=True)
class Lines:
    """Straight segments between points. With no colours, a host uses those of the atoms."""

    name: str
    points: Floats  # (n, 3)
    segments: Ints  # (s, 2) rows of points
    atom: Ints  # (n,); -1 where there is none
    colours: Floats | None = None
    mesh: Mesh | None = None  # if the segments are its edges, and the points its vertices

    @classmethod
    def from_ends(
        cls, name: str, ends: Floats, colours: ArrayLike, atom: Ints | None = None
    ) -> Lines:
        """Separate segments, whose ends come in pairs. Give one colour, or one for each end."""
        points = ends.reshape(-1, 3)
        segments = np.arange(len(points)).reshape(-1, 2)
        rows = np.full(len(points), -1) if atom is None else atom.ravel()
        return cls(name, points, segments, rows, np.full(points.shape, colours, np.float64))


@dataclass(frozen=True)
class Points:
    """Dots. With no colours, a host uses those of the atoms."""

    name: str
    points: Floats  # (n, 3)
    normals: Floats  # (n, 3)
    atom: Ints  # (n,)
    colours: Floats | None = None


@dataclass(frozen=True)
class Labels:
    name: str
    points: Floats  # (n, 3)
    texts: Sequence[str]
    normals: Floats | None = None  # (n, 3) where each is read from; by default, the camera
    height: float | None = None  # the font's size in Å, if the usual one does not suit


@dataclass(frozen=True)
class Dashes:
    """Bonds between pairs of atoms. A host draws them as it draws its own distances."""

    name: str
    ends: Floats  # (k, 2, 3)
    atom: Ints  # (k, 2); -1 for an end that is none of the command's atoms
    colour: tuple[float, float, float] = (0.95, 0.7, 0.0)
    is_context: bool = False  # hosts draw them; mesh files hold them only if they are alone


@dataclass(frozen=True)
class ExtraAtoms:
    """Atoms to look at, such as a crystal neighbour. They never join the user's own."""

    name: str
    atoms: Atoms
    colour: tuple[float, float, float] = (0.55, 0.7, 0.9)  # of the carbons
    style: str = "cartoon"  # or "sticks"


@dataclass(frozen=True)
class ColourBar:
    title: str  # with the units, in brackets
    values: Sequence[float]  # ascending
    colours: Floats  # one for each value


# Each shape is an object of its own in a host, so the names in one outcome differ.
Shape = Solid | Lines | Points | Labels | Dashes | ExtraAtoms


@dataclass(frozen=True)
class Table:
    """Columns of equal length. `atoms` gives the atom rows that each table row stands for."""

    name: str
    columns: Mapping[str, Sequence[Any]]
    atoms: Sequence[Ints] | None = None
    shapes: Sequence[str] | None = None  # the shape that each row zooms to, if that is drawn
    frames: Sequence[int] | None = None  # the frame that each row goes to, counted from 0
    option: str = ""  # a column whose cell, as the option of that name, gives its row's own result
    current: int | None = None  # the row whose result this is

    @property
    def row_count(self) -> int:
        return len(next(iter(self.columns.values()), ()))


class Deferred(Mapping[str, Any]):
    """A mapping that is made when first read, for columns that are costly and seldom wanted."""

    def __init__(self, make: Callable[[], Mapping[str, Any]]) -> None:
        self._made = cache(make)

    def __getitem__(self, key: str) -> Any:
        return self._made()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._made())

    def __len__(self) -> int:
        return len(self._made())


class DeferredList(Sequence[Any]):
    """The same for a list, such as the shapes that a plain report never needs."""

    def __init__(self, make: Callable[[], Sequence[Any]]) -> None:
        self._made = cache(make)

    def __getitem__(self, index: Any) -> Any:
        return self._made()[index]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._made())  # The inherited one would take an IndexError for the end.

    def __len__(self) -> int:
        return len(self._made())


@dataclass(frozen=True)
class Figure:
    """A Matplotlib figure, drawn only when a front end asks."""

    name: str
    draw: Callable[[Any], None]  # fills an empty matplotlib.figure.Figure; the first axes are data
    size: tuple[float, float]  # inches
    atom_at: Callable[[float, float], int | None] | None = None  # from data coordinates
    places_of: Callable[[Ints], Floats] | None = None  # (k, 2) data coordinates of those in view
    frame_at: Callable[[float, float], int | None] | None = None  # the frame there, counted from 0
    cell: tuple[float, float] | None = None  # the size in data of a cell; marks go round it
    outline_of: Callable[[Ints], Floats] | None = None  # (s, 2, 2) segments round these atoms
    atoms_at: Callable[[float, float], Ints] | None = None  # where a place stands for several


@dataclass(frozen=True)
class Outcome:
    summary: str  # a few lines, ending with the `conditions`
    result: Any = None  # the library's own object, for scripts
    totals: Mapping[str, Any] = field(default_factory=dict)  # the headline numbers
    shapes: Sequence[Shape] = ()
    # Shapes that stand apart from the molecule are laid out for a view down z. This lays them out
    # for another camera, given as three rows: right, up, and towards the viewer. A second argument,
    # (k, 3), gives the places of other atoms to keep clear of.
    shapes_facing: Callable[..., Sequence[Shape]] | None = None
    tables: Sequence[Table] = ()  # the first is the one to print
    figures: Sequence[Figure] = ()
    atom_values: Mapping[str, Floats] = field(default_factory=dict)  # one value for each atom
    selections: Mapping[str, Bools] = field(default_factory=dict)  # one bool for each atom
    grids: Mapping[str, Grid] = field(default_factory=dict)
    colour_bar: ColourBar | None = None
    exports: Mapping[str, Callable[[Path], None]] = field(default_factory=dict)  # by file suffix

    def table(self, name: str | None = None) -> Table:
        """The table of that name; by default, the first."""
        for table in self.tables:
            if name in (None, table.name):
                return table
        names = ", ".join(table.name for table in self.tables)
        remedy = f"choose one of {names}" if names else "this result has none"
        raise InputError(f"there is no table {name!r}; {remedy}")

    def rows(self, table: str | None) -> list[dict[str, Any]]:
        """The rows of the table of that name. With no name, the totals are the one row."""
        if table is None:
            return [dict(self.totals)]
        columns = dict(self.table(table).columns)
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def report(self, table: str | None = None) -> dict[str, Any]:
        """The summary, the totals and the tables, or only the table named, for JSON."""
        names = [table] if table else [each.name for each in self.tables]
        return {
            "version": _REPORT_VERSION,
            "summary": self.summary,
            "totals": dict(self.totals),
            "tables": {name: self.rows(name) for name in names},
        }


def conditions(atoms: Atoms, probe: float) -> str:
    """The line that ends every summary: the probe, the radii, omissions, guesses and warnings."""
    left_out = ", ".join(atoms.left_out) or "nothing"
    given = f"{counted(len(atoms), 'atom')}, {atoms.radii_source} radii"
    clauses = [f"{given}, probe {probe:g} Å", f"left out: {left_out}"]
    clauses += [f"note: {note}" for note in atoms.notes]
    clauses += [f"warning: {caution}" for caution in cautions(atoms)]
    return "; ".join(clauses)
