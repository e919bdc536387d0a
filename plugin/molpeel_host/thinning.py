"""Fewer triangles for a viewer than the exact mesh's minimum, which is two or more for a face."""

from __future__ import annotations

import numpy as np

from molpeel import Mesh
from molpeel.arrays import Floats, Ints, unit

_TRIANGLES_PER_SQUARE_CELL = 2.4  # of a folded surface, after merging
_SAMPLE = 10_000  # triangles, for the area


def thinned(mesh: Mesh, triangles: int) -> tuple[Mesh, Ints, float]:
    """About that many triangles, by merging the vertices in each cell of a grid.

    Also returns one vertex of `mesh` for each of its own, and the edge of a cell in Å.
    """
    cell = float(f"{(_TRIANGLES_PER_SQUARE_CELL * _rough_area(mesh) / triangles) ** 0.5:.2g}")
    places = ((mesh.vertices - mesh.vertices.min(axis=0)) / cell).astype(np.int64)
    keys = (places[:, 0] << 42) | (places[:, 1] << 21) | places[:, 2]
    _, source, merged, counts = np.unique(
        keys, return_index=True, return_inverse=True, return_counts=True
    )

    def summed(vectors: Floats) -> Floats:
        return np.column_stack([np.bincount(merged, part) for part in vectors.T])

    corners = merged.astype(np.int32).take(mesh.triangles)
    a, b, c = corners.T
    coarse = Mesh(
        summed(mesh.vertices) / counts[:, None],
        corners[(a != b) & (b != c) & (c != a)],
        normals=unit(summed(mesh.normals)),
        atom=mesh.atom[source],
    )
    return coarse, source, cell


def _rough_area(mesh: Mesh) -> float:
    sample = mesh.triangles[:: len(mesh.triangles) // _SAMPLE + 1]
    a, b, c = mesh.vertices[sample.T]
    return float(np.linalg.norm(np.cross(b - a, c - a), axis=1).mean() / 2 * len(mesh.triangles))
