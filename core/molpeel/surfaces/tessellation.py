"""Meshes of the analytical faces."""

from typing import NamedTuple

import numpy as np

from molpeel.arrays import Bools, Ints
from molpeel.kernels import surface as kernel
from molpeel.mesh import Mesh
from molpeel.surfaces.density import fine_enough_mesh


class Tessellation(NamedTuple):
    mesh: Mesh
    bodies: Ints  # (v,) each vertex's body of solvent, where the surface tells them apart
    density: float  # the one that was used
    shortfall: str  # says so if the mesh's area missed its tolerance; else empty


def tessellate(
    surface: kernel.Surface, density: float, area: float, accessible: bool = False
) -> Tessellation:
    columns, density, shortfall = fine_enough_mesh(surface, density, area, accessible)
    vertices, normals, atom, crease, triangles, kind, bodies = map(np.asarray, columns)
    mesh = Mesh(vertices, triangles, normals=normals, atom=atom, kind=kind, crease=crease)
    return Tessellation(mesh, bodies, density, shortfall)


def triangles_of(mesh: Mesh, chosen: Bools) -> Bools:
    """Which triangles belong to chosen atoms. Each belongs to the atom of most of its corners."""
    first, second, third = mesh.atom[mesh.triangles].T
    return np.asarray(chosen[np.where(second == third, second, first)])
