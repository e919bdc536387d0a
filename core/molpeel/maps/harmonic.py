"""The map of Rahi and Sharp: harmonic height and longitude, and the Mercator scaling."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints, unit
from molpeel.maps.spherical import directions, solid_angles
from molpeel.mesh import Mesh, topology
from molpeel.mesh.measures import corner_angles
from molpeel.mesh.subdivision import split_edge, subdivided

WEIGHTS = ("uniform", "cotangent", "mean-value")

_FEW_VERTICES = 2000  # a smaller mesh is subdivided if its triangles are too large for the sphere


def harmonic_map(mesh: Mesh, weights: str) -> tuple[Mesh, Floats]:
    """The mesh, with any dividing edges split, and a unit vector for each of its vertices."""
    from scipy.sparse.csgraph import shortest_path

    north, south = farthest_pair(mesh.vertices)
    while (edge := _dividing_edge(mesh, north, south)) is not None:
        mesh = split_edge(mesh, *edge)
    graph = weight_matrix(mesh.vertices, mesh.triangles, "uniform")
    matrix = weight_matrix(mesh.vertices, mesh.triangles, weights)

    ends = {north: 1.0, south: -1.0}
    ends |= {vertex: ends[pole] for pole in ends for vertex in _neighbours(graph, pole)}
    height = _harmonic(matrix, ends)
    meridian = _meridian(graph, height, north, south)
    longitude = _longitude(mesh, matrix, meridian)

    first_colatitude = np.pi / shortest_path(graph, unweighted=True, indices=north)[south]
    stretch = -np.log(np.tan(first_colatitude / 2))
    latitude = np.arctan(np.sinh(stretch * height))
    latitude[[north, south]] = np.pi / 2, -np.pi / 2
    points = directions(longitude, latitude)
    if weights == "cotangent":
        return mesh, points
    mended = _unfolded(points, mesh.triangles, matrix)
    if mended is None and len(points) < _FEW_VERTICES:
        return harmonic_map(subdivided(mesh), weights)
    return mesh, points if mended is None else mended


def farthest_pair(points: Floats) -> tuple[int, int]:
    """The rows of the two points that are farthest apart."""
    from scipy.spatial.distance import cdist

    reach = np.linalg.norm(points - (points.min(axis=0) + points.max(axis=0)) / 2, axis=1)
    order = np.argsort(-reach, kind="stable")
    best, pair = 0.0, (0, 0)
    for start in range(0, len(order), 64):
        rows = order[start : start + 64]
        # A pair is no farther apart than the sum of its distances from the middle.
        partners = order[start:][reach[order[start:]] + reach[rows[0]] > best]
        if not len(partners):
            break
        distances = cdist(points[rows], points[partners])
        row, column = np.unravel_index(distances.argmax(), distances.shape)
        if distances[row, column] > best:
            best, pair = distances[row, column], (int(rows[row]), int(partners[column]))
    return pair


def _unfolded(points: Floats, triangles: Ints, matrix: Any) -> Floats | None:
    """Mend the triangles that are sound in the plane but flip when drawn with great circles.

    These are a few thin ones, mostly near the poles. Their corners are averaged on the sphere.
    None if that fails.
    """
    points, moving = points.copy(), np.zeros(len(points), bool)
    for attempt in range(60):
        areas = solid_angles(points, triangles)
        flipped = ~(areas > 0)
        if not flipped.any():
            return points if areas.sum() < 6 * np.pi else None
        moving[triangles[flipped]] = True
        if attempt % 10 == 9:
            moving |= matrix @ moving > 0
        rows = matrix[moving]
        for _ in range(1 + attempt):
            points[moving] = unit(points[moving] + unit(rows @ points))
    return None


def _dividing_edge(mesh: Mesh, north: int, south: int) -> tuple[int, int] | None:
    """An edge that keeps the poles' neighbours from being two separate rings without chords."""
    start, end = topology.half_edges(mesh.triangles)
    rings = {pole: topology.fan(mesh.triangles, pole) for pole in (north, south)}
    if south in rings[north]:
        return north, south
    if shared := rings[north].keys() & rings[south].keys():
        return north, min(shared)
    for ring in rings.values():
        within = np.isin(start, list(ring)) & np.isin(end, list(ring))
        for a, b in zip(start[within].tolist(), end[within].tolist(), strict=True):
            if ring[a] != b and ring[b] != a:
                return a, b
    return None


def _between(fan: dict[int, int], first: int, last: int) -> list[int]:
    found = []
    while (first := fan[first]) != last:
        found.append(first)
    return found


def _neighbours(graph: Any, vertex: int) -> list[int]:
    return list(graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]].tolist())


def weight_matrix(points: Floats, triangles: Ints, kind: str) -> Any:
    """The sparse matrix whose row i holds the weights of the neighbours of vertex i."""
    from scipy.sparse import csr_matrix

    own, ahead, behind = (triangles[:, order] for order in ([0, 1, 2], [1, 2, 0], [2, 0, 1]))
    # The limits keep the weights of a triangle of no area finite.
    angles = np.clip(corner_angles(points, triangles), 1e-4, np.pi - 1e-4)
    if kind == "cotangent":
        forward, backward = 0.5 / np.tan(angles[:, [2, 0, 1]]), 0.5 / np.tan(angles[:, [1, 2, 0]])
    elif kind == "mean-value":
        sides = np.linalg.norm(points[ahead] - points[own], axis=2)
        sides += 1e-6 * sides.mean()
        forward, backward = np.tan(angles / 2) / sides, np.tan(angles / 2) / sides[:, [2, 0, 1]]
    else:
        forward = backward = np.full(own.shape, 0.5)
    places = np.append(own, own), np.append(ahead, behind)
    return csr_matrix((np.append(forward, backward), places), shape=(len(points),) * 2)


def _harmonic(matrix: Any, fixed: dict[int, float], source: Floats | float = 0.0) -> Floats:
    """Values that are the weighted means of their neighbours', except those fixed."""
    from scipy.sparse import diags
    from scipy.sparse.linalg import spsolve

    values = np.zeros(matrix.shape[0])
    values[list(fixed)] = list(fixed.values())
    free = np.setdiff1d(np.arange(len(values)), list(fixed))
    if len(free):
        laplacian = (diags(matrix @ np.ones(len(values))) - matrix)[free][:, free]
        values[free] = spsolve(laplacian.tocsc(), (matrix @ values + source)[free])
    return values


def _meridian(graph: Any, height: Floats, north: int, south: int) -> list[int]:
    """The path of steepest descent from pole to pole."""
    from scipy.sparse.csgraph import breadth_first_order

    northern, southern = set(_neighbours(graph, north)), set(_neighbours(graph, south))

    def lowest_beside(vertex: int) -> int:
        onward = (other for other in _neighbours(graph, vertex) if other not in northern | {north})
        return min(onward, key=lambda other: (other not in southern, height[other]))

    path = [north, min(northern, key=lambda vertex: height[lowest_beside(vertex)])]
    while path[-1] not in southern:
        path.append(lowest_beside(path[-1]))
        if height[path[-1]] >= height[path[-2]]:
            # Negative weights can make a pit. A shortest path serves as the cut instead.
            previous = breadth_first_order(graph, south)[1]
            path = [north]
            while path[-1] not in southern:
                path.append(int(previous[path[-1]]))
    return [*path, south]


def _longitude(mesh: Mesh, matrix: Any, meridian: list[int]) -> Floats:
    """The meridian counts as 0 from the east and as 2π from the west."""
    fixed = dict.fromkeys(meridian, 0.0)
    for pole, start, turn in ((meridian[0], meridian[1], 1), (meridian[-1], meridian[-2], -1)):
        ring = _between(topology.fan(mesh.triangles, pole), start, start)[::turn]
        fixed |= {vertex: 2 * np.pi * k / (len(ring) + 1) for k, vertex in enumerate(ring, 1)}
    source = np.zeros(len(mesh.vertices))
    nearby = mesh.triangles[np.isin(mesh.triangles, meridian).any(axis=1)]
    for (above, vertex), (_, below) in pairwise(pairwise(meridian)):
        for western in _between(topology.fan(nearby, vertex), above, below):
            source[western] += 2 * np.pi * matrix[western, vertex]
    return _harmonic(matrix, fixed, source)
