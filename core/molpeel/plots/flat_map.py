"""The flat map as a figure.

The colours are an image in which each pixel looks up its own point of the surface, so nothing can
streak across the seam or the poles. Lines and text are vectors.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.text import Text

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms.properties import short_labels
from molpeel.colours.colouring import Colouring
from molpeel.colours.palette import CAP, NEUTRAL, Palette
from molpeel.maps.flat import FlatMap
from molpeel.maps.spherical import short_arcs

_COLUMNS = 1600
_INK = "#20242a"
_MOST_IN_LEGEND = 24


def draw_map(figure: Any, flat: FlatMap, colouring: Colouring, labels: bool, borders: bool) -> None:
    """Fill an empty figure. Its first axes hold the map, in the map's own x and y."""
    globe = flat.globe
    axes = figure.add_axes((0.04, 0.13, 0.94, 0.855), aspect="equal")
    axes.set_axis_off()
    curves = [Path(globe.radius * curve, closed=True) for curve in flat.projection.outlines]
    outline = PathPatch(Path.make_compound_path(*curves), fill=False, color=_INK, lw=0.8, zorder=4)
    axes.add_patch(outline)

    _draw_colours(axes, flat, colouring).set_clip_path(outline)
    if borders:
        ends = _unbroken(flat, flat.project(short_arcs(globe.atlas.borders, 0.015)))
        _draw_lines(axes, ends, linewidth=0.35, color="#3a3f47", gid="borders")
    _draw_graticule(axes, flat)
    if labels and globe.atoms is not None:
        axes.add_artist(ResidueLabels(axes, flat, colouring))
    _draw_key(figure, colouring.palette)
    _draw_note(figure, flat, colouring)
    width, height = 1.01 * globe.radius * flat.projection.reach
    axes.set(xlim=(-width, width), ylim=(-height, height))


def outline_of(flat: FlatMap, rows: Ints) -> Floats:
    """(s, 2, 2) segments on the map that go round the residues of these atoms."""
    globe = flat.globe
    assert globe.atoms is not None
    is_inside = np.isin(globe.atlas.residue, globe.atoms.residue_index[rows])
    if not len(arcs := globe.atlas.borders_between(is_inside.astype(np.intp))):
        return np.empty((0, 2, 2))
    return _unbroken(flat, flat.project(short_arcs(arcs, 0.015)))


def _draw_colours(axes: Any, flat: FlatMap, colouring: Colouring) -> Any:
    from scipy.ndimage import grey_dilation

    grid = flat.grid(colouring, _COLUMNS)
    on_map = np.isfinite(grid.longitude)
    # Colour spills a little past the outline, which then clips it cleanly.
    pixel = np.arange(on_map.size).reshape(on_map.shape)
    source = np.where(on_map, pixel, grey_dilation(pixel * on_map, size=5))
    colours = colouring.palette(grid.values)
    if flat.globe.closing.caps:
        colours[grid.atom < 0] = CAP
    image = (255 * colours + 0.5).astype(np.uint8).reshape(-1, 3)[source]
    half = (grid.x[1] - grid.x[0]) / 2
    extent = (grid.x[0] - half, grid.x[-1] + half, grid.y[-1] - half, grid.y[0] + half)
    return axes.imshow(image, extent=extent, origin="upper", interpolation="none")


def _unbroken(flat: FlatMap, ends: Floats) -> Floats:
    """Without the short pieces that the seam or a pole has torn apart."""
    return np.asarray(
        ends[np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1) < 0.08 * flat.globe.radius]
    )


def _draw_lines(axes: Any, ends: Floats, **style: Any) -> None:
    joined = np.concatenate([ends, np.full((len(ends), 1, 2), np.nan)], axis=1).reshape(-1, 2)
    axes.plot(*joined.T, solid_capstyle="round", snap=False, **style)


def _draw_graticule(axes: Any, flat: FlatMap) -> None:
    steps = np.linspace(-1, 1, 721)
    curves = [flat.place_at(longitude, 89.99 * steps) for longitude in range(-180, 180, 30)]
    curves += [flat.place_at(180 * steps, latitude) for latitude in range(-60, 90, 30)]
    for curve in curves:
        curve[1:][np.linalg.norm(np.diff(curve, axis=0), axis=1) > 0.08 * flat.globe.radius] = (
            np.nan
        )
        axes.plot(*curve.T, linewidth=0.4, color=_INK, alpha=0.28)

    style = {"textcoords": "offset points", "fontsize": 7, "color": "#555b63"}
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


def _draw_key(figure: Any, palette: Palette) -> None:
    if palette.names:
        shown = list(zip(palette.names, palette.colours, strict=True))[:_MOST_IN_LEGEND]
        hidden = len(palette.names) - len(shown)
        legend = figure.legend(
            [Patch(facecolor=colour, edgecolor=_INK, linewidth=0.4) for _, colour in shown],
            [name.lstrip("_") or "none" for name, _ in shown],
            title=palette.title + (f" (and {hidden} more)" if hidden else ""),
            loc="center",
            bbox_to_anchor=(0.51, 0.08),
            ncols=12,
            frameon=False,
            fontsize=8,
            title_fontsize=8.5,
            handlelength=1.2,
            columnspacing=1.2,
        )
        for text in legend.get_texts():
            text.set_parse_math(False)
        return
    low, high = palette.stops[[0, -1]]
    scale = ScalarMappable(
        Normalize(low, high), ListedColormap(palette(np.linspace(low, high, 256)))
    )
    bar = figure.colorbar(
        scale, figure.add_axes((0.36, 0.085, 0.3, 0.022)), orientation="horizontal"
    )
    bar.set_label(palette.title, size=8.5, labelpad=3)
    bar.ax.tick_params(labelsize=7.5, length=2, pad=2)
    bar.outline.set_linewidth(0.5)


def _draw_note(figure: Any, flat: FlatMap, colouring: Colouring) -> None:
    """The conditions on the left, and what grey means on the right."""
    globe, closing = flat.globe, flat.globe.closing
    probe = "" if globe.probe is None else f", probe {globe.probe:g} Å"
    note = f"{globe.mesh.area:,.0f} Å², {globe.method} map{probe}, 30° graticule"
    figure.text(0.012, 0.018, note, fontsize=6.5, color="#555b63")
    greys = {f"caps ({closing.cap_area:,.0f} Å²)": CAP} if closing.caps else {}
    if np.isnan(colouring.values[globe.mesh.atom >= 0]).any():
        greys["no value"] = NEUTRAL
    if greys:
        swatches = [Patch(facecolor=grey, edgecolor=_INK, linewidth=0.4) for grey in greys.values()]
        style = {"fontsize": 6.5, "labelcolor": "#555b63", "handlelength": 1.2}
        figure.legend(swatches, greys, loc="lower right", ncols=2, frameon=False, **style)


class ResidueLabels(Artist):
    """Shows the labels that fit, largest residue first, at whatever size and zoom it is drawn."""

    def __init__(self, axes: Any, flat: FlatMap, colouring: Colouring) -> None:
        super().__init__()
        globe, atlas = flat.globe, flat.globe.atlas
        assert globe.atoms is not None
        order = np.argsort(-atlas.residue_areas, kind="stable")
        order = order[atlas.label_vertices[order] >= 0]
        vertices, names = atlas.label_vertices[order], short_labels(globe.atoms)
        self._flat, self._map_axes = flat, axes
        self._names = [names[residue] for residue in order]
        self._areas = atlas.residue_areas[order]
        self._places = flat.project(globe.points[vertices])
        self._dark = colouring.palette(colouring.values[vertices]) @ [0.3, 0.59, 0.11] < 0.5
        self._points = float(np.interp(len(order), (60, 400), (8.5, 6.0)))
        self._texts: dict[int, Text] = {}
        self.set_zorder(5)
        self.shown: list[Text] = []  # by the last drawing

    def draw(self, renderer: Any) -> None:
        axes = self._map_axes
        em = renderer.points_to_pixels(self._points)
        centres = axes.transData.transform(self._places)
        scale = abs(axes.transData.get_matrix()[0, 0])
        # Boxes are first guessed, so that only the labels with a chance are measured.
        halves = em * np.array([(0.27 * len(name), 0.55) for name in self._names]).reshape(-1, 2)
        roomy = self._areas * scale**2 > 4 * halves.prod(axis=1)
        in_view = ((centres > axes.bbox.min) & (centres < axes.bbox.max)).all(axis=1)
        taken: list[int] = []
        self.shown = []
        for k in np.flatnonzero(roomy & in_view):
            text = self._text(int(k))
            halves[k] = np.divide(text.get_window_extent(renderer).size, 2) + 0.08 * em
            collides = (np.abs(centres[taken] - centres[k]) < halves[taken] + halves[k]).all(axis=1)
            if not collides.any() and self._on_map(self._places[k], halves[k] / scale).all():
                taken.append(int(k))
                self.shown.append(text)
                text.draw(renderer)

    def _text(self, k: int) -> Text:
        if k not in self._texts:
            x, y = self._places[k]
            text = Text(x, y, self._names[k], parse_math=False, ha="center", va="center")
            text.set_color("white" if self._dark[k] else _INK)
            text.set_fontsize(self._points)
            text.set_figure(self._map_axes.figure)
            text.set_transform(self._map_axes.transData)
            self._texts[k] = text
        return self._texts[k]

    def _on_map(self, place: Floats, half: Floats) -> Bools:
        corners = place + half * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
        return np.isfinite(self._flat.projection.inverse(*corners.T / self._flat.globe.radius)[0])
