"""A surface whose mesh turns with its molecule, for results that depend on the mesh."""

from __future__ import annotations

from typing import Any

from molpeel.arrays import principal_frame
from molpeel.atoms import Atoms
from molpeel.mesh import Mesh
from molpeel.surfaces.exact import surface


class OwnFrameSurface:
    """Computed along the atoms' principal axes. The options are those of `surface`."""

    def __init__(self, atoms: Atoms, probe: float, **options: Any) -> None:
        self._centre, self._axes = principal_frame(atoms.xyz)
        turned = atoms.replace(xyz=(atoms.xyz - self._centre) @ self._axes.T)
        self._surface = surface(turned, probe, **options)
        self.area = self._surface.area

    def mesh(self, density: float) -> Mesh:
        """Where the atoms are."""
        mesh = self._surface.mesh(density)
        mesh.vertices = mesh.vertices @ self._axes + self._centre
        mesh.normals = mesh.normals @ self._axes
        return mesh
