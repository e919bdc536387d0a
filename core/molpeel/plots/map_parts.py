"""What the figures of a whole map and of a disc share: colours, borders, labels and the key."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.patches import Patch
from matplotlib.text import Text

from molpeel.arrays import Bools, Floats
from molpeel.atoms.properties import short_labels
from molpeel.colours.colouring import Colouring
from molpeel.colours.palette import CAP, NEUTRAL, Palette
from molpeel.maps.chart import Chart

INK, FAINT = "#20242a", "#555b63"

_MOST_IN_LEGEND = 24


def draw_colours(axes: Any, grid: Any, on_map: Bools, palette: Palette, has_caps: bool) -> Any:
    """The image of a MapGrid or a DiscGrid. It spills a little past the outline that clips it."""
    from scipy.ndimage import grey_dilation

    pixel = np.arange(on_map.size).reshape(on_map.shape)
    source = np.where(on_map, pixel, grey_dilation(pixel * on_map, size=5))
    colours = palette(grid.values)
    if has_caps:
        colours[grid.atom < 0] = CAP
    image = (255 * colours + 0.5).astype(np.uint8).reshape(-1, 3)[source]
    half = (grid.x[1] - grid.x[0]) / 2
    extent = (grid.x[0] - half, grid.x[-1] + half, grid.y[-1] - half, grid.y[0] + half)
    return axes.imshow(image, extent=extent, origin="upper", interpolation="none")


def draw_borders(axes: Any, ends: Floats, width: float) -> None:
    """(s, 2, 2) segments as one line, with gaps."""
    joined = np.concatenate([ends, np.full((len(ends), 1, 2), np.nan)], axis=1).reshape(-1, 2)
    style = {"solid_capstyle": "round", "snap": False, "color": "#3a3f47", "gid": "borders"}
    axes.plot(*joined.T, linewidth=width, **style)


def draw_greys(figure: Any, values: Floats, cap_area: float) -> None:
    """Say what grey means, if the map has any. `values` are those off the caps."""
    greys = {f"caps ({cap_area:,.0f} Å²)": CAP} if cap_area else {}
    if np.isnan(values).any():
        greys["no value"] = NEUTRAL
    if greys:
        swatches = [Patch(facecolor=grey, edgecolor=INK, linewidth=0.4) for grey in greys.values()]
        style = {"fontsize": 6.5, "labelcolor": FAINT, "handlelength": 1.2}
        figure.legend(swatches, greys, loc="lower right", ncols=2, frameon=False, **style)


def draw_key(figure: Any, palette: Palette, width: float = 0.3, columns: int = 12) -> None:
    """A legend of categories in `columns`, or a colour bar that is `width` of the figure."""
    if palette.names:
        shown = list(zip(palette.names, palette.colours, strict=True))[:_MOST_IN_LEGEND]
        hidden = len(palette.names) - len(shown)
        legend = figure.legend(
            [Patch(facecolor=colour, edgecolor=INK, linewidth=0.4) for _, colour in shown],
            [name.lstrip("_") or "none" for name, _ in shown],
            title=palette.title + (f" (and {hidden} more)" if hidden else ""),
            loc="center",
            bbox_to_anchor=(0.51, 0.08),
            ncols=columns,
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
        scale, figure.add_axes((0.51 - width / 2, 0.085, width, 0.022)), orientation="horizontal"
    )
    bar.set_label(palette.title, size=8.5, labelpad=3)
    bar.ax.tick_params(labelsize=7.5, length=2, pad=2)
    bar.outline.set_linewidth(0.5)


class ResidueLabels(Artist):
    """Shows the labels that fit, largest residue first, at whatever size and zoom it is drawn."""

    def __init__(self, axes: Any, flat: Chart, colouring: Colouring) -> None:
        super().__init__()
        atlas = flat.atlas
        assert atlas.atoms is not None
        order = np.argsort(-atlas.residue_areas, kind="stable")
        order = order[atlas.label_vertices[order] >= 0]
        vertices, names = atlas.label_vertices[order], short_labels(atlas.atoms)
        self._flat, self._map_axes = flat, axes
        self._names = [names[residue] for residue in order]
        self._areas = atlas.residue_areas[order]
        self._places = flat.project(atlas.points[vertices])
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
            text.set_color("white" if self._dark[k] else INK)
            text.set_fontsize(self._points)
            text.set_figure(self._map_axes.figure)
            text.set_transform(self._map_axes.transData)
            self._texts[k] = text
        return self._texts[k]

    def _on_map(self, place: Floats, half: Floats) -> Bools:
        corners = place + half * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
        return np.isfinite(self._flat.unproject(corners)[:, 0])
