"""Whether a mesh is a closed, oriented manifold, and of what topology."""

import numpy as np

from molpeel.arrays import Ints
from molpeel.mesh.mesh import Mesh


def defects(mesh: Mesh) -> list[str]:
    """What keeps `mesh` from being a closed, consistently oriented 2-manifold; empty if nothing."""
    start, end = _half_edges(mesh)
    count = len(mesh.vertices)
    found = {"triangles of zero area": int((~mesh.area_vectors().any(axis=1)).sum())}
    if (twin := _twins(start, end, count)) is None:
        found |= _edge_defects(start, end, count)
    else:
        turn = twin - twin % 3 + (twin + 1) % 3  # The next edge out of the same vertex.
        found["repeated triangles"] = int((turn[turn] == np.arange(len(turn))).sum()) // 6
        used = np.count_nonzero(np.bincount(start))
        found["vertices where sheets meet (not manifold)"] = _cycles(turn) - int(used)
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


def _twins(start: Ints, end: Ints, count: int) -> Ints | None:
    """For each half-edge, the one that runs the other way, if each has exactly one."""
    forward, backward = start * count + end, end * count + start
    order = np.argsort(forward)
    twin = np.empty(len(start), np.intp)
    twin[order] = np.argsort(backward)
    distinct = np.diff(forward[order]).all() and (start != end).all()
    return twin if distinct and np.array_equal(forward, backward[twin]) else None


def _edge_defects(start: Ints, end: Ints, count: int) -> dict[str, int]:
    undirected = np.minimum(start, end) * count + np.maximum(start, end)
    _, edge, uses = np.unique(undirected, return_inverse=True, return_counts=True)
    same_way = np.bincount(edge, np.sign(start - end)) != 0
    return {
        "open edges": int((uses == 1).sum()),
        "edges shared by more than two triangles (not manifold)": int((uses > 2).sum()),
        "edges between triangles of opposite orientation": int((same_way & (uses == 2)).sum()),
    }


def _cycles(permutation: Ints) -> int:
    """Each item learns the least on its cycle, looking twice as far in each round."""
    least: Ints = np.arange(len(permutation))
    while ((ahead := least[permutation]) < least).any():
        least, permutation = np.minimum(least, ahead), permutation[permutation]
    return int((least == np.arange(len(least))).sum())


def _components(count: int, first: Ints, second: Ints) -> Ints:
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    graph = coo_matrix((np.ones(len(first), bool), (first, second)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1])
