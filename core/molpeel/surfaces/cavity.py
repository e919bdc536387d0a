"""Cavities: connected sets of probe positions that are cut off from the outside."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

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
    sas_area: float = field(repr=False)
    convex_area: float = field(repr=False)
    saddle_area: float = field(repr=False)
    concave_area: float = field(repr=False)
    atoms: Ints = field(repr=False)  # (n,) the rows of the atoms that its probes touch
    atom_area: Floats = field(repr=False)  # (n,) for each of those
    atom_sas_area: Floats = field(repr=False)  # (n,)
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


def find_cavities(atoms: Atoms, probe: float, surface: kernel.Surface) -> list[Cavity]:
    """Largest first."""
    apart = surface.cavities()
    measures, linings = apart.linings()
    walls = _Walls(atoms, probe, float(measures[:, :3].sum()), apart)
    bodies, rows, atom_area, atom_sas_area = linings.T.copy()
    lining_atoms = rows.astype(np.int64)
    starts = np.searchsorted(bodies, np.arange(len(measures) + 1)).tolist()

    def cavity(body: int) -> Cavity:
        convex, saddle, concave, accessible, volume = measures[body, :5].tolist()
        area, lining = convex + saddle + concave, slice(starts[body], starts[body + 1])
        own = lining_atoms[lining]
        # With no probe, a cavity can be so small that rounding swamps its moment.
        centre = measures[body, 6:] / area if area > 1e-6 else atoms.xyz[own].mean(axis=0)
        return Cavity(
            volume=max(-volume, 0.0),
            area=area,
            centre=centre,
            sas_area=accessible,
            convex_area=convex,
            saddle_area=saddle,
            concave_area=concave,
            atoms=own,
            atom_area=atom_area[lining],
            atom_sas_area=atom_sas_area[lining],
            _walls=walls,
            _body=body,
        )

    return [cavity(body) for body in np.argsort(measures[:, 4], kind="stable").tolist()]


class _Walls:
    """Meshes all the cavities at once, and keeps that mesh for the last density asked for."""

    def __init__(
        self, atoms: Atoms, probe: float, area: float, surface: kernel.Surface | None = None
    ) -> None:
        self.atoms = atoms
        self._probe, self._area, self._surface = probe, area, surface
        self._last: tuple[float, Mesh, Ints] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _Walls, (self.atoms, self._probe, self._area)

    def mesh(self, body: int, density: float) -> Mesh:
        if self._surface is None:
            whole = kernel.build(self.atoms.xyz, self.atoms.radii, self._probe, True)
            self._surface = whole.cavities()
        if self._last is None or self._last[0] != density:
            mesh, bodies = tessellate(self._surface, density, self._area)
            self._last = density, mesh, bodies[mesh.triangles[:, 0]]
        _, mesh, of_triangles = self._last
        return mesh.part(of_triangles == body)
