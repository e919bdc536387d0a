"""The flat map as a figure.

The colours are an image in which each pixel looks up its own point of the surface, so nothing can
streak across the seam or the poles. Lines and text are vectors.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from molpeel.arrays import Floats, Ints
from molpeel.colours.colouring import Colouring
from molpeel.maps.flat import FlatMap
from molpeel.maps.spherical import short_arcs
from molpeel.plots.map_parts import (
    FAINT,
    INK,
    ResidueLabels,
    draw_borders,
    draw_colours,
    draw_greys,
    draw_key,
)

_COLUMNS = 1600


def draw_map(figure: Any, flat: FlatMap, colouring: Colouring, labels: bool, borders: bool) -> None:
    """Fill an empty figure. Its first axes hold the map, in the map's own x and y."""
    globe = flat.globe
    axes = figure.add_axes((0.04, 0.13, 0.94, 0.855), aspect="equal")
    axes.set_axis_off()
    curves = [Path(globe.radius * curve, closed=True) for curve in flat.projection.outlines]
    outline = PathPatch(Path.make_compound_path(*curves), fill=False, color=INK, lw=0.8, zorder=4)
    axes.add_patch(outline)

    grid = flat.grid(colouring, _COLUMNS)
    on_map, has_caps = np.isfinite(grid.longitude), globe.closing.caps > 0
    draw_colours(axes, grid, on_map, colouring.palette, has_caps).set_clip_path(outline)
    if borders:
        ends = _unbroken(flat, flat.project(short_arcs(globe.atlas.borders, 0.015)))
        draw_borders(axes, ends, 0.35)
    _draw_graticule(axes, flat)
    if labels and globe.atoms is not None:
        axes.add_artist(ResidueLabels(axes, flat, colouring))
    draw_key(figure, colouring.palette)
    _draw_note(figure, flat, colouring)
    width, height = 1.01 * globe.radius * flat.projection.reach
    axes.set(xlim=(-width, width), ylim=(-height, height))


def outline_of(flat: FlatMap, rows: Ints) -> Floats:
    """(s, 2, 2) segments on the map that go round the residues of these atoms."""
    if not len(arcs := flat.atlas.borders_around(rows)):
        return np.empty((0, 2, 2))
    return _unbroken(flat, flat.project(short_arcs(arcs, 0.015)))


def _unbroken(flat: FlatMap, ends: Floats) -> Floats:
    """Without the short pieces that the seam or a pole has torn apart."""
    return np.asarray(
        ends[np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1) < 0.08 * flat.globe.radius]
    )


def _draw_graticule(axes: Any, flat: FlatMap) -> None:
    steps = np.linspace(-1, 1, 721)
    curves = [flat.place_at(longitude, 89.99 * steps) for longitude in range(-180, 180, 30)]
    curves += [flat.place_at(180 * steps, latitude) for latitude in range(-60, 90, 30)]
    for curve in curves:
        curve[1:][np.linalg.norm(np.diff(curve, axis=0), axis=1) > 0.08 * flat.globe.radius] = (
            np.nan
        )
        axes.plot(*curve.T, linewidth=0.4, color=INK, alpha=0.28)

    style = {"textcoords": "offset points", "fontsize": 7, "color": FAINT}
    west = -180 if len(flat.projection.outlines) == 1 else -89.999
    for latitude in range(-60, 90, 30):
        offset = (-4 - abs(latitude) / 12, latitude / 20)
        place = flat.place_at(west, latitude)
        axes.annotate(_degrees(latitude), place, offset, ha="right", va="center", **style)
    if len(flat.projection.outlines) == 2:
        marks = [0, 180]
    else:  # Meridians can be named only where the pole is a line.
        marks = [-180, -90, 0, 90, 180] if flat.place_at(180, -90)[0] > 1e-6 else [0]
    for longitude in marks:
        place = flat.place_at(longitude, -89.999)
        axes.annotate(_degrees(longitude), place, (0, -4), ha="center", va="top", **style)


def _degrees(angle: int) -> str:
    return f"{angle}°".replace("-", "−")


def _draw_note(figure: Any, flat: FlatMap, colouring: Colouring) -> None:
    """The conditions on the left, and what grey means on the right."""
    globe, closing = flat.globe, flat.globe.closing
    probe = "" if globe.probe is None else f", probe {globe.probe:g} Å"
    note = f"{globe.mesh.area:,.0f} Å², {globe.method} map{probe}, 30° graticule"
    figure.text(0.012, 0.018, note, fontsize=6.5, color=FAINT)
    draw_greys(figure, colouring.values[globe.mesh.atom >= 0], closing.cap_area)
