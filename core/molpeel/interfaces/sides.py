"""The interface surfaces: each unit's own surface, where it comes near another unit."""

import math
from functools import cached_property, partial

import numpy as np

from molpeel.arrays import Floats
from molpeel.interfaces.units import Units
from molpeel.mesh import Mesh
from molpeel.mesh.clip import clip
from molpeel.surfaces.exact import surface

USUAL_REACH = 4.0  # Å; every reach up to this is cut from the same meshes
_WHOLE_DENSITY_SHARE = 0.4
_ROUGH_SPACING, _ATOMS_AT_ROUGH_SPACING = 1.4, 6000  # Å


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

    def beyond(self, reach: float, rough: bool) -> list[Mesh]:
        """For each unit, the rest of its outer surface."""
        if rough not in self._whole:
            self._whole[rough] = [self._whole_mesh(unit, rough) for unit in range(len(self._units))]
        return [
            clip(mesh, -gaps, -reach, partial(self._closeness, unit))
            for unit, (mesh, gaps) in enumerate(self._whole[rough])
        ]

    @cached_property
    def _whole(self) -> dict[bool, list[tuple[Mesh, Floats]]]:
        return {}

    def _closeness(self, unit: int, points: Floats) -> Floats:
        return -self._units.gaps(points, unit)

    def _whole_mesh(self, unit: int, rough: bool) -> tuple[Mesh, Floats]:
        units, rows = self._units, self._units.members(unit)
        if not len(rows):
            return Mesh([], []), np.empty(0)
        whole = surface(units.atoms[rows], self._probe, cavities=False)
        if rough:
            from molpeel.surfaces.lattice import march_surface

            growth = math.sqrt(max(len(units.rows) / _ATOMS_AT_ROUGH_SPACING, 1))
            mesh = march_surface(whole, _ROUGH_SPACING * growth)
        else:
            mesh = whole.mesh(_WHOLE_DENSITY_SHARE * self._density)
        mesh.atom = rows[mesh.atom].astype(np.int32)
        return mesh, units.gaps(mesh.vertices, unit)

    def _mesh(self, unit: int, reach: float) -> tuple[Mesh, Floats]:
        # A triangle that the cut crosses must be there whole.
        longest_edge = 3 / math.sqrt(self._density)
        near = self._units.surface_near_others(unit, self._probe, reach + longest_edge)
        mesh = near.mesh(self._density) if near else Mesh([], [])
        mesh.atom = self._units.members(unit)[mesh.atom].astype(np.int32)
        return mesh, self._units.gaps(mesh.vertices, unit)

    def _cut(self, unit: int, mesh: Mesh, gaps: Floats, reach: float) -> Mesh:
        return clip(mesh, gaps, reach, lambda points: self._units.gaps(points, unit))
