"""Each vertex's neighbours along the surface, in polar coordinates."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Bools, Floats, Ints, unit
from molpeel.errors import InputError, of_type, positive
from molpeel.kernels import features as kernel
from molpeel.memory import check_memory
from molpeel.mesh.mesh import Mesh


class Neighbourhoods(NamedTuple):
    """Row k holds the neighbours of vertex k, nearest first, and so begins with k itself.

    Attributes
    ----------
    vertices : (v, size) array
        Rows of the mesh's vertices; -1 past the last neighbour.
    distance : (v, size) array
        Along the surface, in Å; 0 past the last.
    angle : (v, size) array
        The direction in which the shortest way leaves vertex k, from 0 to 2π, anticlockwise as seen
        from the solvent. Where 0 lies is arbitrary.
    mask : (v, size) array
        True where there is a neighbour.
    """

    vertices: Ints
    distance: NDArray[np.float32]
    angle: NDArray[np.float32]
    mask: Bools


def neighbourhoods(mesh: Mesh, radius: float = 9.0, size: int | None = None) -> Neighbourhoods:
    """For each vertex, those within a distance along the surface, as arrays of one width.

    Parameters
    ----------
    mesh : Mesh
    radius : float
        In Å.
    size : int, optional
        The width of the arrays. A vertex with more neighbours keeps the nearest. By default all
        are kept.

    Returns
    -------
    Neighbourhoods

    References
    ----------
    E. L. Melvær and M. Reimers, "Geodesic polar coordinates on polygonal meshes",
    Comput. Graph. Forum 31, 2423 (2012).
    """
    of_type(mesh, Mesh, "a Mesh, such as molpeel.even_mesh(atoms)")
    radius, count = positive("radius", radius), len(mesh.vertices)
    if size is not None and not (isinstance(size, int | np.integer) and size > 0):
        raise InputError(f"size is {size!r}; give a whole number above 0")
    # A folded surface holds more within a distance than a plane does.
    width = size or count * min(2 * np.pi * radius * radius / (mesh.area or 1), 1)
    check_memory(count * width, "neighbours", 30, "use a smaller radius or size, or a longer edge")
    counts, *columns = kernel.neighbourhoods(
        mesh.vertices,
        unit(mesh.normals),
        mesh.triangles,
        np.arange(count, dtype=np.int32),
        radius,
        int(size or count),
    )
    mask = np.arange(size or counts.max(initial=0)) < counts[:, None]
    vertices = np.full(mask.shape, -1, np.int32)
    distance, angle = np.zeros((2, *mask.shape), np.float32)
    vertices[mask], distance[mask], angle[mask] = columns
    return Neighbourhoods(vertices, distance, angle, mask)


def distances_from(mesh: Mesh, vertex: int, radius: float) -> Floats:
    """(v,) along the surface from one vertex, in Å; infinite past `radius`."""
    count, centres = len(mesh.vertices), np.array([vertex], np.int32)
    _, reached, found, _ = kernel.neighbourhoods(
        mesh.vertices, unit(mesh.normals), mesh.triangles, centres, radius, count
    )
    distance = np.full(count, np.inf)
    distance[reached] = found
    return distance
