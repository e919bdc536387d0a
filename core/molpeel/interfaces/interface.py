"""The interface between two or more units, and every measure of it."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.errors import not_negative, positive
from molpeel.interfaces.buried import buried_areas, polar_areas
from molpeel.interfaces.fit import Fit
from molpeel.interfaces.residues import Residues
from molpeel.interfaces.sheet import Contacts, Sheet, by_residue, interface_faces
from molpeel.interfaces.sides import Sides
from molpeel.interfaces.units import Units, join_units, select_units
from molpeel.mesh import Mesh
from molpeel.surfaces.cavity import Cavity
from molpeel.surfaces.exact import surface

_USUAL_DENSITY, _LEAST_DENSITY = 10.0, 2.0  # vertices per Å²
_MOST_ATOMS_AT_USUAL_DENSITY = 15_000


def interface(
    units: Atoms | Sequence[Atoms] | Mapping[str, Atoms],
    probe: float = 1.4,
    reach: float = 1.0,
    density: float | None = None,
) -> Interface:
    """What lies between the units: a list or dict of Atoms, or else the chains of one Atoms.

    The interface surfaces hold the points within `reach` Å of another unit's atoms, with `density`
    vertices per Å²: by default 10, and fewer for a large complex.
    """
    chosen = select_units(units) if isinstance(units, Atoms) else join_units(units)
    return Interface(chosen, probe, reach, density)


class Interface:
    """Each result is computed when first asked for. Areas are in Å².

    `atoms` holds the units' atoms, one unit after another if they were given apart. Per-atom values
    and row numbers refer to it. Per-unit values are in the order of `names`.
    """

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
        return self._probe

    @property
    def reach(self) -> float:
        return self._reach

    def with_reach(self, reach: float) -> Interface:
        """The same interface at another reach. It reuses the surfaces and all else computed."""
        other = copy.copy(self)
        other._reach = not_negative("reach", reach)
        for name in ("surfaces", "gaps", "local_fit"):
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
        return Residues(self._units)

    @property
    def touches(self) -> bool:
        """Whether a probe cannot pass between some two of the units."""
        return bool(self._touching.any())

    @property
    def pairs(self) -> dict[tuple[str, str], Interface]:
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
        return self._units.per_unit(self._buried)

    @property
    def residue_buried_area(self) -> Floats:
        """In the order of `residues.labels`."""
        return self.residues.sums(self.atom_buried_area)

    @cached_property
    def atom_polar_area(self) -> Floats:
        """(n,) the buried area of the atoms other than C, S, Se and their hydrogens."""
        return self._units.per_atom(self._polar)

    @property
    def polar_area(self) -> float:
        return float(self._polar.sum())

    @property
    def apolar_area(self) -> float:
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

    @cached_property
    def gaps(self) -> list[Floats]:
        """The gap at each vertex of `surfaces`."""
        return [self.gap_at(mesh.vertices, mesh.atom) for mesh in self.surfaces]

    def gap_at(self, points: Floats, atom: Ints) -> Floats:
        """From points on the given atoms to the nearest atom's surface in another unit, in Å.

        A gap is negative inside that other atom.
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
        """The contact molecular surface on each unit."""
        return self._fit.unit_contact_surface()

    @property
    def atom_contact_surface(self) -> Floats:
        return self._fit.atom_contact_surface()

    @cached_property
    def local_fit(self) -> list[Floats]:
        """The fit at each vertex of `surfaces`."""
        return [self.fit_at(mesh.vertices, mesh.atom) for mesh in self.surfaces]

    def fit_at(self, points: Floats, atom: Ints) -> Floats:
        """At points on the given atoms, the score that Sc is a median of; 0 where not buried."""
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
    def _pairs(self) -> dict[tuple[str, str], Interface]:
        return {
            (self.names[a], self.names[b]): Interface(
                self._units.pair(a, b), self.probe, self.reach, self.density
            )
            for a, b in self._units.near_pairs(self._touching, 2 * self.probe)
        }
