"""A Figure as pixels, with the way back from a pixel to an atom."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Floats, Ints
from molpeel.commands.common.outcome import Figure

_WIDTH = 2000  # pixels


@dataclass(frozen=True)
class Picture:
    """Places are fractions of the width and the height, from the top left."""

    figure: Figure
    pixels: NDArray[np.uint8]  # (height, width, 4)
    to_places: Any  # a Matplotlib transform from the figure's data

    def atom_at(self, across: float, down: float) -> int | None:
        if self.figure.atom_at is None or not (0 <= across <= 1 and 0 <= down <= 1):
            return None
        return self.figure.atom_at(*self.to_places.inverted().transform((across, down)))

    def places_of(self, rows: Ints) -> Floats:
        if self.figure.places_of is None or not len(rows):
            return np.empty((0, 2))
        return np.asarray(self.to_places.transform(self.figure.places_of(rows).reshape(-1, 2)))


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
