"""Sharp shading along creases."""

import numpy as np

from molpeel.arrays import Ints
from molpeel.kernels import strips
from molpeel.mesh.mesh import Mesh


def split_creases(mesh: Mesh) -> tuple[Mesh, Ints]:
    """A mesh to draw, in which each side of a crease has its own normal.

    Also returns, for each of its vertices, the vertex of `mesh` that it copies.
    """
    triangles, sharp, one_sided = strips.creases(
        mesh.triangles, mesh.vertices, mesh.normals, mesh.crease
    )
    source = np.concatenate([np.arange(len(mesh.vertices)), sharp])
    normals = np.concatenate([mesh.normals, one_sided])
    vertices, atom = mesh.vertices.take(source, axis=0), mesh.atom.take(source)
    return Mesh(vertices, triangles, normals=normals, atom=atom, kind=mesh.kind), source
