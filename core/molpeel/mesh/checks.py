"""Whether a mesh is a closed, oriented manifold, and of what topology."""

import numpy as np

from molpeel.arrays import Ints
from molpeel.mesh.mesh import Mesh


def defects(mesh: Mesh) -> list[str]:
    """What keeps `mesh` from being a closed, consistently oriented 2-manifold; empty if nothing."""
    start, end = _half_edges(mesh)
    count = len(mesh.vertices)
    undirected = np.minimum(start, end) * count + np.maximum(start, end)
    uses = np.unique(undirected, return_counts=True)[1]
    found = {
        "triangles of zero area": int((mesh.triangle_areas == 0).sum()),
        "repeated triangles": len(mesh.triangles) - _distinct_triangles(mesh),
        "open edges": int((uses == 1).sum()),
        "edges shared by more than two triangles (not manifold)": int((uses > 2).sum()),
    }
    if not any(found.values()):
        found["edges between triangles of opposite orientation"] = len(start) - len(
            np.unique(start * count + end)
        )
    if not any(found.values()):
        found["vertices where sheets meet (not manifold)"] = _fans(mesh) - len(np.unique(start))
    return [f"{number} {what}" for what, number in found.items() if number]


def pieces(mesh: Mesh) -> Ints:
    """(v,) the connected piece of each vertex, counted from 0."""
    return _components(len(mesh.vertices), *_half_edges(mesh))


def euler_characteristic(mesh: Mesh) -> int:
    """V − E + F of a closed mesh: 2 for each piece, less 2 for each handle."""
    return len(np.unique(mesh.triangles)) - len(mesh.triangles) // 2


def _half_edges(mesh: Mesh) -> tuple[Ints, Ints]:
    triangles = mesh.triangles.astype(np.int64)
    return triangles.ravel(), triangles[:, [1, 2, 0]].ravel()


def _distinct_triangles(mesh: Mesh) -> int:
    low, middle, high = np.sort(mesh.triangles, axis=1).astype(np.int64).T
    edge = np.unique(low * len(mesh.vertices) + middle, return_inverse=True)[1]
    return len(np.unique(edge * len(mesh.vertices) + high))


def _fans(mesh: Mesh) -> int:
    """The number of closed rings of triangles around the vertices."""
    start, end = _half_edges(mesh)
    count = len(mesh.vertices)
    twin = np.empty(len(start), np.intp)
    twin[np.argsort(start * count + end)] = np.argsort(end * count + start)
    next_around_start = twin - twin % 3 + (twin + 1) % 3
    return (
        int(_components(len(start), np.arange(len(start)), next_around_start).max(initial=-1)) + 1
    )


def _components(count: int, first: Ints, second: Ints) -> Ints:
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    graph = coo_matrix((np.ones(len(first), bool), (first, second)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1])
