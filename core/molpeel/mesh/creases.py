"""Sharp shading along creases."""

import numpy as np

from molpeel.arrays import Floats, Ints, unit
from molpeel.mesh.mesh import Mesh


def split_creases(mesh: Mesh) -> tuple[Mesh, Ints]:
    """A mesh to draw, in which each triangle has its own normal at a crease.

    Also returns, for each of its vertices, the vertex of `mesh` that it copies.
    """
    rows, corners = np.divmod(np.flatnonzero(mesh.crease[mesh.triangles]), 3)
    sharp = mesh.triangles[rows, corners]
    source = np.concatenate([np.arange(len(mesh.vertices)), sharp])
    triangles = mesh.triangles.copy()
    triangles[rows, corners] = len(mesh.vertices) + np.arange(len(sharp))
    normals = np.concatenate([mesh.normals, _one_sided_normals(mesh, mesh.triangles[rows], sharp)])
    vertices, atom = mesh.vertices.take(source, axis=0), mesh.atom.take(source)
    return Mesh(vertices, triangles, normals=normals, atom=atom, kind=mesh.kind), source


def _one_sided_normals(mesh: Mesh, triangles: Ints, sharp: Ints) -> Floats:
    """On a sphere, the normals at the two ends of a chord are mirror images across its middle."""
    smooth = triangles[np.arange(len(triangles)), np.argmin(mesh.crease[triangles], axis=1)]
    chord = unit(mesh.vertices[sharp] - mesh.vertices[smooth])
    known = mesh.normals[smooth]
    mirrored = known - 2 * np.einsum("ij,ij->i", known, chord)[:, None] * chord
    a, b, c = (mesh.vertices[triangles[:, corner]] for corner in range(3))
    return np.where(mesh.crease[smooth, None], unit(np.cross(b - a, c - a)), mirrored)
