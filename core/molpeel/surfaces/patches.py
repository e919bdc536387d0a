"""Connected regions of the outer surface where a value passes a level."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.properties import has_partial_charge
from molpeel.errors import InputError, finite, not_negative, of_type, one_of
from molpeel.fields.atom_values import blended_values, values_by_atom
from molpeel.fields.grid import Grid, sample_grid
from molpeel.fields.lipophilicity import lipophilicity
from molpeel.fields.potential import surface_potential
from molpeel.mesh import Mesh
from molpeel.mesh.checks import pieces
from molpeel.mesh.clip import clip
from molpeel.mesh.measures import vertex_areas
from molpeel.surfaces.exact import check_atoms
from molpeel.surfaces.own_frame import OwnFrameSurface

KINDS = ("hydrophobic", "positive", "negative")
SMALLEST = 20.0  # Å²; about one atom's face

# At 0, faint bridges join the patches of one conformer and not those of the next.
_OILY_LEVEL = 5.0
_COULOMB_LEVEL, _GRID_LEVEL = 3.0, 1.0  # in kcal/(mol e), and in a solver's kT/e
_USUAL_DENSITY, _MOST_VERTICES = 10.0, 2e6


@dataclass(frozen=True, eq=False)
class Patch:
    """One connected region of the surface, as `patches` returns it.

    Attributes
    ----------
    kind : str
        "hydrophobic", "positive", "negative" or "values".
    area : float
        In Å².
    mean : float
        Of the value over that area.
    level : float
        The value at its border.
    centre : (3,) array
        The point of the patch that is nearest to its centroid, in Å.
    atoms : (n,) array
        The rows of the atoms under it.
    residues : list of str
        Their residues, named like "A:LEU8", with the largest share first.
    """

    kind: str
    area: float
    mean: float
    level: float
    centre: Floats
    atoms: Ints = field(repr=False)
    residues: list[str] = field(repr=False)
    _mesh: Mesh = field(repr=False)

    def mesh(self) -> Mesh:
        """The patch's triangles. The mesh is open, unless the patch covers a whole molecule."""
        return self._mesh


def patches(
    atoms: Atoms,
    by: Any = "lipophilicity",
    *,
    level: float | None = None,
    grid: Grid | None = None,
    smallest: float = SMALLEST,
    probe: float = 1.4,
    density: float | None = None,
) -> list[Patch]:
    """The connected regions of the outer surface where a value passes a level.

    Parameters
    ----------
    atoms : Atoms
    by : str, sequence or dict
        "lipophilicity" or "hydrophobic"; "positive" or "negative", for the electrostatic potential;
        or numbers for each atom or residue, as for the colouring "values".
    level : float, optional
        By default 5 for lipophilicity; 3 kcal/(mol e) for Coulomb's law and 1 for a grid, of either
        sign; and for other values, halfway between the least and the greatest.
    grid : Grid, optional
        The potential for "positive" and "negative", in place of Coulomb's law.
    smallest : float
        Smaller patches are left out. In Å².
    probe : float
        The probe's radius, in Å.
    density : float, optional
        Vertices per Å² of the mesh on which patches are traced: by default 10, and fewer if huge.

    Returns
    -------
    list of Patch
        Largest first.
    """
    return PatchFinder(atoms, probe, density).find(by, level, grid, smallest)


class PatchFinder:
    """One mesh of the outer surface, for patches of any number of kinds."""

    def __init__(self, atoms: Atoms, probe: float, density: float | None) -> None:
        check_atoms(atoms)
        self._atoms = atoms
        # Whether two regions just meet depends on the mesh, so the mesh turns with the molecule.
        outer = OwnFrameSurface(atoms, probe, cavities=False)
        if not outer.area:
            raise InputError("there is no atom with a radius; choose at least one")
        if density is None:
            density = min(_USUAL_DENSITY, _MOST_VERTICES / outer.area)
        self.area, self.mesh = outer.area, outer.mesh(density)

    def find(
        self,
        by: Any,
        level: float | None = None,
        grid: Grid | None = None,
        smallest: float = SMALLEST,
    ) -> list[Patch]:
        """As `patches`."""
        smallest = not_negative("smallest", smallest)
        level = None if level is None else finite("level", level)
        kind, level, values_on = self._rule(by, level, grid)
        sign = -1 if kind == "negative" else 1
        region = clip(self.mesh, -sign * values_on(self.mesh), -sign * level)
        if not len(region.triangles):
            return []
        piece, areas, values = pieces(region), vertex_areas(region), values_on(region)
        totals = np.bincount(piece, areas)
        means = np.bincount(piece, areas * values) / np.maximum(totals, 1e-300)
        of_triangles = piece[region.triangles[:, 0]]
        return [
            self._patch(kind, region.part(of_triangles == k), float(means[k]), level)
            for k in np.argsort(-totals, kind="stable")
            if totals[k] >= smallest and totals[k] > 0
        ]

    def _rule(
        self, by: Any, level: float | None, grid: Grid | None
    ) -> tuple[str, float, Callable[[Mesh], Floats]]:
        """The kind, the level, and what gives the values at a mesh's vertices."""
        atoms = self._atoms
        kind = one_of("by", by, ("lipophilicity", *KINDS)) if isinstance(by, str) else "values"
        if kind in ("positive", "negative"):
            usual = _COULOMB_LEVEL if grid is None else _GRID_LEVEL
            size = usual if level is None else abs(level)
            level = size if kind == "positive" else -size
            if grid is None:
                if not (atoms.element != "").any() and not has_partial_charge(atoms).any():
                    raise InputError("bare spheres have no charges; give a PDB, mmCIF or PQR file")
                return (
                    kind,
                    level,
                    lambda mesh: surface_potential(atoms, mesh.vertices, mesh.normals),
                )
            return kind, level, lambda mesh: _within_grid(grid, mesh.vertices)
        if grid is not None:
            raise InputError('a grid gives "positive" and "negative" patches; ask for one of those')
        if kind != "values":
            level = _OILY_LEVEL if level is None else level
            return "hydrophobic", level, lambda mesh: lipophilicity(atoms, mesh.vertices)
        own = values_by_atom(atoms, by)
        known = own[np.isfinite(own)]
        if not len(known):
            raise InputError("values holds no finite number; give some")
        if level is None and not np.ptp(known):  # A plain list of residues marks them.
            level = float(known[0] - (abs(known[0]) or 1) / 2)
        level = float(known.min() + known.max()) / 2 if level is None else level
        # An atom with no value is as far under the level as any is over it.
        own = np.where(np.isfinite(own), own, level - np.abs(known - level).max())
        return kind, level, lambda mesh: blended_values(atoms, own, mesh.vertices)

    def _patch(self, kind: str, mesh: Mesh, mean: float, level: float) -> Patch:
        areas, atoms = vertex_areas(mesh), self._atoms
        centroid = np.average(mesh.vertices, axis=0, weights=areas)
        centre = mesh.vertices[np.linalg.norm(mesh.vertices - centroid, axis=1).argmin()]
        residues, index = np.unique(atoms.residue_index[mesh.atom], return_inverse=True)
        residues = residues[np.argsort(-np.bincount(index, areas), kind="stable")]
        labels = atoms.residue_labels[residues].tolist()
        return Patch(kind, mesh.area, mean, level, centre, np.unique(mesh.atom), labels, mesh)


def _within_grid(grid: Grid, points: Floats) -> Floats:
    of_type(grid, Grid, "a Grid, from molpeel.read_grid(path)")
    values = sample_grid(grid, points)
    if np.isnan(values).any():
        raise InputError("part of the surface lies outside the grid; give one that covers it all")
    return values
