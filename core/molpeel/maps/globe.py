"""A surface mapped one-to-one onto the unit sphere."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Bools, Floats, as_points
from molpeel.atoms import Atoms
from molpeel.colours.colouring import Colouring
from molpeel.errors import InputError, not_negative, of_type, one_of
from molpeel.kernels import maps as kernel
from molpeel.maps.atlas import Atlas
from molpeel.maps.closing import Closing, closed_surface
from molpeel.maps.harmonic import WEIGHTS, harmonic_map
from molpeel.maps.outer_surface import outer_surface
from molpeel.maps.quality import Quality, measure
from molpeel.maps.spherical import best_rotation, rotated
from molpeel.mesh import Mesh, topology
from molpeel.mesh.checks import euler_characteristic
from molpeel.mesh.measures import vertex_areas
from molpeel.surfaces.mesh_colours import mesh_colouring

if TYPE_CHECKING:
    from molpeel.maps.comparison import Comparison
    from molpeel.maps.flat import FlatMap

METHODS = ("equal-area", *WEIGHTS)


@dataclass(frozen=True, eq=False)
class SphereMap:
    """A surface mapped one-to-one onto the unit sphere, as `sphere_map` returns it.

    Attributes
    ----------
    mesh : Mesh
        The closed surface of one piece and no handles that was mapped, in Å.
    points : (v, 3) array
        The unit vector of each vertex. The globe is turned to fit the mesh.
    method : str
        The method that made the map.
    closing : Closing
        The handles that were closed and the pieces that were joined.
    atoms : Atoms or None
        None if a mesh was given.
    probe : float or None
        In Å; None if a mesh was given.
    """

    mesh: Mesh
    points: Floats = field(repr=False)
    method: str
    closing: Closing
    atoms: Atoms | None = None
    probe: float | None = None

    def __post_init__(self) -> None:
        of_type(self.mesh, Mesh, "a Mesh")
        points, count = as_points("points", self.points), len(self.mesh.vertices)
        if len(points) != count or not np.allclose(np.linalg.norm(points, axis=1), 1):
            raise InputError(f"points must hold a unit vector for each of the {count} vertices")
        object.__setattr__(self, "points", points)
        if not topology.is_closed(self.mesh.triangles) or euler_characteristic(self.mesh) != 2:
            raise InputError("the mesh is open, or has handles or pieces; use molpeel.sphere_map")
        if self.atoms is not None:
            of_type(self.atoms, Atoms, "Atoms, or None")
            if self.mesh.atom.max() >= len(self.atoms):
                raise InputError("the mesh names atoms that are missing; give those it was made of")
        if self.probe is not None:
            not_negative("probe", self.probe)

    @cached_property
    def quality(self) -> Quality:
        """How far areas and angles are distorted, and whether any triangle is flipped."""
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
        """Where on the globe the surface nearest to points in space lies.

        Parameters
        ----------
        xyz : (p, 3) array
            Points in Å.

        Returns
        -------
        (p, 3) array
            Unit vectors.
        """
        from scipy.spatial import KDTree

        return np.asarray(self.points[KDTree(self.mesh.vertices).query(xyz)[1]])

    def colouring(self, colour: str | ArrayLike | Colouring, **options: Any) -> Colouring:
        """Values and colours for the vertices.

        Parameters
        ----------
        colour : str, (v,) array or Colouring
            A scheme, such as "hydrophobicity", or a number for each vertex.
        **options
            `values`, `grid` or `mark`, for the scheme of that name; `low` and `high`, the ends of
            the scale; `palette`, a Matplotlib colour map.

        Returns
        -------
        Colouring
            Its values are NaN on caps.
        """
        return mesh_colouring(self.mesh, self.atoms, self.probe, self.points, colour, options)

    def flat(
        self, projection: str = "equal-earth", centre: str | ArrayLike | None = None
    ) -> FlatMap:
        """The globe laid flat, with areas kept.

        Parameters
        ----------
        projection : str
            "equal-earth", "mollweide", "sinusoidal" or "hemispheres".
        centre : str, mask or row numbers, optional
            A residue such as "A:LYS48", or atoms, to put in the middle. By default +z is there.

        Returns
        -------
        FlatMap
        """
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

        Parameters
        ----------
        other : SphereMap
        colour : str, array or Colouring, or a tuple of two
            As for `colouring`: for both globes, or for each.
        align : str
            "search", over all rotations; "superposition", of the sequences' paired residues; or
            "frame", for molecules that are superposed already.
        smoothing : float
            The width σ of a Gaussian, in Å.

        Returns
        -------
        Comparison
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

    Parameters
    ----------
    atoms_or_mesh : Atoms or Mesh
        A molecule's handles are closed and its pieces joined.
    method : str
        "equal-area", or the weights of the harmonic map: "uniform", "mean-value" or "cotangent".
        A harmonic map can flip triangles, and warns when it does.
    probe : float
        The probe's radius in Å.
    spacing : float, optional
        Of the lattice on which a molecule is meshed, in Å. By default it suits the size.

    Returns
    -------
    SphereMap

    References
    ----------
    S. J. Rahi and K. Sharp, "Mapping complicated surfaces onto a sphere".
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
    points = rotated(points, best_rotation(points * weights[:, None], centred))

    found = SphereMap(mesh, points, method, closing, atoms, None if atoms is None else float(probe))
    if method != "equal-area" and found.quality.flipped:
        warnings.warn(
            f"{method} weights flipped {found.quality.flipped} triangles, so the map is not "
            "one-to-one; the equal-area method never flips any",
            stacklevel=2,
        )
    return found
