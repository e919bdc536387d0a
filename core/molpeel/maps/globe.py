"""A surface mapped one-to-one onto the unit sphere."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Bools, Floats
from molpeel.atoms import Atoms
from molpeel.colours.colouring import Colouring, scaled_colouring
from molpeel.colours.schemes import paint
from molpeel.errors import InputError, one_of
from molpeel.kernels import maps as kernel
from molpeel.maps.atlas import Atlas, vertex_areas
from molpeel.maps.closing import Closing, closed_surface
from molpeel.maps.harmonic import WEIGHTS, harmonic_map
from molpeel.maps.outer_surface import outer_surface
from molpeel.maps.quality import Quality, measure
from molpeel.maps.spherical import best_rotation
from molpeel.mesh import Mesh

if TYPE_CHECKING:
    from molpeel.maps.comparison import Comparison
    from molpeel.maps.flat import FlatMap

METHODS = ("equal-area", *WEIGHTS)


@dataclass(frozen=True, eq=False)
class SphereMap:
    """`points[k]` is the unit vector of vertex k of `mesh`. The globe is turned to fit the mesh."""

    mesh: Mesh
    points: Floats = field(repr=False)  # (v, 3)
    method: str
    closing: Closing
    atoms: Atoms | None = None  # None for a given mesh, as is the probe
    probe: float | None = None

    @cached_property
    def quality(self) -> Quality:
        return measure(self.mesh, self.points)

    @cached_property
    def radius(self) -> float:
        """In Å, of the sphere that has the surface's area."""
        return float(np.sqrt(self.mesh.area / (4 * np.pi)))

    @property
    def caps(self) -> Bools:
        """(t,) the triangles that were added to close handles or to join pieces."""
        added = (self.mesh.atom < 0) & (self.atoms is not None)
        return np.asarray(added[self.mesh.triangles].any(axis=1))

    @cached_property
    def atlas(self) -> Atlas:
        """What lies where on the globe."""
        return Atlas(self.mesh, self.points, self.atoms)

    def nearest_places(self, xyz: Floats) -> Floats:
        """(p, 3) where on the globe the surface nearest to each point in space lies."""
        from scipy.spatial import KDTree

        return np.asarray(self.points[KDTree(self.mesh.vertices).query(xyz)[1]])

    def colouring(self, colour: str | ArrayLike | Colouring, **options: Any) -> Colouring:
        """Values and colours for the vertices, from a scheme's name or one number for each."""
        mesh = self.mesh
        if isinstance(colour, Colouring):
            return colour
        if not isinstance(colour, str):
            if np.shape(colour) != (len(self.points),):
                raise InputError(
                    f"give one number for each of the {len(self.points)} vertices, "
                    'or colour "values" and values for the atoms or residues'
                )
            found = scaled_colouring("Value", np.array(colour, np.float64), **options)
            return Colouring(found.values, found.palette, smooth=True)
        atoms = self.atoms
        if atoms is None:
            if colour not in ("octant", "grid"):
                raise InputError(
                    f"colouring by {colour} needs atoms; give a number for each vertex"
                )
            atoms = Atoms([], [])
        found = paint(
            atoms,
            mesh.vertices,
            mesh.normals,
            mesh.atom,
            colour=colour,
            globe=self.points,
            **options,
        )
        found.values[(mesh.atom < 0) & (self.atoms is not None)] = np.nan
        return found

    def flat(
        self, projection: str = "equal-earth", centre: str | ArrayLike | None = None
    ) -> FlatMap:
        """The flat map, centred on a residue such as "A:LYS48" or on a selection of the atoms."""
        from molpeel.maps.flat import FlatMap

        return FlatMap(self, projection, centre)

    def compare(
        self,
        other: SphereMap,
        colour: Any = "hydrophobicity",
        *,
        align: str = "search",
        smoothing: float = 3.0,
    ) -> Comparison:
        """Turn the other globe onto this one, and correlate their values.

        `colour` is as for `colouring`, or a tuple of two such. `align` is "search", over all
        rotations; "superposition", of the sequences' paired residues; or "frame", for molecules
        that are superposed already. `smoothing` is the width σ of a Gaussian, in Å.
        """
        from molpeel.maps.comparison import compare

        own, theirs = colour if isinstance(colour, tuple) else (colour, colour)
        return compare(self, other, self.colouring(own), other.colouring(theirs), align, smoothing)


def sphere_map(
    atoms_or_mesh: Atoms | Mesh,
    method: str = "equal-area",
    *,
    probe: float = 1.4,
    spacing: float | None = None,
) -> SphereMap:
    """Map a molecule's outer surface, or a closed genus-0 mesh, onto the sphere.

    A molecule's handles are closed and its pieces joined, on a lattice whose `spacing` suits its
    size by default. `method` is "equal-area", or the weights of Rahi and Sharp's harmonic map:
    "uniform", "mean-value" or "cotangent". The last can flip triangles, and warns when it does.
    """
    one_of("method", method, METHODS)
    atoms = atoms_or_mesh if isinstance(atoms_or_mesh, Atoms) else None
    if atoms is not None:
        mesh, closing = closed_surface(atoms, probe, spacing)
    elif isinstance(atoms_or_mesh, Mesh):
        mesh, cavities = outer_surface(atoms_or_mesh)
        closing = Closing(cavities=cavities)
    else:
        raise InputError(f"cannot map a {type(atoms_or_mesh).__name__}; give Atoms or a Mesh")

    if method == "equal-area":
        points = kernel.map_equal_area(mesh.vertices, mesh.triangles)
    else:
        mesh, points = harmonic_map(mesh, method)
    weights = vertex_areas(mesh)
    centred = mesh.vertices - np.average(mesh.vertices, axis=0, weights=weights)
    points = points @ best_rotation(points * weights[:, None], centred).T

    found = SphereMap(mesh, points, method, closing, atoms, None if atoms is None else float(probe))
    if method != "equal-area" and found.quality.flipped:
        warnings.warn(
            f"{method} weights flipped {found.quality.flipped} triangles, so the map is not "
            "one-to-one; the equal-area method never flips any",
            stacklevel=2,
        )
    return found
