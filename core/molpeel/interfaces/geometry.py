"""The areas, the sheet, the surfaces and the fit of an interface."""

from __future__ import annotations

import copy
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.errors import not_negative, positive
from molpeel.interfaces.buried import buried_areas, polar_areas
from molpeel.interfaces.fit import Fit
from molpeel.interfaces.residues import Residues
from molpeel.interfaces.sheet import Contacts, Sheet, by_residue, interface_faces
from molpeel.interfaces.sides import Sides
from molpeel.interfaces.units import Units
from molpeel.mesh import Mesh
from molpeel.surfaces.cavity import Cavity
from molpeel.surfaces.exact import surface

if TYPE_CHECKING:
    from typing_extensions import Self

_USUAL_DENSITY, _LEAST_DENSITY = 10.0, 2.0  # vertices per Å²
_MOST_ATOMS_AT_USUAL_DENSITY = 15_000


class InterfaceGeometry:
    """The half of `Interface` that needs only spheres."""

    _AT_ONE_REACH: tuple[str, ...] = ("surfaces", "gaps", "local_fit")

    def __init__(self, units: Units, probe: float, reach: float, density: float | None) -> None:
        self.atoms, self.names = units.atoms, units.names
        self._units = units
        self._probe, self._reach = not_negative("probe", probe), not_negative("reach", reach)
        if density is None:
            share = _MOST_ATOMS_AT_USUAL_DENSITY / max(
                len(units.rows), _MOST_ATOMS_AT_USUAL_DENSITY
            )
            density = max(share * _USUAL_DENSITY, _LEAST_DENSITY)
        self.density = positive("density", density)
        self._sides = Sides(units, self._probe, self.density)

    def __repr__(self) -> str:
        state = f"{self.buried_area:.1f} Å² buried" if self.touches else "the units do not touch"
        return f"<Interface of {', '.join(self.names)}: {state}>"

    @property
    def probe(self) -> float:
        """The probe's radius, in Å."""
        return self._probe

    @property
    def reach(self) -> float:
        """How near another unit the points of `surfaces` are, in Å."""
        return self._reach

    def with_reach(self, reach: float) -> Self:
        """The same interface at another reach. It reuses the surfaces and all else computed.

        Parameters
        ----------
        reach : float
            In Å.

        Returns
        -------
        Interface
        """
        other = copy.copy(self)
        other._reach = not_negative("reach", reach)
        for name in self._AT_ONE_REACH:
            vars(other).pop(name, None)
        return other

    @cached_property
    def atom_unit(self) -> Ints:
        """(n,) each atom's unit; -1 where it has none."""
        unit = np.full(len(self.atoms), -1)
        for number, rows in enumerate(self._units.rows_of.values()):
            unit[rows] = number
        return unit

    @cached_property
    def residues(self) -> Residues:
        """All the units' residues. Values by residue are in their order."""
        return Residues(self._units)

    @property
    def touches(self) -> bool:
        """Whether a probe cannot pass between some two of the units."""
        return bool(self._touching.any())

    @property
    def pairs(self) -> dict[tuple[str, str], Self]:
        """The interface of each two units that touch, by their names, without the other units."""
        if len(self.names) == 2:
            return {(self.names[0], self.names[1]): self} if self.touches else {}
        for names, pair in self._pairs.items():
            if pair.reach != self.reach:
                self._pairs[names] = pair.with_reach(self.reach)
        return dict(self._pairs)

    # Buried area

    @cached_property
    def atom_buried_area(self) -> Floats:
        """(n,) each atom's accessible area in its unit alone, less that in the complex."""
        return self._units.per_atom(self._buried)

    @property
    def buried_area(self) -> float:
        """The accessible areas of the units alone, less that of the complex. It is not halved."""
        return float(self._buried.sum())

    @property
    def unit_buried_area(self) -> Floats:
        """(units,) the accessible area that each unit loses, in Å²."""
        return self._units.per_unit(self._buried)

    @property
    def residue_buried_area(self) -> Floats:
        """(r,) the accessible area that each of `residues` loses, in Å²."""
        return self.residues.sums(self.atom_buried_area)

    @cached_property
    def atom_polar_area(self) -> Floats:
        """(n,) the buried area of the atoms other than C, S, Se and their hydrogens."""
        return self._units.per_atom(self._polar)

    @property
    def polar_area(self) -> float:
        """The sum of `atom_polar_area`, in Å²."""
        return float(self._polar.sum())

    @property
    def apolar_area(self) -> float:
        """The buried area that is not polar, in Å²."""
        return self.buried_area - self.polar_area

    # The sheet

    @property
    def contacts(self) -> Contacts:
        """The pairs of atoms in different units whose cells share a face of the sheet."""
        return self._faces[0]

    @cached_property
    def residue_contacts(self) -> Contacts:
        """The contacts summed over each pair of residues, largest first."""
        return by_residue(self.contacts, self.residues.of_atom)

    @property
    def interface_atoms(self) -> Ints:
        """The rows of the atoms whose cells have a face in the sheet."""
        return np.unique(self.contacts.atoms)

    @cached_property
    def in_interface_residue(self) -> Bools:
        """(n,) which of the units' atoms are in a residue with a contact or with buried area."""
        residue = self.residues.of_atom
        chosen = np.zeros(len(self.residues) + 1, bool)  # The last is for atoms in no unit.
        chosen[residue[self.atom_buried_area > 0]] = chosen[residue[self.contacts.atoms]] = True
        return np.asarray(chosen[residue])

    @property
    def sheet_area(self) -> float:
        """The exact area of the sheet, in Å²."""
        return float(self.contacts.area.sum())

    @cached_property
    def sheet(self) -> Sheet:
        """The faces of the power diagram between units, inside the complex's accessible surface."""
        return Sheet(*self._faces, self.atoms.xyz)

    # The interface surfaces

    @cached_property
    def surfaces(self) -> list[Mesh]:
        """For each unit, the part of its own surface within `reach` of an atom of another unit."""
        return self._sides.within(self.reach)

    def remainders(self, rough: bool = False) -> list[Mesh]:
        """For each unit, the rest of its own surface, which `surfaces` leaves out.

        Parameters
        ----------
        rough : bool
            Whether a coarse mesh will do, whose size does not grow with the complex.

        Returns
        -------
        list of Mesh
        """
        return self._sides.beyond(self.reach, rough)

    @cached_property
    def gaps(self) -> list[Floats]:
        """The gap at each vertex of `surfaces`, in Å."""
        return [self.gap_at(mesh.vertices, mesh.atom) for mesh in self.surfaces]

    def gap_at(self, points: Floats, atom: Ints) -> Floats:
        """From points on the given atoms to the nearest atom's surface in another unit.

        Parameters
        ----------
        points : (p, 3) array of float
        atom : (p,) array of int
            The row of the atom that each point is on.

        Returns
        -------
        (p,) array of float
            In Å. A gap is negative inside that other atom.
        """
        return self._units.gaps(points, self.atom_unit[atom])

    @cached_property
    def cavities(self) -> list[Cavity]:
        """The cavities of the complex that two or more units line, largest first."""
        if not self.touches:
            return []
        complex_alone = self.atoms.replace(radii=np.where(self.atom_unit < 0, 0, self.atoms.radii))
        cavities = surface(complex_alone, self.probe).cavities
        return [cavity for cavity in cavities if np.ptp(self.atom_unit[cavity.atoms]) > 0]

    # The fit

    @property
    def complementarity(self) -> float:
        """Lawrence and Colman's Sc, up to 1. It is NaN if the interface is no more than a rim."""
        return self._fit.complementarity

    @property
    def contact_surface(self) -> Floats:
        """(units,) the contact molecular surface on each unit, in Å²."""
        return self._fit.unit_contact_surface()

    @property
    def atom_contact_surface(self) -> Floats:
        """(n,) the contact molecular surface on each atom, in Å²."""
        return self._fit.atom_contact_surface()

    @cached_property
    def local_fit(self) -> list[Floats]:
        """The fit at each vertex of `surfaces`."""
        return [self.fit_at(mesh.vertices, mesh.atom) for mesh in self.surfaces]

    def fit_at(self, points: Floats, atom: Ints) -> Floats:
        """The score that Sc is a median of, at points on the given atoms.

        Parameters
        ----------
        points : (p, 3) array of float
        atom : (p,) array of int
            The row of the atom that each point is on.

        Returns
        -------
        (p,) array of float
            From −1 to 1, and 0 where the surface is not buried.
        """
        return self._fit.at(points, self.atom_unit[atom])

    @cached_property
    def _touching(self) -> Bools:
        return self._units.near_others(2 * self.probe)

    @cached_property
    def _buried(self) -> Floats:
        return buried_areas(self._units, self._touching, self.probe)

    @cached_property
    def _polar(self) -> Floats:
        return polar_areas(self._units, self._buried)

    @cached_property
    def _faces(self) -> tuple[Contacts, Ints, Floats]:
        return interface_faces(self._units, self._touching, self.probe)

    @cached_property
    def _fit(self) -> Fit:
        return Fit(self._units)

    @cached_property
    def _pairs(self) -> dict[tuple[str, str], Self]:
        return {
            (self.names[a], self.names[b]): self._of(self._units.pair(a, b))
            for a, b in self._units.near_pairs(self._touching, 2 * self.probe)
        }

    def _of(self, units: Units) -> Self:
        """An interface of other units, with these settings."""
        return type(self)(units, self.probe, self.reach, self.density)
