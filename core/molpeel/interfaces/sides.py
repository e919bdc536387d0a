"""The interface surfaces: each unit's own surface, where it comes near another unit."""

import math

import numpy as np

from molpeel.arrays import Floats
from molpeel.interfaces.units import Units
from molpeel.mesh import Mesh
from molpeel.mesh.clip import clip

USUAL_REACH = 4.0  # Å; every reach up to this is cut from the same meshes


class Sides:
    """Meshes of the units near each other, kept so that another reach only cuts them again."""

    def __init__(self, units: Units, probe: float, density: float) -> None:
        self._units, self._probe, self._density = units, probe, density
        self._meshed: tuple[float, list[tuple[Mesh, Floats]]] = (-1.0, [])

    def within(self, reach: float) -> list[Mesh]:
        """For each unit, its surface within `reach` of an atom of another."""
        covered, meshes = self._meshed
        if reach > covered:
            covered = USUAL_REACH if reach <= USUAL_REACH else 1.5 * reach
            meshes = [self._mesh(unit, covered) for unit in range(len(self._units))]
            self._meshed = covered, meshes
        return [self._cut(unit, mesh, gaps, reach) for unit, (mesh, gaps) in enumerate(meshes)]

    def _mesh(self, unit: int, reach: float) -> tuple[Mesh, Floats]:
        # A triangle that the cut crosses must be there whole.
        longest_edge = 3 / math.sqrt(self._density)
        surface = self._units.surface_near_others(unit, self._probe, reach + longest_edge)
        mesh = surface.mesh(self._density) if surface else Mesh([], [])
        mesh.atom = self._units.members(unit)[mesh.atom].astype(np.int32)
        return mesh, self._units.gaps(mesh.vertices, unit)

    def _cut(self, unit: int, mesh: Mesh, gaps: Floats, reach: float) -> Mesh:
        return clip(mesh, gaps, reach, lambda points: self._units.gaps(points, unit))
