"""How triangles are connected. Every function takes the (t, 3) array of their corners.

Half-edge `3 * k + c` runs from corner c of triangle k to its next corner.
"""

from typing import Any

import numpy as np

from molpeel.arrays import Ints


def half_edges(triangles: Ints) -> tuple[Ints, Ints]:
    """(3t,) the vertex where each half-edge starts, and (3t,) where it ends."""
    corners = triangles.astype(np.int64)
    return corners.ravel(), corners[:, [1, 2, 0]].ravel()


def distinct_pairs(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """(e, 2) each pair of vertices once, in ascending order; and (n,) the row of each given."""
    base = _base(second)
    keys, row = np.unique(first.astype(np.int64) * base + second, return_inverse=True)
    return np.column_stack(np.divmod(keys, base)), row


def edges(triangles: Ints) -> tuple[Ints, Ints]:
    """(e, 2) each edge once, its lower vertex first; and (3t,) the edge of each half-edge."""
    start, end = half_edges(triangles)
    return distinct_pairs(np.minimum(start, end), np.maximum(start, end))


def rim(triangles: Ints) -> Ints:
    """(e, 2) the half-edges that no other triangle shares: the border of an open mesh."""
    _, edge = edges(triangles)
    return np.compress(np.bincount(edge)[edge] == 1, np.column_stack(half_edges(triangles)), axis=0)


def is_closed(triangles: Ints) -> bool:
    """Whether exactly one half-edge runs against each."""
    return _are_paired(*_edge_keys(triangles))


def twins(triangles: Ints) -> Ints | None:
    """(3t,) the half-edge that runs against each; None unless each has exactly one."""
    forward, backward = _edge_keys(triangles)
    if not _are_paired(forward, backward):
        return None
    twin = np.empty(len(forward), np.intp)
    twin[np.argsort(forward)] = np.argsort(backward)
    return twin


def triangles_across(triangles: Ints) -> Ints:
    """(t, 3) the triangle beyond each side; at the border of an open mesh, the triangle itself."""
    _, edge = edges(triangles)
    own = np.arange(len(edge)) // 3
    count, total = np.bincount(edge)[edge], np.bincount(edge, own)[edge]
    return np.where(count == 2, total - own, own).astype(np.int32).reshape(-1, 3)


def neighbours(triangles: Ints, count: int) -> Any:
    """A sparse (count, count) matrix with a 1 for each half-edge, in the row of its start."""
    from scipy.sparse import csr_matrix

    return csr_matrix((np.ones(triangles.size), half_edges(triangles)), shape=(count, count))


def fan(triangles: Ints, vertex: int) -> dict[int, int]:
    """For each neighbour of the vertex, the next one anticlockwise."""
    rows, corners = np.nonzero(triangles == vertex)
    ahead, behind = (triangles[rows, (corners + step) % 3].tolist() for step in (1, 2))
    return dict(zip(ahead, behind, strict=True))


def components(count: int, first: Ints, second: Ints) -> Ints:
    """(count,) the connected set of each item, counted from 0, where `first` joins `second`."""
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    graph = coo_matrix((np.ones(len(first), bool), (first, second)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1])


def _edge_keys(triangles: Ints) -> tuple[Ints, Ints]:
    """(3t,) a number for each half-edge, and (3t,) the one that it would have the other way."""
    start, end = half_edges(triangles)
    base = _base(start)
    return start * base + end, end * base + start


def _are_paired(forward: Ints, backward: Ints) -> bool:
    if (forward == backward).any():  # an edge from a vertex to itself
        return False
    ascending = np.sort(forward)
    return bool(np.diff(ascending).all() and np.array_equal(ascending, np.sort(backward)))


def _base(vertices: Ints) -> int:
    """A multiplier that makes one sortable key of two vertices."""
    return int(vertices.max(initial=0)) + 1
