"""The analytical solvent-excluded surface (Connolly 1983; Totrov and Abagyan 1996)."""

from __future__ import annotations

import warnings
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
from molpeel.surfaces.periodic import box_of, undefined
from molpeel.surfaces.tessellation import Tessellation, tessellate, triangles_of

_AREAS = ("convex", "saddle", "concave", "accessible")


def surface(
    atoms: Atoms,
    probe: float = 1.4,
    cavities: bool = True,
    only: ArrayLike | None = None,
    *,
    periodic: bool = False,
) -> Surface:
    """The exact surface that a rolling probe leaves around atoms.

    Parameters
    ----------
    atoms : Atoms
    probe : float
        The probe's radius in Å. 0 gives the van der Waals surface.
    cavities : bool
        False gives the outer surface alone.
    only : mask or row numbers, optional
        Gives the part that belongs to these atoms, among all the others.
    periodic : bool
        Repeat `atoms.box` in all directions, and give the areas of the atoms of one box.

    Returns
    -------
    Surface

    References
    ----------
    M. L. Connolly, J. Appl. Cryst. 16, 548 (1983).
    M. Totrov and R. Abagyan, J. Struct. Biol. 116, 138 (1996).
    """
    return Surface(atoms, probe, cavities, only, periodic)


def sasa(atoms: Atoms, probe: float = 1.4, *, periodic: bool = False) -> Floats:
    """Each atom's exact solvent-accessible area, cavities included, and nothing else.

    Parameters
    ----------
    atoms : Atoms
    probe : float
        The probe's radius in Å.
    periodic : bool
        Repeat `atoms.box` in all directions.

    Returns
    -------
    (n,) array
        In Å², as `Surface.atom_sas_area`.

    References
    ----------
    M. Totrov and R. Abagyan, J. Struct. Biol. 116, 138 (1996).
    """
    check_atoms(atoms)
    probe = not_negative("probe", probe)
    if periodic:
        return kernel.periodic_sasa(atoms.xyz, atoms.radii, box_of(atoms), probe)
    return kernel.sasa(atoms.xyz, atoms.radii, probe)


class Surface:
    """What `surface` returns. It takes the same parameters.

    A periodic surface has areas only: its volumes, cavities, faces and mesh raise `InputError`.

    Attributes
    ----------
    area, sas_area : float
        Of the excluded and the accessible surface, in Å².
    convex_area, saddle_area, concave_area : float
        In Å². They sum to `area`.
    atom_area, atom_sas_area : (n,) array
        In Å², summing to the totals. A saddle is cut midway between its two contacts, and a
        concave face is shared equally by the atoms that its probe touches.
    atoms, probe, includes_cavities, periodic
        As they were given.
    only : (n,) bool array or None
        The atoms of a partial surface.
    """

    def __init__(
        self,
        atoms: Atoms,
        probe: float,
        cavities: bool,
        only: ArrayLike | None,
        periodic: bool = False,
    ) -> None:
        check_atoms(atoms)
        self.atoms = atoms
        self.probe = not_negative("probe", probe)
        self.includes_cavities = bool(cavities)
        self.periodic = bool(periodic)
        self.only: Bools | None = None if only is None else _mask(atoms, only)
        areas = self._measure_in_box() if self.periodic else self._measure()
        if self.only is not None or self.periodic:
            table = np.column_stack(areas)
            if self.only is not None:
                table *= self.only[:, None]
            areas, totals, self._volumes = list(table.T), table.sum(axis=0), (np.nan, np.nan)
        else:
            totals = self._kernel_areas
        self.convex_area, self.saddle_area, self.concave_area, self.sas_area = totals.tolist()
        self.area = float(totals[:3].sum())
        self.atom_area: Floats = np.ascontiguousarray(areas[0])  # summed in place, to save memory
        self.atom_area += areas[1]
        self.atom_area += areas[2]
        self.atom_sas_area: Floats = np.ascontiguousarray(areas[3])

    def __repr__(self) -> str:
        extent = "periodic" if self.periodic else f"{self.volume:.1f} Å³"
        return f"<Surface: {self.area:.1f} Å², {extent}, probe {self.probe:g} Å>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Surface, (self.atoms, self.probe, self.includes_cavities, self.only, self.periodic)

    @property
    def volume(self) -> float:
        """Within the excluded surface, in Å³. A partial surface encloses nothing, and has NaN."""
        self._refuse_periodic("volume")
        return self._volumes[0]

    @property
    def sas_volume(self) -> float:
        """Within the accessible surface, in Å³; NaN for a partial surface."""
        self._refuse_periodic("sas_volume")
        return self._volumes[1]

    @property
    def residue_area(self) -> Floats:
        """(residues,) excluded areas in Å², in the order of `atoms.residue_labels`."""
        return self.atoms.sum_by_residue(self.atom_area)

    @property
    def residue_sas_area(self) -> Floats:
        """(residues,) accessible areas in Å², in the order of `atoms.residue_labels`."""
        return self.atoms.sum_by_residue(self.atom_sas_area)

    @property
    def chain_area(self) -> dict[str, float]:
        """Each chain's excluded area in Å²."""
        return self.atoms.sum_by_chain(self.atom_area)

    @property
    def chain_sas_area(self) -> dict[str, float]:
        """Each chain's accessible area in Å²."""
        return self.atoms.sum_by_chain(self.atom_sas_area)

    @cached_property
    def cavities(self) -> list[Cavity]:
        """Largest first. Of a partial surface, the whole cavities that its atoms line."""
        self._refuse_periodic("cavities")
        if not self.includes_cavities:
            return []
        if (only := self.only) is None:
            return find_cavities(self.atoms, self.probe, self._kernel)
        return [each for each in surface(self.atoms, self.probe).cavities if only[each.atoms].any()]

    @cached_property
    def faces(self) -> Faces:
        """The spheres, tori and arcs. Of a partial surface, whole faces that touch its atoms."""
        faces = faces_of(self._kernel_faces, self.probe)
        return faces if self.only is None else faces_touching(faces, self.only)

    def mesh(self, density: float = 3.0, kind: str = "excluded") -> Mesh:
        """Triangles with their vertices on the exact faces.

        Parameters
        ----------
        density : float
            Vertices per Å². It is raised where small atoms need that to keep the mesh's area
            within 2% of the exact one at density 3, or 0.5% at 15. A `RuntimeWarning` says if
            even that fails.
        kind : {"excluded", "accessible"}

        Returns
        -------
        Mesh
            Closed, unless the surface is partial.
        """
        made = self._tessellate(density, kind)
        if made.shortfall:
            warnings.warn(made.shortfall, RuntimeWarning, stacklevel=2)
        return made.mesh

    def _tessellate(self, density: float, kind: str = "excluded") -> Tessellation:
        self._refuse_periodic("mesh")
        accessible = one_of("kind", kind, ("excluded", "accessible")) == "accessible"
        area = self._kernel_areas[3] if accessible else self._kernel_areas[:3].sum()
        made = tessellate(self._kernel, density, float(area), accessible)
        if self._rows is not None:
            made.mesh.atom = self._rows[made.mesh.atom].astype(np.int32)
        if self.only is None:
            return made
        return made._replace(mesh=made.mesh.part(triangles_of(made.mesh, self.only)))

    @cached_property
    def _kernel_faces(self) -> kernel.Faces:
        """Of a partial surface, those of all the atoms that it depends on."""
        self._refuse_periodic("faces, dots or wires")
        return self._kernel.faces(np.asarray([] if self._rows is None else self._rows, np.int32))

    def _refuse_periodic(self, what: str) -> None:
        if self.periodic:
            raise undefined(what)

    def _measure(self) -> list[Floats]:
        """Builds the surface, and returns the four areas of the atoms."""
        atoms = self.atoms
        self._rows = self._rows_needed()
        rows = slice(None) if self._rows is None else self._rows
        self._kernel = kernel.build(
            atoms.xyz[rows], atoms.radii[rows], self.probe, self.includes_cavities
        )
        bodies, by_atom = self._kernel.measures()
        self._kernel_areas: Floats = np.column_stack(_areas(bodies)).sum(axis=0)
        self._volumes = float(np.sum(bodies["volume"])), float(np.sum(bodies["accessible_volume"]))
        if self._rows is None:
            return _areas(by_atom)
        areas = np.zeros((len(_AREAS), len(atoms)))
        areas[:, rows] = _areas(by_atom)
        return list(areas)

    def _measure_in_box(self) -> list[Floats]:
        if not self.includes_cavities:
            raise InputError(
                "a periodic system has no outside, so it has no outer surface; keep the cavities, "
                "or leave out periodic"
            )
        atoms = self.atoms
        return _areas(kernel.periodic_areas(atoms.xyz, atoms.radii, box_of(atoms), self.probe))

    def _rows_needed(self) -> Ints | None:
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


def _areas(columns: dict[str, Any]) -> list[Floats]:
    return [np.asarray(columns[name]) for name in _AREAS]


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
