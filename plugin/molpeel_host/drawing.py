"""A command's shapes as the coloured arrays that a host draws."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from molpeel import Mesh
from molpeel.arrays import Floats, Ints
from molpeel.commands.common.outcome import Lines, Points, Shape, Solid
from molpeel.mesh.creases import split_creases

LABEL_HEIGHT = 1.3  # Å

_NO_ATOM = (0.75, 0.75, 0.75)
_BLOCK = 16_384  # rows; few enough to stay in the processor's cache


@dataclass(frozen=True)
class Drawing:
    vertices: Floats  # (v, 3)
    normals: Floats | None  # (v, 3); lines have none
    colours: Floats  # (v, 3)
    cells: Ints  # rows of vertices: (c, 3) triangles, (c, 2) segments or (c, 1) dots
    is_open: bool = False  # whether the backs of its triangles can be seen
    joined: Ints | None = None  # the same triangles, sharing their vertices across creases


def coloured(shape: Shape, atom_colours: Floats) -> Shape:
    """The shape in its own colours, or else in those of its atoms."""
    if not isinstance(shape, Solid | Lines | Points) or shape.colours is not None:
        return shape
    atom = shape.mesh.atom if isinstance(shape, Solid) else shape.atom
    return replace(shape, colours=np.vstack([atom_colours, _NO_ATOM]).take(atom, axis=0))


def drawings(shape: Solid | Lines | Points) -> list[Drawing]:
    """One Drawing for each state of a coloured shape."""
    colours = shape.colours
    assert colours is not None
    match shape:
        case Solid():
            return [_shaded(mesh, colours) for mesh in (shape.mesh, *shape.morph)]
        case Lines():
            return [Drawing(shape.points, None, colours, shape.segments)]
        case Points():
            dots = np.arange(len(shape.points))[:, None]
            return [Drawing(shape.points, shape.normals, colours, dots)]


def _shaded(mesh: Mesh, colours: Floats) -> Drawing:
    is_open = _has_border(mesh)
    if not is_open and _faces_inward(mesh):
        mesh = mesh.inside_out()
    split, source = split_creases(mesh)
    colours = colours.take(source, axis=0)
    return Drawing(split.vertices, split.normals, colours, split.triangles, is_open, mesh.triangles)


def _has_border(mesh: Mesh) -> bool:
    """(a − b)(b − c)(c − a) is a sum over a triangle's edges, and shared edges cancel in it."""
    tags = np.arange(len(mesh.vertices), dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    tags ^= tags >> np.uint64(29)  # Scrambled, so that a border's edges do not cancel by chance.
    total = 0
    for start in range(0, len(mesh.triangles), _BLOCK):
        a, b, c = tags.take(mesh.triangles[start : start + _BLOCK].T)
        total += int(((a - b) * (b - c) * (c - a)).sum())
    return total % 2**64 != 0


def _faces_inward(mesh: Mesh) -> bool:
    """As a cavity does, which is looked at from outside."""
    step = len(mesh.vertices) // _BLOCK + 1
    vertices, normals = mesh.vertices[::step], mesh.normals[::step]
    return bool(len(vertices) and ((vertices - vertices.mean(0)) * normals).sum() < 0)
