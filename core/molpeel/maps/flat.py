"""Flat maps of a globe, and their values as a grid."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Floats, Ints, unit
from molpeel.errors import InputError, one_of
from molpeel.maps.atlas import Atlas
from molpeel.maps.chart import Chart, check_columns
from molpeel.maps.projections import PROJECTIONS
from molpeel.maps.spherical import directions, longitude_latitude
from molpeel.mesh.measures import vertex_areas

if TYPE_CHECKING:
    from molpeel.maps.globe import SphereMap

FIGURE_SIZE = (10.0, 5.8)  # inches


class MapGrid(NamedTuple):
    """The map as square cells of equal area, with the top row first.

    Attributes
    ----------
    values : (rows, columns) array
        NaN off the map, on caps, and where unknown.
    atom : (rows, columns) array
        Atom rows; -1 off the map and on caps.
    longitude, latitude : (rows, columns) array
        In degrees; NaN off the map.
    x, y : (columns,) and (rows,) array
        The cells' centres, in Å.
    """

    values: Floats
    atom: Ints
    longitude: Floats
    latitude: Floats
    x: Floats
    y: Floats


class FlatMap(Chart):
    """A globe laid flat, as `SphereMap.flat` returns it.

    It shows the surface from outside. By default its middle faces +z, and north is +y. Places are
    x and y in Å, so an area on the map is an area on the globe.

    Attributes
    ----------
    globe : SphereMap
    projection : Projection
    """

    def __init__(self, globe: SphereMap, projection: str, centre: str | ArrayLike | None) -> None:
        self.globe = globe
        self.projection = PROJECTIONS[one_of("projection", projection, list(PROJECTIONS))]()
        middle = np.array([0.0, 0, 1]) if centre is None else self._site(centre)
        up = np.array([0.0, 1, 0] if abs(middle[1]) < 0.99 else [0.0, 0, -middle[1]])
        east = unit(np.cross(up, middle))
        self._frame = np.array([middle, east, np.cross(middle, east)])

    @property
    def atlas(self) -> Atlas:
        """What lies where on the globe."""
        return self.globe.atlas

    def project(self, points: Floats) -> Floats:
        """(..., 2) the places, in Å, of (..., 3) unit vectors of the globe."""
        return self.place_at(*self.coordinates(points))

    def unproject(self, places: Floats) -> Floats:
        """(..., 3) the unit vectors of the globe at (..., 2) places in Å; NaN off the map."""
        angles = self.projection.inverse(*np.moveaxis(places, -1, 0) / self.globe.radius)
        return np.where(np.isnan(angles[0])[..., None], np.nan, directions(*angles) @ self._frame)

    def coordinates(self, points: Floats) -> tuple[Floats, Floats]:
        """The longitude and latitude on this map, in degrees, of unit vectors of the globe."""
        longitude, latitude = longitude_latitude(points @ self._frame.T)
        return np.degrees(longitude), np.degrees(latitude)

    def place_at(self, longitude: ArrayLike, latitude: ArrayLike) -> Floats:
        """(..., 2) the places, in Å, of longitudes and latitudes in degrees."""
        angles = np.broadcast_arrays(np.radians(longitude), np.radians(latitude))
        return self.globe.radius * np.stack(self.projection.forward(*angles), axis=-1)

    def grid(self, colour: Any = "hydrophobicity", columns: int = 360, **options: Any) -> MapGrid:
        """The values of a colouring, sampled at the centres of square cells.

        Parameters
        ----------
        colour, **options
            As for `SphereMap.colouring`.
        columns : int
            The number of cells across the map.

        Returns
        -------
        MapGrid
        """
        check_columns(columns)
        colouring = self.globe.colouring(colour, **options)
        width, height = 2 * self.projection.reach
        rows = int(np.ceil(columns * height / width - 1e-6))
        x, y = ((np.arange(count) - (count - 1) / 2) * width / columns for count in (columns, rows))
        longitude, latitude = self.projection.inverse(*np.meshgrid(x, -y))
        on_map = np.isfinite(longitude)
        points = np.full((*on_map.shape, 3), np.nan)
        points[on_map] = directions(longitude[on_map], latitude[on_map]) @ self._frame
        values, atom = self.atlas.values_at(points, colouring)
        radius = self.globe.radius
        return MapGrid(
            values, atom, np.degrees(longitude), np.degrees(latitude), radius * x, -radius * y
        )

    def figure(
        self,
        colour: Any = "hydrophobicity",
        *,
        labels: bool = True,
        borders: bool = True,
        **options: Any,
    ) -> Any:
        """The map as a picture.

        Parameters
        ----------
        colour, **options
            As for `SphereMap.colouring`.
        labels, borders : bool
            Whether residues are named, and outlined.

        Returns
        -------
        matplotlib.figure.Figure
            Its `savefig` writes PNG, SVG and PDF.
        """
        from matplotlib.figure import Figure

        from molpeel.plots.flat_map import draw_map

        figure = Figure(FIGURE_SIZE, dpi=200)
        draw_map(figure, self, self.globe.colouring(colour, **options), labels, borders)
        return figure

    def _site(self, centre: str | ArrayLike) -> Floats:
        """The middle of a selection's surface or, if it is buried, of the surface nearest to it."""
        atoms, globe = self._atoms, self.globe
        if isinstance(centre, str):
            centre = np.isin(atoms.residue_index, self._residues_named(centre))
        rows = atoms.rows(centre)
        if not len(rows):
            raise InputError("the centre selects none of the atoms; choose a site on the molecule")
        own = np.isin(globe.mesh.atom, rows)
        if own.any():
            return unit(vertex_areas(globe.mesh)[own] @ globe.points[own])
        return np.asarray(globe.nearest_places(atoms.xyz[rows].mean(axis=0)))
