"""The analytical solvent-excluded surface (Connolly 1983; Totrov and Abagyan 1996)."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.errors import InputError, not_negative, of_type, one_of
from molpeel.kernels import surface as kernel
from molpeel.mesh import Mesh
from molpeel.surfaces.cavity import Cavity, find_cavities
from molpeel.surfaces.description import faces_of, faces_touching
from molpeel.surfaces.faces import Faces
from molpeel.surfaces.tessellation import tessellate, triangles_of


def surface(
    atoms: Atoms, probe: float = 1.4, cavities: bool = True, only: ArrayLike | None = None
) -> Surface:
    """The exact surface that a probe of radius `probe` Å leaves around `atoms`.

    Probe 0 gives the van der Waals surface. `cavities=False` gives the outer surface alone.
    `only`, a mask or row numbers, gives the part that belongs to those atoms among all the others.
    """
    return Surface(atoms, probe, cavities, only)


def sasa(atoms: Atoms, probe: float = 1.4) -> Floats:
    """(n,) each atom's exact solvent-accessible area in Å², cavities included."""
    check_atoms(atoms)
    return kernel.sasa(atoms.xyz, atoms.radii, not_negative("probe", probe))


class Surface:
    """What `surface` returns. Areas are in Å² and volumes in Å³.

    `area` and `volume` are the excluded surface's; `sas_area` and `sas_volume` the accessible
    surface's. `convex_area`, `saddle_area` and `concave_area` sum to `area`, as does `atom_area`.
    A saddle is cut midway between its two contacts, and a concave face is shared equally by the
    atoms that its probe touches. A partial surface encloses nothing, so its volumes are NaN.
    """

    def __init__(self, atoms: Atoms, probe: float, cavities: bool, only: ArrayLike | None) -> None:
        check_atoms(atoms)
        self.atoms = atoms
        self.probe = not_negative("probe", probe)
        self.includes_cavities = bool(cavities)
        self.only: Bools | None = None if only is None else _mask(atoms, only)
        self._rows = self._setting()
        rows = slice(None) if self._rows is None else self._rows
        self._kernel = kernel.build(
            atoms.xyz[rows], atoms.radii[rows], self.probe, self.includes_cavities
        )
        bodies, areas = self._kernel.measures()
        totals = bodies.sum(axis=0)
        self._kernel_area, self._kernel_sas_area = float(totals[:3].sum()), float(totals[3])
        if self.only is not None:
            in_setting, areas = areas, np.zeros((len(atoms), 4))
            areas[rows] = in_setting * self.only[rows, None]
            totals = np.append(areas.sum(axis=0), [np.nan, np.nan])
        self.convex_area, self.saddle_area, self.concave_area, self.sas_area = totals[:4].tolist()
        self.area = float(totals[:3].sum())
        self.volume, self.sas_volume = float(totals[4]), float(totals[5])
        self.atom_area: Floats = areas[:, 0] + areas[:, 1] + areas[:, 2]
        self.atom_sas_area: Floats = areas[:, 3].copy()

    def __repr__(self) -> str:
        return f"<Surface: {self.area:.1f} Å², {self.volume:.1f} Å³, probe {self.probe:g} Å>"

    def __reduce__(self) -> tuple[Any, ...]:
        return surface, (self.atoms, self.probe, self.includes_cavities, self.only)

    @property
    def residue_area(self) -> Floats:
        """(residues,) in the order of `atoms.residue_labels`."""
        return self.atoms.sum_by_residue(self.atom_area)

    @property
    def residue_sas_area(self) -> Floats:
        return self.atoms.sum_by_residue(self.atom_sas_area)

    @property
    def chain_area(self) -> dict[str, float]:
        return self.atoms.sum_by_chain(self.atom_area)

    @property
    def chain_sas_area(self) -> dict[str, float]:
        return self.atoms.sum_by_chain(self.atom_sas_area)

    @cached_property
    def cavities(self) -> list[Cavity]:
        """Largest first. Of a partial surface, the whole cavities that its atoms line."""
        if not self.includes_cavities:
            return []
        if (only := self.only) is None:
            return find_cavities(self.atoms, self.probe, self._kernel)
        return [each for each in surface(self.atoms, self.probe).cavities if only[each.atoms].any()]

    @cached_property
    def faces(self) -> Faces:
        """The spheres, tori and arcs. Of a partial surface, whole faces that touch its atoms."""
        faces = faces_of(self._kernel, self.probe, self._rows)
        return faces if self.only is None else faces_touching(faces, self.only)

    def mesh(self, density: float = 3.0, kind: str = "excluded") -> Mesh:
        """Triangles on the "excluded" or "accessible" surface, with `density` vertices per Å².

        The mesh is closed, unless the surface is partial.
        """
        accessible = one_of("kind", kind, ("excluded", "accessible")) == "accessible"
        area = self._kernel_sas_area if accessible else self._kernel_area
        mesh, _ = tessellate(self._kernel, density, area, accessible)
        if self._rows is not None:
            mesh.atom = self._rows[mesh.atom].astype(np.int32)
        return mesh if self.only is None else mesh.part(triangles_of(mesh, self.only))

    def _setting(self) -> Ints | None:
        """The rows that a partial surface depends on, or None for all of them.

        A probe on a chosen atom is cut by probes within its diameter, which rest on atoms in turn.
        Whether a probe can get out depends on every atom.
        """
        if self.only is None or not self.includes_cavities:
            return None
        xyz, radii = self.atoms.xyz, self.atoms.radii
        chosen, reach = xyz[self.only], 2 * radii.max() + 4 * self.probe
        in_box = (xyz >= chosen.min(axis=0) - reach) & (xyz <= chosen.max(axis=0) + reach)
        rows = np.flatnonzero(in_box.all(axis=1))
        return rows[kernel.overlapping(xyz[rows], radii[rows], 2 * self.probe, self.only[rows])]


def check_atoms(atoms: Atoms) -> None:
    of_type(atoms, Atoms, "Atoms, from molpeel.read(path) or molpeel.Atoms(xyz, radii)")
    if not len(atoms):
        raise InputError("the selection is empty; choose at least one atom")


def _mask(atoms: Atoms, selection: ArrayLike) -> Bools:
    mask = np.zeros(len(atoms), bool)
    mask[atoms.rows(selection)] = True
    if not mask.any():
        raise InputError("the selection for a partial surface is empty; choose at least one atom")
    return mask
