"""Triangle meshes, their measures and their checks."""

from molpeel.mesh.mesh import FaceKind, Mesh

__all__ = ["FaceKind", "Mesh"]
