"""A Figure as pixels, with the way back from a pixel to an atom."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Floats, Ints
from molpeel.commands.common.outcome import Figure

_WIDTH = 2000  # pixels
_CORNERS = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])


@dataclass(frozen=True)
class Picture:
    """Places are fractions of the width and the height, from the top left."""

    figure: Figure
    pixels: NDArray[np.uint8]  # (height, width, 4)
    to_places: Any  # a Matplotlib transform from the figure's data

    @property
    def cell(self) -> Floats | None:
        """(2,) the width and height of a cell, if it has cells."""
        if self.figure.cell is None:
            return None
        corner, opposite = self.to_places.transform([(0, 0), self.figure.cell])
        return np.asarray(np.abs(opposite - corner))

    def atoms_at(self, across: float, down: float) -> list[int]:
        if (point := self._data_at(across, down)) is None:
            return []
        if self.figure.atoms_at:
            return [int(atom) for atom in self.figure.atoms_at(*point)]
        atom = self.figure.atom_at(*point) if self.figure.atom_at else None
        return [] if atom is None else [atom]

    def frame_at(self, across: float, down: float) -> int | None:
        point = self._data_at(across, down)
        return self.figure.frame_at(*point) if point and self.figure.frame_at else None

    def places_of(self, rows: Ints) -> Floats:
        if self.figure.places_of is None or not len(rows):
            return np.empty((0, 2))
        return np.asarray(self.to_places.transform(self.figure.places_of(rows).reshape(-1, 2)))

    def outline_of(self, rows: Ints) -> Floats | None:
        """(s, 2, 2) segments round the atoms' places. None if the places are only points."""
        figure = self.figure
        if figure.outline_of:
            ends = figure.outline_of(rows)
        elif figure.cell and figure.places_of:
            ends = _border(figure.places_of(rows).reshape(-1, 2), np.array(figure.cell))
        else:
            return None
        return np.asarray(self.to_places.transform(ends.reshape(-1, 2))).reshape(-1, 2, 2)

    def _data_at(self, across: float, down: float) -> tuple[float, float] | None:
        if not (0 <= across <= 1 and 0 <= down <= 1):
            return None
        x, y = self.to_places.inverted().transform((across, down))
        return float(x), float(y)


def _border(centres: Floats, cell: Floats) -> Floats:
    """(s, 2, 2) the sides of these cells that no two of them share."""
    corners = np.unique(centres, axis=0)[:, None] + cell * _CORNERS
    sides = np.stack([corners, np.roll(corners, 1, axis=1)], axis=2).reshape(-1, 2, 2)
    middles = np.round(sides.mean(axis=1) / cell, 3)
    _, first, counts = np.unique(middles, axis=0, return_index=True, return_counts=True)
    return np.asarray(sides[first[counts == 1]])


def rendered(figure: Figure) -> Picture:
    import matplotlib.figure
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.transforms import Affine2D

    drawn = matplotlib.figure.Figure(figure.size, dpi=_WIDTH / figure.size[0])
    canvas: Any = FigureCanvasAgg(drawn)
    figure.draw(drawn)
    canvas.draw()
    flip = Affine2D().scale(1, -1).translate(0, 1)
    to_places = drawn.axes[0].transData + drawn.transFigure.inverted() + flip
    return Picture(figure, np.array(canvas.buffer_rgba()), to_places.frozen())
