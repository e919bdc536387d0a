"""From the kernel's faces to `Faces`."""

from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from molpeel.arrays import Bools
from molpeel.kernels import surface as kernel
from molpeel.surfaces.faces import Arcs, ConcaveFaces, ConvexFaces, Faces, SaddleFaces

Table = TypeVar("Table", ConvexFaces, SaddleFaces, ConcaveFaces, Arcs)


def faces_of(faces: kernel.Faces, probe: float) -> Faces:
    """The arrays of floats are views of the kernel's own rows."""
    convex, saddle, concave, arcs = (
        {name: _widened(column) for name, column in table.items()} for table in faces.columns()
    )
    return Faces(
        probe, ConvexFaces(**convex), SaddleFaces(**saddle), ConcaveFaces(**concave), Arcs(**arcs)
    )


def _widened(column: Any) -> Any:
    return column.astype(np.intp) if column.dtype == np.int32 else column


def faces_touching(faces: Faces, chosen: Bools) -> Faces:
    """The faces that touch a chosen atom, and all their arcs. An absent face's number is -1."""
    convex = chosen[faces.convex.atom]
    saddle = np.asarray(chosen[faces.saddle.atoms].any(axis=1))
    concave = np.asarray(chosen[faces.concave.atoms].any(axis=1))
    kept = np.concatenate([convex, saddle, concave])
    numbers = np.where(kept, np.cumsum(kept) - 1, -1)[faces.arcs.faces]
    return Faces(
        faces.probe,
        _rows(faces.convex, convex),
        _rows(faces.saddle, saddle),
        _rows(faces.concave, concave),
        _rows(replace(faces.arcs, faces=numbers), numbers.max(axis=1) >= 0),
    )


def _rows(table: Table, kept: Bools) -> Table:
    return type(table)(*(getattr(table, field.name)[kept] for field in fields(table)))
