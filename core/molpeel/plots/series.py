"""Plots over the frames of a trajectory. Each `draw` fills an empty matplotlib.figure.Figure."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints, Texts

_INK, _PALE = "#1f5c99", "#a9c6e3"
_WIDTH = 7.0  # inches, a journal's full page
_MOST_MARKED = 40  # frames that each get a dot
_FEWEST_SMOOTHED = 200  # frames
_MOST_LABELS = 70  # residues on an axis
_LABEL_HEIGHT = 0.12  # inches


class Timeline:
    """The horizontal axis: time, or the frames' numbers where time is unknown or starts again."""

    def __init__(self, frames: Ints, picoseconds: Floats) -> None:
        self.label, self.places = "Frame", frames.astype(np.float64)
        if np.isfinite(picoseconds).all() and (np.diff(picoseconds) > 0).all():
            units = [("µs", 1e6), ("ns", 1e3)]
            unit, size = next((u for u in units if picoseconds[-1] >= 2 * u[1]), ("ps", 1.0))
            self.label, self.places = f"Time ({unit})", picoseconds / size

    @property
    def edges(self) -> Floats:
        """(frames + 1,) each frame reaches halfway to its neighbours."""
        places = self.places
        halves = np.diff(places) / 2 if len(places) > 1 else np.array([0.5])
        middles = (places[:-1] + places[1:]) / 2
        return np.concatenate([places[:1] - halves[0], middles, places[-1:] + halves[-1]])

    def frame_at(self, x: float, y: float) -> int | None:
        """The frame there, counted from 0."""
        index = int(np.searchsorted(self.edges, x, side="right")) - 1
        return index if 0 <= index < len(self.places) else None

    def lay_out(self, axes: Any) -> None:
        axes.set(xlabel=self.label, xlim=self.edges[[0, -1]])
        if self.label == "Frame":
            axes.locator_params(axis="x", integer=True, min_n_ticks=1)


class TotalsOverTime:
    """A panel for each column, by its label. A long series also gets a running mean."""

    def __init__(self, timeline: Timeline, columns: Mapping[str, Floats]) -> None:
        self._timeline, self._columns = timeline, columns
        self.size = (_WIDTH, 0.9 + 1.7 * len(columns))

    def draw(self, figure: Any) -> None:
        figure.set_layout_engine("constrained")
        panels = figure.subplots(len(self._columns), sharex=True, squeeze=False)[:, 0]
        for axes, (label, values) in zip(panels, self._columns.items(), strict=True):
            self._draw_line(axes, values)
            axes.set_ylabel(label, size=9, parse_math=False)
            axes.ticklabel_format(axis="y", style="plain", useOffset=False)
            axes.locator_params(axis="y", nbins=5, integer=values.dtype.kind == "i")
            axes.spines[["top", "right"]].set_visible(False)
        self._timeline.lay_out(panels[-1])
        figure.align_ylabels(panels)

    def _draw_line(self, axes: Any, values: Floats) -> None:
        places, known = self._timeline.places, np.isfinite(values)
        if len(values) < _FEWEST_SMOOTHED:
            marker = "o" if len(values) <= _MOST_MARKED or not known.all() else ""
            axes.plot(places, values, color=_INK, linewidth=1.2, marker=marker, markersize=3)
        else:
            window = len(values) // 100 * 2 + 1
            axes.plot(places, values, color=_PALE, linewidth=0.5)
            axes.plot(places, _running_mean(values, window), color=_INK, linewidth=1.3)
            if axes is axes.figure.axes[0]:
                axes.set_title(f"Dark line: mean of {window:,} frames", loc="left", size=8)
        if known.any():
            mean, deviation = values[known].mean(), values[known].std()
            digits = 0 if deviation >= 20 else 1 if deviation >= 2 else 2
            axes.axhline(mean, color="#777777", linewidth=0.7, linestyle="--", zorder=1)
            axes.set_title(f"{mean:,.{digits}f} ± {deviation:,.{digits}f}", loc="right", size=8)


class ResiduesOverTime:
    """Residues down the page, one to a step. `means` has a row for each span of `span` frames."""

    def __init__(
        self, timeline: Timeline, span: int, means: Floats, residues: Texts, label: str
    ) -> None:
        self._timeline, self._span, self._means = timeline, span, means
        self._residues, self._label = residues, label
        self.size = (_WIDTH, _side(len(residues)) if len(residues) <= _MOST_LABELS else 6.0)

    def draw(self, figure: Any) -> None:
        figure.set_layout_engine("constrained")
        axes = figure.add_subplot()
        self._timeline.lay_out(axes)
        _name_residues(axes.yaxis, self._residues)
        axes.set_ylim(max(len(self._residues), 1) - 0.5, -0.5)
        if not len(self._residues):
            _say(axes, "No residue in any frame")
            return
        edges = self._timeline.edges
        across = np.append(edges[: -1 : self._span], edges[-1])
        down = np.arange(len(self._residues) + 1) - 0.5
        cells = axes.pcolormesh(across, down, self._means.T, cmap="YlGnBu", rasterized=True)
        cells.set_clim(min(self._means.min(), 0), self._means.max() or 1)
        figure.colorbar(cells, ax=axes, label=self._label, shrink=0.8, aspect=30)


class ContactShares:
    """Residues against each other, shaded by the share of frames in which they touch."""

    def __init__(self, pairs: Ints, shares: Floats, labels: Texts) -> None:
        self._across, columns = np.unique(pairs[:, 0], return_inverse=True)
        self._down, rows = np.unique(pairs[:, 1], return_inverse=True)
        self._cells, self._shares, self._labels = (rows, columns), shares, labels
        self.size = (_side(len(self._across)) + 1.0, _side(len(self._down)))

    def draw(self, figure: Any) -> None:
        figure.set_layout_engine("constrained")
        axes = figure.add_subplot(facecolor="#f1f1f1")
        _name_residues(axes.xaxis, self._labels[self._across], rotation=90)
        _name_residues(axes.yaxis, self._labels[self._down])
        if not len(self._shares):
            _say(axes, "No contact in any frame")
            return
        grid = np.full((len(self._down), len(self._across)), np.nan, np.float32)
        grid[self._cells] = self._shares
        cells = axes.imshow(
            grid, cmap="YlGnBu", vmin=0, vmax=1, aspect="auto", interpolation="none"
        )
        figure.colorbar(cells, ax=axes, label="Share of frames in contact", shrink=0.8, aspect=30)

    def residue_at(self, x: float, y: float) -> int | None:
        """The first residue of the contact there."""
        rows, columns = self._cells
        found = ((rows == round(y)) & (columns == round(x))).any()
        return int(self._across[round(x)]) if found else None


def _running_mean(values: Floats, window: int) -> Floats:
    """Centred, over the values that are known. NaN where the window does not fit."""
    known = np.isfinite(values)
    sums, counts = (np.append(0, np.cumsum(each)) for each in (np.where(known, values, 0), known))
    with np.errstate(invalid="ignore"):
        means = (sums[window:] - sums[:-window]) / (counts[window:] - counts[:-window])
    return np.pad(means, window // 2, constant_values=np.nan)


def _side(residues: int) -> float:
    """Inches for an axis of residues, with its margins."""
    return 1.2 + _LABEL_HEIGHT * min(max(residues, 15), _MOST_LABELS)


def _name_residues(axis: Any, labels: Texts, rotation: int = 0) -> None:
    step = 1 if len(labels) <= _MOST_LABELS else -(-len(labels) // 30)
    steps = range(0, len(labels), step)
    axis.set_ticks(steps, labels[::step].tolist(), size=7, rotation=rotation, parse_math=False)


def _say(axes: Any, words: str) -> None:
    axes.text(0.5, 0.5, words, transform=axes.transAxes, ha="center", va="center")
