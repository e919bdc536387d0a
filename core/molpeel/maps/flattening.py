"""A mesh with one border and no handles, laid on the unit disc with its areas kept."""

from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.kernels.job import report
from molpeel.maps.harmonic import weight_matrix
from molpeel.mesh import Mesh, topology

_ROUNDS = 14


def flatten(mesh: Mesh, middle: int) -> Floats:
    """(v, 2) places with the border on the unit circle, and the vertex `middle` at the origin.

    Each inner vertex is a positive blend of its neighbours, so no triangle flips (Floater 2003).
    Mean-value weights taken from a flat map give that same map back. So each round strengthens
    them in the triangles that are too large, which then shrink.
    """
    triangles, border = mesh.triangles, _border(mesh.triangles)
    steps = np.linalg.norm(mesh.vertices[border] - mesh.vertices[np.roll(border, 1)], axis=1)
    angles = np.cumsum(steps + 0.2 * steps.mean())
    angles *= 2 * np.pi / angles[-1]
    places = np.zeros((len(mesh.vertices), 2))
    places[border] = np.column_stack([np.cos(angles), np.sin(angles)])
    shape, strength = mesh.vertices, np.ones(len(triangles))
    for done in range(_ROUNDS):
        report("flattening", done / _ROUNDS)
        places = _blended(weight_matrix(shape, triangles, "mean-value", strength), places, border)
        places = _centred(places, places[middle])
        shape = np.column_stack([places, np.zeros(len(places))])
        strength = _swelling(mesh, places)
    return places


def flat_areas(places: Floats, triangles: Ints) -> Floats:
    """(t,) negative where a triangle runs clockwise."""
    (ux, uy), (vx, vy) = ((places[triangles[:, k]] - places[triangles[:, 0]]).T for k in (1, 2))
    return np.asarray((ux * vy - uy * vx) / 2)


def _border(triangles: Ints) -> Ints:
    following = dict(topology.rim(triangles).tolist())
    loop = [min(following)]
    while len(loop) < len(following):
        loop.append(following[loop[-1]])
    return np.array(loop)


def _blended(weights: Any, places: Floats, border: Ints) -> Floats:
    from scipy.sparse.csgraph import laplacian
    from scipy.sparse.linalg import spsolve

    inner = np.setdiff1d(np.arange(len(places)), border)
    rows = laplacian(weights, use_out_degree=True).tocsr()[inner]
    places = places.copy()
    places[inner] = spsolve(rows[:, inner].tocsc(), -rows[:, border] @ places[border])
    return places


def _centred(places: Floats, point: Floats) -> Floats:
    """Moved by the map of the disc onto itself that keeps lines straight, and so flips nothing."""
    along = places @ point
    root = np.sqrt(1 - point @ point)
    moved = root * places + (along / (1 + root) - 1)[:, None] * point
    return np.asarray(moved / (1 - along)[:, None])


def _swelling(mesh: Mesh, places: Floats) -> Floats:
    """(t,) mapped over true area around each triangle. A sliver's own ratio would be noise."""
    corners = mesh.triangles.ravel()
    mapped = np.bincount(corners, flat_areas(places, mesh.triangles).repeat(3))
    true = np.bincount(corners, mesh.triangle_areas.repeat(3))
    ratio = mapped[mesh.triangles].sum(axis=1) / true[mesh.triangles].sum(axis=1)
    return np.asarray(np.maximum(ratio, 1e-12))
