"""Whether a mesh is a closed, oriented manifold, and of what topology."""

import numpy as np

from molpeel.arrays import Ints
from molpeel.mesh import topology
from molpeel.mesh.mesh import Mesh


def defects(mesh: Mesh) -> list[str]:
    """What keeps `mesh` from being a closed, consistently oriented 2-manifold; empty if nothing."""
    found = {"triangles of zero area": int((~mesh.area_vectors().any(axis=1)).sum())}
    if (twin := topology.twins(mesh.triangles)) is None:
        found |= _edge_defects(mesh.triangles)
    else:
        turn = twin - twin % 3 + (twin + 1) % 3  # The next edge out of the same vertex.
        found["repeated triangles"] = int((turn[turn] == np.arange(len(turn))).sum()) // 6
        used = np.count_nonzero(np.bincount(mesh.triangles.ravel()))
        found["vertices where sheets meet (not manifold)"] = _cycles(turn) - int(used)
    return [f"{number} {what}" for what, number in found.items() if number]


def pieces(mesh: Mesh) -> Ints:
    """(v,) the connected piece of each vertex, counted from 0."""
    return topology.components(len(mesh.vertices), *topology.half_edges(mesh.triangles))


def euler_characteristic(mesh: Mesh, closed: bool = True) -> int:
    """V − E + F: 2 for each piece, less 2 for each handle and 1 for each hole."""
    faces = len(mesh.triangles)
    edges = 3 * faces // 2 if closed else len(topology.edges(mesh.triangles)[0])
    return int(np.count_nonzero(np.bincount(mesh.triangles.ravel()))) - edges + faces


def _edge_defects(triangles: Ints) -> dict[str, int]:
    start, end = topology.half_edges(triangles)
    _, edge = topology.edges(triangles)
    uses = np.bincount(edge)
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
