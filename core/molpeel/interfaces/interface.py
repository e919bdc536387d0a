"""The interface between two or more units, and every measure of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from molpeel.arrays import Floats, Ints, Texts
from molpeel.atoms import Atoms
from molpeel.errors import InputError
from molpeel.interfaces import affinity, bonds, burial, potentials
from molpeel.interfaces.bonds import Bonds
from molpeel.interfaces.geometry import InterfaceGeometry
from molpeel.interfaces.units import Units, join_units, select_units

_NEAR = 4.0  # Å


def interface(
    units: Atoms | Sequence[Atoms] | Mapping[str, Atoms],
    probe: float = 1.4,
    reach: float = 1.0,
    density: float | None = None,
    *,
    apbs: bool = False,
) -> Interface:
    """What lies between two or more units, such as chains, or a ligand and its protein.

    Parameters
    ----------
    units : list of Atoms, dict of Atoms by name, or Atoms
        One Atoms stands for its chains.
    probe : float
        The solvent probe's radius, in Å.
    reach : float
        The interface surfaces hold the points this near another unit's atoms, in Å.
    density : float, optional
        Their vertices per Å²: by default 10, and fewer for a large complex.
    apbs : bool
        Whether the electrostatic complementarity uses APBS, as the published measure needs.
        APBS and PDB2PQR must then be installed. By default it uses Coulomb's law.

    Returns
    -------
    Interface

    Raises
    ------
    InputError
        If there are fewer than two units, or a unit is empty, or two share an atom.

    References
    ----------
    Varshney and others, Defining, computing, and visualizing molecular interfaces, IEEE
    Visualization (1995).
    """
    if isinstance(probe, Atoms):
        raise InputError("the units go in one list; write interface([first, second])")
    chosen = select_units(units) if isinstance(units, Atoms) else join_units(units)
    return Interface(chosen, probe, reach, density, apbs)


class Interface(InterfaceGeometry):
    """What `interface` returns. Each result is computed when first asked for.

    Areas are in Å² and distances in Å. Per-atom values and row numbers refer to `atoms`, per-unit
    values are in the order of `names`, and per-residue values in that of `residues`.

    Attributes
    ----------
    atoms : Atoms
        The units' atoms, one unit after another if they were given apart.
    names : tuple of str
        The units' names.
    density : float
        The vertices per Å² of `surfaces`.
    apbs : bool
        Whether the electrostatic potentials are APBS's, or else Coulomb's.

    References
    ----------
    Lawrence and Colman, J. Mol. Biol. 234, 946 (1993): `complementarity`.
    McCoy, Epa and Colman, J. Mol. Biol. 268, 570 (1997): `electrostatic_complementarity`.
    Levy, J. Mol. Biol. 403, 660 (2010): `residue_region`.
    Vangone and Bonvin, eLife 4, e07454 (2015): `contact_classes` and `estimated_dg`.
    """

    apbs = False
    _AT_ONE_REACH = (*InterfaceGeometry._AT_ONE_REACH, "local_electrostatic", "local_lipophilic")

    def __init__(
        self, units: Units, probe: float, reach: float, density: float | None, apbs: bool = False
    ) -> None:
        super().__init__(units, probe, reach, density)
        self.apbs = bool(apbs)
        if apbs:
            from molpeel.fields.programs import find_program

            find_program("apbs")

    def with_settings(self, density: float | None, apbs: bool) -> Interface:
        """The same units and probe, measured afresh with other settings.

        Parameters
        ----------
        density : float or None
            Vertices per Å², as in `interface`.
        apbs : bool

        Returns
        -------
        Interface
        """
        return Interface(self._units, self.probe, self.reach, density, apbs)

    # Bonds

    @cached_property
    def hydrogen_bonds(self) -> Bonds:
        """Donors and acceptors within 3.5 Å, at good angles. Hydrogens are used if present."""
        return bonds.hydrogen_bonds(self._units.types, self._close)

    @cached_property
    def salt_bridges(self) -> Bonds:
        """Charged nitrogens of Lys, Arg or His within 4.0 Å of a carboxylate's oxygen."""
        return bonds.salt_bridges(self._units.types, self._close)

    @cached_property
    def ion_pairs(self) -> Bonds:
        """Other opposite charges within 4.0 Å, as of phosphates or amines, and bonds to metals."""
        return bonds.ion_pairs(self._units.types, self._close)

    @cached_property
    def disulfides(self) -> Bonds:
        """Sulfurs within 2.5 Å."""
        return bonds.disulfides(self._units.types, self._close)

    @cached_property
    def clashes(self) -> Bonds:
        """Atoms whose Bondi spheres overlap by 0.4 Å, or by 0.8 Å for a donor and an acceptor."""
        return bonds.clashes(self._units.types, self._close)

    # Burial

    @cached_property
    def unsatisfied(self) -> Ints:
        """The rows of the polar atoms that binding buries wholly and leaves with no partner."""
        unbonded = burial.unsatisfied(self._units, self._bound_area, self.atom_buried_area)
        return np.setdiff1d(unbonded, np.append(self.salt_bridges.atoms, self.ion_pairs.atoms))

    @cached_property
    def residue_region(self) -> Texts:
        """(r,) "core", "rim" or "support" for each interface residue, and "" for the others."""
        areas = self._bound_area, self.atom_buried_area
        chosen = self.in_interface_residue
        return burial.regions(self._units, self.residues, chosen, *areas, self.probe)

    # Residue contacts

    @cached_property
    def contact_classes(self) -> dict[str, int]:
        """How many pairs of residues have heavy atoms within 5.5 Å, by PRODIGY's classes.

        The keys run from "charged_charged" to "apolar_apolar". A pair with a nucleotide or a
        ligand is "other".
        """
        pairs = affinity.residue_pairs(self._units, self.residues, self._close, bonds.CLOSE)
        return affinity.contact_classes(self._units, self.residues, pairs)

    @cached_property
    def estimated_dg(self) -> float:
        """PRODIGY's estimate of the binding free energy, in kcal/mol; NaN unless between proteins.

        On natural complexes it correlates at 0.74 with measured values, and errs by about
        1.9 kcal/mol.
        """
        return affinity.estimated_dg(self._units, self.residues, self.contact_classes)

    @property
    def unit_near_residues(self) -> Ints:
        """(units,) how many of each unit's residues have a heavy atom within 4.0 Å of another's."""
        pairs = affinity.residue_pairs(self._units, self.residues, self._close, _NEAR)
        return np.bincount(self.residues.unit[np.unique(pairs)], minlength=len(self.names))

    # Potentials

    @property
    def electrostatic_complementarity(self) -> float:
        """Minus the correlation of the units' potentials over the buried surfaces, from −1 to 1.

        Only with `apbs` is it the published measure. It is NaN if a side has no charge.
        """
        return self._electrostatic.value

    @property
    def electrostatics(self) -> str:
        """In words, where the electrostatic potentials come from."""
        return self._electrostatic.source

    @property
    def lipophilic_complementarity(self) -> float:
        """The correlation of the units' lipophilic potentials over the buried surfaces."""
        return self._lipophilic.value

    @cached_property
    def local_electrostatic(self) -> list[Floats]:
        """The electrostatic match at each vertex of `surfaces`."""
        return [self.electrostatic_at(mesh.vertices, mesh.atom) for mesh in self.surfaces]

    @cached_property
    def local_lipophilic(self) -> list[Floats]:
        """The lipophilic match at each vertex of `surfaces`."""
        return [self.lipophilic_at(mesh.vertices, mesh.atom) for mesh in self.surfaces]

    def electrostatic_at(self, points: Floats, atom: Ints) -> Floats:
        """How well the electrostatic potentials match at points of a surface or of the sheet.

        Parameters
        ----------
        points : (p, 3) array of float
        atom : (p,) array of int
            The row of the atom that each point belongs to, such as `sheet.atom`.

        Returns
        -------
        (p,) array of float
            Minus the product of that unit's potential and the others', each over its root mean
            square on the buried surface. It is positive where the signs differ.
        """
        return self._electrostatic.at(points, self.atom_unit[atom])

    def lipophilic_at(self, points: Floats, atom: Ints) -> Floats:
        """How well the lipophilic potentials match at points of a surface or of the sheet.

        Parameters
        ----------
        points : (p, 3) array of float
        atom : (p,) array of int
            The row of the atom that each point belongs to, such as `sheet.atom`.

        Returns
        -------
        (p,) array of float
            The product of that unit's potential and the others', each over its root mean square
            on the buried surface. It is positive where both are oily or both are polar.
        """
        return self._lipophilic.at(points, self.atom_unit[atom])

    @cached_property
    def _close(self) -> Bonds:
        return bonds.close_pairs(self._units)

    @cached_property
    def _bound_area(self) -> Floats:
        return burial.areas_in_complex(self._units, self.in_interface_residue, self.probe)

    @cached_property
    def _electrostatic(self) -> potentials.Match:
        potential: potentials.Potential
        if self.apbs and self.buried_area:
            points, unit = potentials.buried_atoms_dots(self._units, self._buried > 0, self.probe)
            potential = potentials.PoissonBoltzmann(self._units, self.atom_unit, points)
        else:
            points, unit = self._fit.buried_points()
            potential = potentials.Coulomb(self._units, self.atom_unit)
        return potentials.Match(potential, points, unit, len(self.names))

    @cached_property
    def _lipophilic(self) -> potentials.Match:
        potential = potentials.Lipophilic(self._units)
        return potentials.Match(potential, *self._fit.buried_points(), len(self.names))

    def _of(self, units: Units) -> Interface:
        return Interface(units, self.probe, self.reach, self.density, self.apbs)
