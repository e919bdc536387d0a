"""From any given mesh to the outward, genus-0 surface that can be mapped."""

import numpy as np

from molpeel.arrays import Floats, Ints, unit
from molpeel.errors import InputError, counted
from molpeel.maps.spherical import solid_angles
from molpeel.mesh import Mesh, topology
from molpeel.mesh.checks import defects, euler_characteristic, pieces

_REMEDY = "mend it, or give the atoms and let molpeel close the surface"


def outer_surface(mesh: Mesh) -> tuple[Mesh, int]:
    """The mesh without its cavities and facing outwards, and the number of cavities dropped."""
    if not mesh.area > 0:
        raise InputError("the mesh is empty or has no area; give a closed surface")
    mesh = mesh.part(np.arange(len(mesh.triangles)))
    mesh = _with_triangles(mesh, _oriented(mesh))
    piece = pieces(mesh)
    outermost = piece[mesh.vertices[:, 0].argmax()]
    outer = mesh.part(piece[mesh.triangles[:, 0]] == outermost)
    samples = np.delete(np.unique(piece, return_index=True)[1], outermost)
    if apart := sum(not _encloses(outer, point) for point in mesh.vertices[samples]):
        raise InputError(
            f"the mesh has {apart + 1} separate pieces; map them one by one, "
            "or give the atoms and let molpeel join them"
        )
    if genus := 1 - euler_characteristic(outer) // 2:
        raise InputError(f"the mesh has {counted(genus, 'handle')} (genus {genus}); {_REMEDY}")
    if outer.volume < 0:
        outer = _with_triangles(outer, outer.triangles[:, ::-1])
    return outer, len(samples)


def _oriented(mesh: Mesh) -> Ints:
    """The triangles, turned so that those of each piece all face one way."""
    triangles, count = mesh.triangles, len(mesh.triangles)
    start, _ = topology.half_edges(triangles)
    _, edge = topology.edges(triangles)
    uses = np.bincount(edge)
    if crowded := np.count_nonzero(uses > 2):
        raise InputError(
            f"the mesh is not manifold: {crowded} edges have more than two triangles; {_REMEDY}"
        )
    if bare := np.count_nonzero(uses == 1):
        raise InputError(f"the mesh is open: {bare} edges have only one triangle; {_REMEDY}")

    # Each triangle has two sides. Join the sides that continue each other across an edge.
    one, other = np.argsort(edge).reshape(-1, 2).T
    opposed = start[one] == start[other]
    rows = np.concatenate([one // 3, one // 3 + count])
    columns = np.concatenate([other // 3 + count * opposed, other // 3 + count * ~opposed])
    front, back = topology.components(2 * count, rows, columns).reshape(2, count)
    if (front == back).any():
        raise InputError(f"the mesh has only one side, so it cannot be oriented; {_REMEDY}")
    triangles = np.where((front > back)[:, None], triangles[:, ::-1], triangles)

    # Only the connections matter here: triangles of no area are mapped like any other.
    anywhere = np.random.default_rng(0).random(mesh.vertices.shape)
    if found := defects(Mesh(anywhere, triangles, normals=mesh.normals)):
        raise InputError(f"the mesh is not manifold: it has {', '.join(found)}; {_REMEDY}")
    return triangles


def _with_triangles(mesh: Mesh, triangles: Ints) -> Mesh:
    """The same vertices, with normals that agree with the new triangles."""
    facing = np.einsum("ij,ij", Mesh(mesh.vertices, triangles).normals, mesh.normals)
    kept = mesh.normals if facing > 0.8 * len(mesh.vertices) else None
    return Mesh(
        mesh.vertices, triangles, normals=kept, atom=mesh.atom, kind=mesh.kind, crease=mesh.crease
    )


def _encloses(mesh: Mesh, point: Floats) -> bool:
    rays = unit(mesh.vertices - point)
    return bool(abs(solid_angles(rays, mesh.triangles).sum()) > 2 * np.pi)
