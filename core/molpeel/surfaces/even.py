"""Meshes of few, well-shaped triangles, for solvers and for learning."""

from __future__ import annotations

import numpy as np

from molpeel.atoms import Atoms
from molpeel.errors import InputError, positive
from molpeel.kernels import remeshing
from molpeel.memory import check_memory
from molpeel.mesh import Mesh, topology
from molpeel.surfaces.exact import Surface
from molpeel.surfaces.kinds import surface_of_kind
from molpeel.surfaces.solvent import Solvent

USUAL_EDGE = 1.5  # Å

_VERTICES_PER_SQUARE_EDGE = 2 / 3**0.5  # of equilateral triangles
_EDGE_TOLERANCE = 0.15
# Each try starts from an exact mesh of another density, and so takes other steps.
_START_DENSITIES = (1.0, 1.3, 1.7, 2.2, 2.8, 3.5)


class EvenMesh(Mesh):
    """A `Mesh` from `even_mesh`, which also says what was too small for its edges.

    Attributes
    ----------
    edge : float
        The mean length of its edges, in Å.
    dropped : int
        Separate pieces of the exact surface, mostly small cavities, that it lacks.
    closed : int
        Narrow holes that were closed and thin bridges that were cut, in the other pieces.
    """

    edge: float
    dropped: int
    closed: int


def even_mesh(
    atoms: Atoms,
    edge: float = USUAL_EDGE,
    probe: float = 1.4,
    *,
    kind: str = "excluded",
    cavities: bool = True,
) -> EvenMesh:
    """A closed, oriented mesh of nearly equilateral triangles, with its vertices on the surface.

    No two triangles cross, none has an angle under 10°, and 99% have none under 30°. If that cannot
    be had, as for a molecule hardly larger than an edge, `InputError` is raised.

    Parameters
    ----------
    atoms : Atoms
    edge : float
        The mean length of the edges, in Å. It is met to within 15%.
    probe : float
        The probe's radius, in Å.
    kind : str
        "excluded", "accessible" or "vdw".
    cavities : bool
        Whether the walls of cavities are meshed too.

    Returns
    -------
    EvenMesh

    References
    ----------
    M. Botsch and L. Kobbelt, "A remeshing approach to multiresolution modeling", Symposium on
    Geometry Processing (2004).
    """
    positive("edge", edge)
    return remesh_surface(surface_of_kind(atoms, kind, probe, cavities), edge)


def remesh_surface(whole: Surface, edge: float) -> EvenMesh:
    """The even mesh of a surface that is already computed."""
    edge = positive("edge", edge)
    if not whole.area:
        raise InputError("there is no atom with a radius; choose at least one")
    density = _VERTICES_PER_SQUARE_EDGE / edge / edge
    check_memory(density * whole.area, "vertices", 1000, "use a longer edge")
    solvent, aim = Solvent(whole), edge
    for factor in _START_DENSITIES:
        mesh, sound = _remeshed(solvent, whole.mesh(factor * max(density, 1)), aim)
        if not len(mesh.triangles):
            break
        if sound and abs(mesh.edge / edge - 1) <= _EDGE_TOLERANCE:
            return mesh
        aim *= (edge / mesh.edge) ** 0.5
    raise InputError(
        f"this surface has no even mesh with edges of {edge:g} Å; give a shorter edge, "
        f"such as {min(0.8 * edge, (whole.area / 50) ** 0.5):.2g}"
    )


def _remeshed(solvent: Solvent, start: Mesh, edge: float) -> tuple[EvenMesh, bool]:
    """The mesh, and whether its angles are good and no triangles cross."""
    vertex_kind = np.zeros(len(start.vertices), np.int8)
    vertex_kind[start.triangles] = start.kind[:, None]
    vertices, normals, atom, kind, triangles, dropped, closed, sound = remeshing.make_even(
        solvent.kernel,
        start.vertices,
        start.normals,
        start.atom,
        vertex_kind,
        start.triangles,
        edge,
    )
    mesh = EvenMesh(vertices, triangles, normals=normals, atom=atom, kind=kind)
    first, second = topology.half_edges(triangles)
    mesh.edge = float(
        np.linalg.norm(vertices[first] - vertices[second], axis=1).sum() / max(len(first), 1)
    )
    mesh.dropped, mesh.closed = dropped, closed
    return mesh, sound
