"""One site of a surface, mapped one-to-one onto a disc."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Floats, Ints, unit
from molpeel.atoms import Atoms
from molpeel.colours.colouring import Colouring
from molpeel.errors import InputError, not_negative, positive
from molpeel.maps.atlas import Atlas
from molpeel.maps.chart import Chart, check_columns
from molpeel.maps.flattening import flat_areas, flatten
from molpeel.maps.site import piece_around, site_centre
from molpeel.mesh import Mesh, topology
from molpeel.mesh.measures import vertex_areas
from molpeel.surfaces.exact import check_atoms
from molpeel.surfaces.mesh_colours import mesh_colouring

if TYPE_CHECKING:
    from molpeel.maps.disc_comparison import DiscComparison

USUAL_RADIUS = 12.0  # Å
FIGURE_SIZE = (6.0, 6.8)  # inches

_LEAST_RADIUS = 2.0
# The atlas sees the disc from this many radii away. Straight lines are then its great circles.
_HEIGHT = 20.0


class DiscGrid(NamedTuple):
    """The disc as square cells, with the top row first.

    Attributes
    ----------
    values : (columns, columns) array
        NaN off the disc, on caps, and where unknown.
    atom : (columns, columns) array
        Atom rows; -1 off the disc and on caps.
    x, y : (columns,) array
        The cells' centres, in Å.
    """

    values: Floats
    atom: Ints
    x: Floats
    y: Floats


@dataclass(frozen=True, eq=False)
class DiscMap(Chart):
    """One site laid flat and seen from the solvent, as `disc_map` returns it.

    Attributes
    ----------
    mesh : Mesh
        The piece of surface that was mapped, in Å. The atom of a cap's vertices is -1.
    points : (v, 2) array
        The place of each vertex, in Å from the site. The disc has the area of the mesh.
    centre : (3,) array
        The point of the surface in the middle of the disc, in Å.
    reach : float
        How far the piece extends along the surface, in Å: the radius asked for, unless the molecule
        or the cavity is too small for it.
    cuts : int
        Slits from the rim, made where the piece goes right round a stalk or a hole.
    atoms : Atoms
    probe : float
        In Å.
    """

    mesh: Mesh
    points: Floats = field(repr=False)
    centre: Floats
    reach: float
    cuts: int
    atoms: Atoms
    probe: float

    @cached_property
    def radius(self) -> float:
        """Of the flat disc, in Å. On a rough surface it is more than `reach`."""
        return float(np.linalg.norm(self.points, axis=1).max())

    @cached_property
    def flipped(self) -> int:
        """The triangles that face backwards on the disc. With none, the map is one-to-one."""
        return int(np.count_nonzero(~(flat_areas(self.points, self.mesh.triangles) > 0)))

    @cached_property
    def true_to_area(self) -> float:
        """The share of the surface whose area on the disc is from 1/1.5 to 1.5 of the true one."""
        true, mapped = self.mesh.triangle_areas, flat_areas(self.points, self.mesh.triangles)
        return float(true[(mapped >= true / 1.5) & (mapped <= true * 1.5)].sum() / true.sum())

    @cached_property
    def atlas(self) -> Atlas:
        """What lies where on the disc."""
        return Atlas(self.mesh, self._lifted(self.points), self.atoms)

    def project(self, points: Floats) -> Floats:
        """(..., 2) the places, in Å, of (..., 3) unit vectors of the atlas."""
        return np.asarray(_HEIGHT * self.radius * points[..., :2] / points[..., 2:])

    def unproject(self, places: Floats) -> Floats:
        """(..., 3) the unit vectors of the atlas at (..., 2) places in Å; NaN off the disc."""
        distance = np.linalg.norm(places, axis=-1, keepdims=True)
        inside = places * self._inner_radius / np.maximum(distance, self._inner_radius)
        return np.where(distance <= self.radius * (1 + 1e-9), self._lifted(inside), np.nan)

    def colouring(self, colour: str | ArrayLike | Colouring, **options: Any) -> Colouring:
        """Values and colours for the vertices, as `SphereMap.colouring` gives them."""
        return mesh_colouring(self.mesh, self.atoms, self.probe, self.atlas.points, colour, options)

    def grid(self, colour: Any = "hydrophobicity", columns: int = 360, **options: Any) -> DiscGrid:
        """The values of a colouring, sampled at the centres of square cells.

        Parameters
        ----------
        colour, **options
            As for `SphereMap.colouring`.
        columns : int
            The number of cells across the disc.

        Returns
        -------
        DiscGrid
        """
        check_columns(columns)
        x = (np.arange(columns) - (columns - 1) / 2) * 2 * self.radius / columns
        directions = self.unproject(np.stack(np.meshgrid(x, -x), axis=-1))
        return DiscGrid(*self.atlas.values_at(directions, self.colouring(colour, **options)), x, -x)

    def figure(
        self,
        colour: Any = "hydrophobicity",
        *,
        labels: bool = True,
        borders: bool = True,
        **options: Any,
    ) -> Any:
        """The disc as a Matplotlib figure with a scale in Å. See `FlatMap.figure`."""
        from matplotlib.figure import Figure

        from molpeel.plots.disc_map import draw_disc

        figure = Figure(FIGURE_SIZE, dpi=200)
        draw_disc(figure, self, self.colouring(colour, **options), labels, borders)
        return figure

    def compare(
        self, other: DiscMap, colour: Any = None, *, mirror: bool = False, smoothing: float = 1.5
    ) -> DiscComparison:
        """Turn the other disc about its middle until it best matches this one.

        Parameters
        ----------
        other : DiscMap
        colour : str, array or Colouring, or a tuple of two, optional
            As for `colouring`: for both discs, or for each. By default the shape index, Coulomb
            potential, lipophilicity and hydrogen bonding all count, equally.
        mirror : bool
            Compare two sides that bind: the other disc is turned over, and a bump then matches a
            hollow, a charge its opposite, and a donor an acceptor.
        smoothing : float
            The width σ of a Gaussian, in Å.

        Returns
        -------
        DiscComparison
        """
        from molpeel.maps.disc_comparison import compare_discs

        return compare_discs(self, other, colour, mirror, smoothing)

    @cached_property
    def _inner_radius(self) -> float:
        """The rim is a polygon. This circle is just within it."""
        middles = self.points[topology.rim(self.mesh.triangles)].mean(axis=1)
        return float(np.linalg.norm(middles, axis=1).min() * (1 - 1e-9))

    def _lifted(self, places: Floats) -> Floats:
        return unit(np.insert(places, 2, _HEIGHT * self.radius, axis=-1))


def disc_map(
    atoms: Atoms, site: Any, radius: float = USUAL_RADIUS, *, probe: float = 1.4
) -> DiscMap:
    """Lay the surface around one epitope, pocket or interface flat on a disc, with areas kept.

    Parameters
    ----------
    atoms : Atoms
    site : selection, point, Atoms, Pocket, Cavity or Patch
        A selection is a mask, row numbers, or text such as "A:40-48"; the middle of its surface is
        taken. A point is three floats, and the nearest surface is taken. Other `Atoms` are a bound
        partner or ligand, and the site is where they touch.
    radius : float
        How far the map reaches from the site, along the surface, in Å.
    probe : float
        The probe's radius, in Å.

    Returns
    -------
    DiscMap

    References
    ----------
    M. S. Floater, "Mean value coordinates", Comput. Aided Geom. Des. 20, 19 (2003).
    """
    check_atoms(atoms)
    probe = not_negative("probe", probe)
    if positive("radius", radius) < _LEAST_RADIUS:
        raise InputError(f"radius is {radius:g}; give at least {_LEAST_RADIUS:g} Å")
    mesh, middle, reach, cuts = piece_around(atoms, site_centre(atoms, site, probe), radius, probe)
    points = flatten(mesh, middle)
    points *= np.sqrt(mesh.area / flat_areas(points, mesh.triangles).sum())
    return DiscMap(mesh, _upright(points, mesh), mesh.vertices[middle], reach, cuts, atoms, probe)


def _upright(points: Floats, mesh: Mesh) -> Floats:
    """Turned as the site looks from the solvent, with +y up."""
    areas = vertex_areas(mesh)
    facing = unit(areas @ mesh.normals)
    right = unit(np.cross([0.0, 1, 0] if abs(facing[1]) < 0.99 else [0.0, 0, -facing[1]], facing))
    centred = mesh.vertices - np.average(mesh.vertices, axis=0, weights=areas)
    seen, flat = centred @ (right + 1j * np.cross(facing, right)), points @ [1, 1j]
    turned = flat * np.exp(1j * np.angle(areas @ (seen * flat.conj())))
    return np.column_stack([turned.real, turned.imag])
