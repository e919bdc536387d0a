"""What a mesh file holds: points, and perhaps triangles or segments between them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Floats, Ints
from molpeel.errors import InputError
from molpeel.mesh import Mesh

_GREY = 0.8


@dataclass(frozen=True)
class Geometry:
    """Triangles, lines or points, as every mesh writer takes them."""

    name: str
    points: Floats  # (n, 3)
    atom: Ints  # (n,)
    normals: Floats | None = None  # (n, 3)
    colours: Floats | None = None  # (n, 3) from 0 to 1
    triangles: Ints = field(default_factory=lambda: np.empty((0, 3), np.int32))
    segments: Ints = field(default_factory=lambda: np.empty((0, 2), np.int32))
    values: Mapping[str, NDArray[Any]] = field(default_factory=dict)  # each (n,)

    @staticmethod
    def of_mesh(name: str, mesh: Mesh, colours: Floats | None) -> Geometry:
        """That of a mesh, with any (v, 3) RGB colours from 0 to 1."""
        if colours is not None:
            colours = np.asarray(colours, np.float64)
            if colours.shape != mesh.vertices.shape or not (abs(colours - 0.5) < 0.500001).all():
                raise InputError("colours does not fit; give each vertex an R, G and B from 0 to 1")
        return Geometry(name, mesh.vertices, mesh.atom, mesh.normals, colours, mesh.triangles)

    @property
    def corners(self) -> int:
        """3 for triangles, 2 for segments and 1 for points alone."""
        return 3 if len(self.triangles) or not len(self.points) else 2 if len(self.segments) else 1


def joined(parts: Sequence[Geometry]) -> Geometry:
    """All the parts as one, for formats that hold no names."""
    if len(parts) < 2:
        return parts[0] if parts else Geometry("", np.empty((0, 3)), np.empty(0, np.int32))

    def stacked(columns: list[Floats | None], filler: float) -> Floats | None:
        if all(column is None for column in columns):
            return None
        pairs = zip(parts, columns, strict=True)
        return np.vstack([np.full(p.points.shape, filler) if c is None else c for p, c in pairs])

    starts = np.cumsum([0, *(len(part.points) for part in parts)])
    return Geometry(
        "",
        np.vstack([part.points for part in parts]),
        np.concatenate([part.atom for part in parts]),
        stacked([part.normals for part in parts], 0.0),
        stacked([part.colours for part in parts], _GREY),
        np.vstack([part.triangles + start for part, start in zip(parts, starts, strict=False)]),
        np.vstack([part.segments + start for part, start in zip(parts, starts, strict=False)]),
    )
