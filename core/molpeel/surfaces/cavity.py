"""Cavities: connected sets of probe positions that are cut off from the outside."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.kernels import surface as kernel
from molpeel.mesh import Mesh
from molpeel.surfaces.tessellation import tessellate


@dataclass(frozen=True, eq=False)
class Cavity:
    """One cavity, measured as though it had no neighbours. `Surface.cavities` lists them.

    Attributes
    ----------
    volume : float
        What its probes fill, in Å³.
    area, sas_area : float
        Of its excluded and its accessible surface, in Å².
    convex_area, saddle_area, concave_area : float
        In Å². They sum to `area`.
    centre : (3,) array
        The centroid of its surface, in Å. It need not lie in the cavity.
    atoms : (n,) array
        The rows of the atoms that its probes touch.
    atom_area, atom_sas_area : (n,) array
        The share of each of those atoms, in Å².
    """

    volume: float
    area: float
    centre: Floats
    sas_area: float = field(repr=False)
    convex_area: float = field(repr=False)
    saddle_area: float = field(repr=False)
    concave_area: float = field(repr=False)
    atoms: Ints = field(repr=False)
    atom_area: Floats = field(repr=False)
    atom_sas_area: Floats = field(repr=False)
    _walls: _Walls = field(repr=False)
    _body: int = field(repr=False)

    @property
    def residues(self) -> list[str]:
        """The lining residues, named like "A:LYS48"."""
        atoms = self._walls.atoms
        return list(map(str, atoms.residue_labels[np.unique(atoms.residue_index[self.atoms])]))

    @property
    def probe_centre(self) -> Floats:
        """(3,) one place in the cavity where a probe fits, in Å."""
        return np.array(self._walls.probe_centres[self._body])

    def mesh(self, density: float = 3.0) -> Mesh:
        """The cavity's wall.

        Parameters
        ----------
        density : float
            Vertices per Å², as for `Surface.mesh`.

        Returns
        -------
        Mesh
            Closed. Its normals point into the solvent, so its `volume` is negative.
        """
        return self._walls.mesh(self._body, density)


def find_cavities(atoms: Atoms, probe: float, surface: kernel.Surface) -> list[Cavity]:
    """Largest first."""
    apart = surface.cavities()
    measures, linings = apart.linings()
    sizes = np.column_stack([measures[name] for name in ("convex", "saddle", "concave", "volume")])
    walls = _Walls(atoms, probe, float(sizes[:, :3].sum()), apart)
    lining_atoms = linings["atom"].astype(np.int64)
    atom_area, atom_sas_area = linings["area"].copy(), linings["accessible"].copy()
    starts = np.searchsorted(linings["body"], np.arange(len(sizes) + 1)).tolist()

    def cavity(body: int) -> Cavity:
        convex, saddle, concave, volume = sizes[body].tolist()
        area, lining = convex + saddle + concave, slice(starts[body], starts[body + 1])
        own = lining_atoms[lining]
        # With no probe, a cavity can be so small that rounding swamps its moment.
        centre = measures["moment"][body] / area if area > 1e-6 else atoms.xyz[own].mean(axis=0)
        return Cavity(
            volume=max(-volume, 0.0),
            area=area,
            centre=centre,
            sas_area=float(measures["accessible"][body]),
            convex_area=convex,
            saddle_area=saddle,
            concave_area=concave,
            atoms=own,
            atom_area=atom_area[lining],
            atom_sas_area=atom_sas_area[lining],
            _walls=walls,
            _body=body,
        )

    return [cavity(body) for body in np.argsort(measures["volume"], kind="stable").tolist()]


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

    @property
    def surface(self) -> kernel.Surface:
        """Built again after unpickling."""
        if self._surface is None:
            whole = kernel.build(self.atoms.xyz, self.atoms.radii, self._probe, True)
            self._surface = whole.cavities()
        return self._surface

    @cached_property
    def probe_centres(self) -> Floats:
        return self.surface.probe_centres()

    def mesh(self, body: int, density: float) -> Mesh:
        if self._last is None or self._last[0] != density:
            mesh, bodies, _, _ = tessellate(self.surface, density, self._area)
            self._last = density, mesh, bodies[mesh.triangles[:, 0]]
        _, mesh, of_triangles = self._last
        return mesh.part(of_triangles == body)
