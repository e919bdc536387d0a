"""A command's shapes as the coloured arrays that a host draws."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from molpeel import Mesh
from molpeel.arrays import Floats, Ints
from molpeel.commands.outcome import Labels, Lines, Points, Shape, Solid
from molpeel.mesh.creases import split_creases

_NO_ATOM = (0.75, 0.75, 0.75)


@dataclass(frozen=True)
class Drawing:
    vertices: Floats  # (v, 3)
    normals: Floats | None  # (v, 3); lines have none
    colours: Floats  # (v, 3)
    cells: Ints  # rows of vertices: (c, 3) triangles, (c, 2) segments or (c, 1) dots


def coloured(shape: Shape, atom_colours: Floats) -> Shape:
    """The shape in its own colours, or else in those of its atoms."""
    if isinstance(shape, Labels) or shape.colours is not None:
        return shape
    atom = shape.mesh.atom if isinstance(shape, Solid) else shape.atom
    return replace(shape, colours=np.vstack([atom_colours, _NO_ATOM])[atom])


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
    split, source = split_creases(mesh)
    return Drawing(split.vertices, split.normals, colours[source], split.triangles)
