"""The piece of a surface that lies within a distance of one site."""

from __future__ import annotations

import heapq
from typing import Any, NamedTuple

import numpy as np

from molpeel.arrays import Floats, Ints, as_points
from molpeel.atoms import Atoms
from molpeel.atoms.selection import select
from molpeel.errors import InputError
from molpeel.maps.closing import closed_surface
from molpeel.mesh import Mesh, topology
from molpeel.mesh.checks import euler_characteristic, pieces
from molpeel.mesh.clip import clip
from molpeel.mesh.measures import vertex_areas
from molpeel.mesh.neighbourhoods import distances_from
from molpeel.surfaces.own_frame import OwnFrameSurface

_FARTHEST = 8.0  # Å; a site that is farther than this from the surface is a mistake
_SURROUNDINGS = 20.0  # Å past the disc, so that a cut through the molecule opens no pocket in it
_MOST_OF_A_PIECE = 0.8
_SAMPLES = 250
_LARGEST_BUMP = 0.25  # of a flat disc's area


class Piece(NamedTuple):
    mesh: Mesh  # a topological disc
    middle: int  # the vertex at the site
    radius: float  # along the surface, in Å
    cuts: int


def site_centre(atoms: Atoms, site: Any, probe: float) -> Floats:
    """(3,) the point of the surface in the middle of a site, given as for `disc_map`."""
    if isinstance(site, Atoms):
        return _middle_of_footprint(atoms, site, probe)
    if isinstance(site, str):
        site = select(atoms, site)
    elif isinstance(getattr(site, "atoms", None), np.ndarray):
        site = site.atoms
    if np.shape(site) == (3,) and np.asarray(site).dtype.kind == "f":
        return _nearest_point(atoms, as_points("site", [site])[0], probe)
    if not len(rows := atoms.rows(site)):
        raise InputError("the site selects none of the atoms; choose a site on the molecule")
    mesh = _mesh_near(atoms, atoms.xyz[rows], probe)
    if (own := np.isin(mesh.atom, rows)).any():
        return _middle(mesh, np.flatnonzero(own))
    return _nearest_point(atoms, atoms.xyz[rows].mean(axis=0), probe)


def piece_around(atoms: Atoms, centre: Floats, radius: float, probe: float) -> Piece:
    """The surface within `radius` of a point on it, cut open where it is no disc."""
    mesh, middle = _fine_mesh(atoms, centre, radius, probe)
    distance = distances_from(mesh, middle, radius + 3)
    order = np.argsort(distance)
    share = np.cumsum(vertex_areas(mesh)[order]) / mesh.area
    radius = min(radius, float(distance[order[np.searchsorted(share, _MOST_OF_A_PIECE)]]))
    ball = clip(mesh, _with_bumps_inside(mesh, np.minimum(distance, radius + 3), radius), radius)
    centre = mesh.vertices[middle]
    disc = ball.part(_grown_disc(ball, _vertex_at(ball, centre)))
    return Piece(
        disc, _vertex_at(disc, centre), radius, 1 - euler_characteristic(ball, closed=False)
    )


def _mesh_near(atoms: Atoms, points: Floats, probe: float) -> Mesh:
    """The surface of the atoms around these points, cavities included."""
    from scipy.spatial import KDTree

    gaps = KDTree(points).query(atoms.xyz)[0] - atoms.radii
    near = gaps < _FARTHEST
    if not near.any() or not (part := OwnFrameSurface(atoms, probe, only=near)).area:
        raise InputError(f"there is no surface within {_FARTHEST:g} Å of the site; choose another")
    return part.mesh(3)


def _nearest_point(atoms: Atoms, point: Floats, probe: float) -> Floats:
    mesh = _mesh_near(atoms, point[None], probe)
    return np.asarray(mesh.vertices[_vertex_at(mesh, point)])


def _middle_of_footprint(atoms: Atoms, partner: Atoms, probe: float) -> Floats:
    """The footprint is where a probe on the surface would overlap the partner."""
    from scipy.spatial import KDTree

    if not len(partner):
        raise InputError("the partner is empty; choose at least one atom")
    tree = KDTree(partner.xyz)
    if (tree.query(atoms.xyz, distance_upper_bound=0.1)[0] < np.inf).any():
        raise InputError("the partner is among the atoms to map; leave it out of them")
    mesh = _mesh_near(atoms, partner.xyz, probe)
    distance, nearest = tree.query(mesh.vertices + probe * mesh.normals)
    if not (covered := distance < partner.radii[nearest] + probe).any():
        raise InputError("the partner does not touch these atoms; give it as it is bound")
    return _middle(mesh, np.flatnonzero(covered))


def _middle(mesh: Mesh, chosen: Ints) -> Floats:
    """The vertex nearest to the chosen ones along the surface: in a pocket, on its floor."""
    from scipy.sparse.csgraph import dijkstra

    graph = topology.neighbours(mesh.triangles, len(mesh.vertices))
    start, end = graph.nonzero()
    graph.data = np.linalg.norm(mesh.vertices[start] - mesh.vertices[end], axis=1) + 1e-9
    sums = np.cumsum(vertex_areas(mesh)[chosen])
    samples = chosen[np.searchsorted(sums, (np.arange(_SAMPLES) + 0.5) / _SAMPLES * sums[-1])]
    # What lies on another piece counts as far, so the piece with most of the site wins.
    far = 2 * np.linalg.norm(np.ptp(mesh.vertices[chosen], axis=0)) + 1
    distances = dijkstra(graph, directed=False, indices=samples, limit=far)
    cost = (np.minimum(distances, far) ** 2).sum(axis=0)
    return np.asarray(mesh.vertices[cost.argmin()])


def _fine_mesh(atoms: Atoms, centre: Floats, radius: float, probe: float) -> tuple[Mesh, int]:
    """The closed piece of surface that holds the centre, and its vertex there."""
    gaps = np.linalg.norm(atoms.xyz - centre, axis=1) - atoms.radii
    rows = np.flatnonzero(gaps < radius + _SURROUNDINGS + 2 * probe)
    spacing = float(np.clip(radius / 15, 0.5, 1.2))
    mesh, _ = closed_surface(atoms[rows], probe, spacing)
    real = np.flatnonzero(mesh.atom >= 0)
    if np.linalg.norm(mesh.vertices[real] - centre, axis=1).min() > spacing:
        # The site is in a cavity, or in a tunnel that was closed.
        near = gaps[rows] < radius + 4
        mesh = OwnFrameSurface(atoms[rows], probe, only=near).mesh(4 / spacing**2)
    mesh.atom[mesh.atom >= 0] = rows[mesh.atom[mesh.atom >= 0]]
    piece = pieces(mesh)
    mesh = mesh.part(piece[mesh.triangles[:, 0]] == piece[_vertex_at(mesh, centre)])
    return mesh, _vertex_at(mesh, centre)


def _vertex_at(mesh: Mesh, point: Floats) -> int:
    return int(np.linalg.norm(mesh.vertices - point, axis=1).argmin())


def _with_bumps_inside(mesh: Mesh, distance: Floats, radius: float) -> Floats:
    """A tall side chain can reach past the radius when all around it is within."""
    start, end = topology.half_edges(mesh.triangles)
    beyond = distance >= radius - 1e-6
    both = beyond[start] & beyond[end]
    region = topology.components(len(distance), start[both], end[both])
    areas = np.bincount(region, vertex_areas(mesh) * beyond)
    is_bump = (areas < _LARGEST_BUMP * np.pi * radius**2) & (areas < areas.max())
    return np.where(beyond & is_bump[region], radius - 1e-3, distance)


def _grown_disc(mesh: Mesh, middle: int) -> Ints:
    """Triangles, nearest first, but for those that would make the region meet itself."""
    distance = distances_from(mesh, middle, np.inf)[mesh.triangles].sum(axis=1).tolist()
    corners, across = mesh.triangles.tolist(), topology.triangles_across(mesh.triangles).tolist()
    first = int(np.flatnonzero((mesh.triangles == middle).any(axis=1))[0])
    taken: set[int] = set()
    reached: set[int] = set()
    queue = [(0.0, first)]
    while queue:
        _, triangle = heapq.heappop(queue)
        shared = sum(other in taken for other in across[triangle])
        if triangle in taken or (shared == 1 and reached.issuperset(corners[triangle])):
            continue
        taken.add(triangle)
        reached.update(corners[triangle])
        for other in set(across[triangle]) - taken:
            heapq.heappush(queue, (distance[other], other))
    return np.array(sorted(taken))
