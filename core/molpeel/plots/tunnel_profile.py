"""A tunnel's radius against distance, with its lining residues and their hydropathy."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.properties import short_labels
from molpeel.colours.palette import Palette
from molpeel.voids.tunnel import Tunnel

_WIDTH, _PANEL_HEIGHT = 7.5, 2.7  # inches
_MOST_LABELS = 48  # in one panel; beyond that, every other residue is named
_INK, _FAINT, _ALARM = "#222222", "#8a8a8a", "#c42a2f"


class TunnelProfiles:
    """A panel for each tunnel, by its title. Places in data coordinates are those of the first."""

    def __init__(self, atoms: Atoms, tunnels: Mapping[str, Tunnel], hydropathy: Palette) -> None:
        self._atoms, self._tunnels, self._palette = atoms, tunnels, hydropathy
        self._first = next(iter(tunnels.values()))

    @property
    def size(self) -> tuple[float, float]:
        """Width and height in inches."""
        return _WIDTH, 0.5 + _PANEL_HEIGHT * len(self._tunnels)

    def draw(self, figure: Any) -> None:
        """Fills an empty matplotlib.figure.Figure."""
        from matplotlib.cm import ScalarMappable
        from matplotlib.colors import LinearSegmentedColormap, Normalize

        figure.set_layout_engine("constrained")
        panels = figure.subplots(len(self._tunnels), squeeze=False)[:, 0]
        for axes, (title, tunnel) in zip(panels, self._tunnels.items(), strict=True):
            self._draw_radius(axes, tunnel)
            height = self._name_residues(axes, tunnel)
            axes.set_title(title, loc="left", size=10, weight="bold", pad=height)
        if np.isfinite(self._first.hydropathy).any():
            colours = LinearSegmentedColormap.from_list("", self._palette.colours)
            scale = ScalarMappable(Normalize(*self._palette.stops[[0, -1]]), colours)
            shrink = 0.9 / len(panels) ** 0.7
            figure.colorbar(scale, ax=panels, label=self._palette.title, shrink=shrink, pad=0.02)

    def atom_at(self, x: float, y: float) -> int | None:
        """The lining atom that is nearest to the centre line at that distance."""
        tunnel = self._first
        if not tunnel.distances[0] <= x <= tunnel.distances[-1]:
            return None
        offsets = (
            self._atoms.xyz[tunnel.atoms] - tunnel.points[np.abs(tunnel.distances - x).argmin()]
        )
        return int(tunnel.atoms[np.linalg.norm(offsets, axis=1).argmin()])

    def places_of(self, rows: Ints) -> Floats:
        """(k, 2) where the curve passes the residues of these atoms."""
        tunnel, names = self._first, self._atoms.residue_labels[self._atoms.residue_index[rows]]
        distances = tunnel.residue_distances[np.isin(tunnel.residues, names)]
        return np.column_stack([distances, np.interp(distances, tunnel.distances, tunnel.radii)])

    def _draw_radius(self, axes: Any, tunnel: Tunnel) -> None:
        from matplotlib.collections import PolyCollection

        x, y = tunnel.distances, np.maximum(tunnel.radii, 0)
        strips = [
            [(x[k], 0), (x[k], y[k]), (x[k + 1], y[k + 1]), (x[k + 1], 0)]
            for k in range(len(x) - 1)
        ]
        colours = self._palette(tunnel.hydropathy[1:])
        axes.add_collection(PolyCollection(strips, facecolors=colours, edgecolors="face", lw=0.4))
        axes.plot(x, y, color=_INK, linewidth=1.4)
        narrowest = x[y.argmin()], y.min()
        axes.plot(*narrowest, "o", color=_ALARM, markersize=5, clip_on=False)
        axes.annotate(
            f"{tunnel.bottleneck:.2f} Å",
            narrowest,
            xytext=(0, 14),
            textcoords="offset points",
            ha="center",
            size=9,
            color=_ALARM,
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 1, "alpha": 0.8},
        )
        along = "from the start" if tunnel.axis is None else "along the axis"
        axes.set(xlabel=f"Distance {along} (Å)", ylabel="Radius (Å)")
        axes.set(xlim=(x[0], max(x[-1], x[0] + 0.1)), ylim=(0, 1.1 * y.max() + 0.1))
        axes.spines[["top", "right"]].set_visible(False)

    def _name_residues(self, axes: Any, tunnel: Tunnel) -> float:
        """Above the panel, and red at the bottleneck. Returns the height they need, in points."""
        if not (self._atoms.residue_name != "").any():
            return 6
        short = dict(zip(self._atoms.residue_labels, short_labels(self._atoms), strict=True))
        narrowing, step = tunnel.bottleneck_residues, 1 + len(tunnel.residues) // _MOST_LABELS
        passed = list(zip(tunnel.residues, tunnel.residue_distances, strict=True))
        named = [each for k, each in enumerate(passed) if k % step == 0 or each[0] in narrowing]
        shares = np.interp([distance for _, distance in named], axes.get_xlim(), (0, 1))
        for (name, distance), share in zip(named, _spread(shares), strict=True):
            colour = _ALARM if name in narrowing else _INK
            axes.annotate(
                short[name],
                (distance, 0.97),
                xycoords=("data", "axes fraction"),
                xytext=(share, 1.1),
                textcoords="axes fraction",
                ha="center",
                va="bottom",
                rotation=90,
                size=7,
                color=colour,
                parse_math=False,
                annotation_clip=False,
                arrowprops={"arrowstyle": "-", "color": _FAINT, "lw": 0.5, "relpos": (0.5, 0)},
            )
        return 22 + 5 * max((len(short[name]) for name, _ in named), default=0)


def _spread(shares: Floats) -> Floats:
    """Ascending places from 0 to 1, moved apart just enough for their labels."""
    taken = np.arange(len(shares)) / max(_MOST_LABELS, len(shares))
    free = shares - taken
    evened = (np.maximum.accumulate(free) + np.minimum.accumulate(free[::-1])[::-1]) / 2
    return np.asarray(np.clip(evened, 0, 1 - taken.max(initial=0)) + taken)
