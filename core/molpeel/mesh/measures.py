"""Measures at a mesh's vertices and corners."""

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.mesh.mesh import Mesh


def vertex_areas(mesh: Mesh) -> Floats:
    """(v,) a third of the area of each vertex's triangles."""
    thirds = (mesh.triangle_areas / 3).repeat(3)
    return np.bincount(mesh.triangles.ravel(), thirds, len(mesh.vertices)).astype(np.float64)


def corner_angles(points: Floats, triangles: Ints) -> Floats:
    """(t, 3) the angles of flat triangles, in radians."""
    corners = points[triangles]
    ahead, behind = corners[:, [1, 2, 0]] - corners, corners[:, [2, 0, 1]] - corners
    doubled_area = np.linalg.norm(np.cross(ahead[:, 0], behind[:, 0]), axis=1, keepdims=True)
    return np.asarray(np.arctan2(doubled_area, np.einsum("ijk,ijk->ij", ahead, behind)))
