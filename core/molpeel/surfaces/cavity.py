"""Cavities: connected sets of probe positions that are cut off from the outside."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.kernels import surface as kernel
from molpeel.mesh import Mesh
from molpeel.surfaces.tessellation import tessellate


@dataclass(frozen=True, eq=False)
class Cavity:
    """One cavity, measured as though it had no neighbours."""

    volume: float  # Å³ that its probes fill
    area: float  # Å²
    centre: Floats  # (3,) the centroid of its surface
    atoms: Ints = field(repr=False)  # the rows of the atoms that its probes touch
    _walls: _Walls = field(repr=False)
    _body: int = field(repr=False)

    @property
    def residues(self) -> list[str]:
        """The lining residues, named like "A:LYS48"."""
        atoms = self._walls.atoms
        return list(map(str, atoms.residue_labels[np.unique(atoms.residue_index[self.atoms])]))

    def mesh(self, density: float = 3.0) -> Mesh:
        """A closed mesh. Its normals point into the solvent, so its `volume` is negative."""
        return self._walls.mesh(self._body, density)


def find_cavities(atoms: Atoms, surface: kernel.Surface) -> list[Cavity]:
    """Largest first."""
    apart = surface.cavities()
    measures, _ = apart.measures()
    areas = measures[:, :3].sum(axis=1)
    walls = _Walls(atoms, apart, float(areas.sum()))
    volumes = np.maximum(-measures[:, 4], 0)
    bodies, rows = apart.linings().T.astype(np.int64)
    bodies, rows = np.divmod(np.unique(bodies * len(atoms) + rows), len(atoms))
    linings = np.split(rows, np.flatnonzero(np.diff(bodies)) + 1)

    def centre(body: int) -> Floats:
        # With no probe, a cavity can be so small that rounding swamps its moment.
        if areas[body] < 1e-6:
            return np.asarray(atoms.xyz[linings[body]].mean(axis=0))
        return np.asarray(measures[body, 6:] / areas[body])

    return [
        Cavity(float(volumes[k]), float(areas[k]), centre(k), linings[k], walls, k)
        for k in np.argsort(-volumes, kind="stable").tolist()
    ]


class _Walls:
    """Meshes all the cavities at once, and keeps that mesh for the last density asked for."""

    def __init__(self, atoms: Atoms, surface: kernel.Surface, area: float) -> None:
        self.atoms = atoms
        self._surface = surface
        self._area = area
        self._last: tuple[float, Mesh, Ints] | None = None

    def mesh(self, body: int, density: float) -> Mesh:
        if self._last is None or self._last[0] != density:
            mesh, bodies = tessellate(self._surface, density, self._area)
            self._last = density, mesh, bodies[mesh.triangles[:, 0]]
        _, mesh, of_triangles = self._last
        return mesh.part(of_triangles == body)
