"""Meshes of the analytical faces."""

import numpy as np

from molpeel.arrays import Bools, Ints
from molpeel.errors import positive
from molpeel.kernels import surface as kernel
from molpeel.mesh import Mesh


def tessellate(surface: kernel.Surface, density: float, accessible: bool) -> tuple[Mesh, Ints]:
    """The mesh, and each vertex's body of solvent where the surface tells them apart."""
    vertices, normals, atom, crease, triangles, kind, body = surface.mesh(
        positive("density", density), accessible
    )
    return Mesh(vertices, triangles, normals=normals, atom=atom, kind=kind, crease=crease), body


def triangles_of(mesh: Mesh, chosen: Bools) -> Bools:
    """Which triangles belong to chosen atoms. Each belongs to the atom of most of its corners."""
    first, second, third = mesh.atom[mesh.triangles].T
    return np.asarray(chosen[np.where(second == third, second, first)])
