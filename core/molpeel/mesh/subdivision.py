"""More triangles of the same surface. The old vertices keep their rows."""

import numpy as np

from molpeel.arrays import Ints, unit
from molpeel.mesh import Mesh, topology


def split_edge(mesh: Mesh, a: int, b: int) -> Mesh:
    """The two triangles beside an edge become four."""
    beside = np.flatnonzero(np.isin(mesh.triangles, (a, b)).sum(axis=1) == 2)
    middle, old = len(mesh.vertices), mesh.triangles[beside]
    triangles = np.vstack([mesh.triangles, np.where(old == a, middle, old)])
    triangles[beside] = np.where(old == b, middle, old)
    return _with_middles(
        mesh, np.array([[a, b]]), triangles, np.append(mesh.kind, mesh.kind[beside])
    )


def subdivided(mesh: Mesh) -> Mesh:
    """Every triangle becomes four."""
    edges, index = topology.edges(mesh.triangles)
    six = np.hstack([mesh.triangles, len(mesh.vertices) + index.reshape(-1, 3)])
    triangles = six[:, [[0, 3, 5], [1, 4, 3], [2, 5, 4], [3, 4, 5]]].reshape(-1, 3)
    return _with_middles(mesh, edges, triangles, mesh.kind.repeat(4))


def _with_middles(mesh: Mesh, edges: Ints, triangles: Ints, kind: Ints) -> Mesh:
    return Mesh(
        np.vstack([mesh.vertices, mesh.vertices[edges].mean(axis=1)]),
        triangles,
        normals=np.vstack([mesh.normals, unit(mesh.normals[edges].sum(axis=1))]),
        atom=np.append(mesh.atom, mesh.atom[edges].min(axis=1)),
        kind=kind,
        crease=np.append(mesh.crease, np.zeros(len(edges), bool)),
    )
