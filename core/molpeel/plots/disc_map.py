"""The map of one site as a figure."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.patches import Circle

from molpeel.colours.colouring import Colouring
from molpeel.maps.disc import DiscMap
from molpeel.plots.map_parts import (
    FAINT,
    INK,
    ResidueLabels,
    draw_borders,
    draw_colours,
    draw_greys,
    draw_key,
)

_COLUMNS = 900


def draw_disc(
    figure: Any, disc: DiscMap, colouring: Colouring, labels: bool, borders: bool
) -> None:
    """Fill an empty figure. Its first axes hold the disc, in the map's own x and y."""
    axes = figure.add_axes((0.03, 0.15, 0.94, 0.83), aspect="equal")
    axes.set_axis_off()
    rim = axes.add_patch(Circle((0, 0), disc.radius, fill=False, color=INK, lw=0.8, zorder=4))
    grid = disc.grid(colouring, _COLUMNS)
    on_disc = np.hypot(*np.meshgrid(grid.x, grid.y)) <= disc.radius
    draw_colours(axes, grid, on_disc, colouring.palette, True).set_clip_path(rim)
    if borders:
        draw_borders(axes, disc.project(disc.atlas.borders), 0.5)
    if labels and (disc.atoms.residue_name != "").any():
        axes.add_artist(ResidueLabels(axes, disc, colouring))
    _draw_scale(axes, disc.radius)
    draw_key(figure, colouring.palette, width=0.5, columns=6)
    note = f"{disc.mesh.area:,.0f} Å² within {disc.reach:.3g} Å of the site, probe {disc.probe:g} Å"
    figure.text(0.012, 0.012, note, fontsize=6.5, color=FAINT)
    cap_area = disc.mesh.triangle_areas[(disc.mesh.atom[disc.mesh.triangles] < 0).any(axis=1)].sum()
    draw_greys(figure, colouring.values[disc.mesh.atom >= 0], cap_area)
    axes.set(
        xlim=1.01 * disc.radius * np.array([-1, 1]), ylim=1.01 * disc.radius * np.array([-1, 1])
    )


def _draw_scale(axes: Any, radius: float) -> None:
    """A bar in the corner that the disc leaves free."""
    length = max(step for step in (0.1, 0.5, 1, 2, 5, 10, 20, 50) if step <= max(0.5 * radius, 0.1))
    right, low = 0.98 * radius, -0.98 * radius
    axes.plot([right - length, right], [low, low], color=INK, lw=2, solid_capstyle="butt")
    style = {"textcoords": "offset points", "ha": "center", "va": "bottom", "color": INK}
    axes.annotate(f"{length:g} Å", (right - length / 2, low), (0, 3), fontsize=9, **style)
