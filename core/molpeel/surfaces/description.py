"""From the kernel's tables to `Faces`."""

from dataclasses import fields, replace
from typing import TypeVar

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.kernels import surface as kernel
from molpeel.surfaces.faces import Arcs, ConcaveFaces, ConvexFaces, Faces, SaddleFaces

Table = TypeVar("Table", ConvexFaces, SaddleFaces, ConcaveFaces, Arcs)


def faces_of(surface: kernel.Surface, probe: float, rows: Ints | None) -> Faces:
    """`rows` says which atoms the kernel was given, if not all."""

    def atoms(numbers: Floats) -> Ints:
        return numbers.astype(np.intp) if rows is None else rows[numbers.astype(np.intp)]

    convex, saddle, concave, arcs = surface.description()
    return Faces(
        probe,
        ConvexFaces(atoms(convex[:, 0]), convex[:, 1:4], convex[:, 4], convex[:, 5]),
        SaddleFaces(
            atoms=atoms(saddle[:, :2]),
            centre=saddle[:, 2:5],
            axis=saddle[:, 5:8],
            radius=saddle[:, 8],
            start=saddle[:, 9:12],
            sweep=saddle[:, 12],
            cusps=saddle[:, 13] > 0,
            area=saddle[:, 14],
        ),
        ConcaveFaces(atoms(concave[:, :3]), concave[:, 3:6], concave[:, 6]),
        Arcs(
            faces=arcs[:, :2].astype(np.intp),
            centre=arcs[:, 2:5],
            axis=arcs[:, 5:8],
            radius=arcs[:, 8],
            start=arcs[:, 9:12],
            sweep=arcs[:, 12],
            crease=arcs[:, 13] > 0,
        ),
    )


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
