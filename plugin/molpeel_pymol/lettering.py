"""Text as triangles. PyMOL's own labels need atoms, which would then be in `all` and `save`."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from molpeel.arrays import Floats, Ints

# Lengths are in ems, the font's size.
CAPITAL_HEIGHT = 0.73
_RIM = 0.085
_STROKE = 0.045  # half the width of a line of PyMOL's own font
_POINT_GAP = 0.07  # under a stroke's width, so that Delaunay's edges follow the outline
_SMOOTHNESS = 40  # Curves are cut into segments that would look smooth at this many pixels.


@dataclass(frozen=True)
class Flat:
    """Triangles in a plane, all anticlockwise."""

    points: Floats  # (p, 2)
    triangles: Ints  # (t, 3)

    def moved(self, x: float, y: float, scale: float = 1.0) -> Flat:
        return Flat(scale * self.points + (x, y), self.triangles)

    @staticmethod
    def join(parts: Sequence[Flat]) -> Flat:
        starts = np.cumsum([0, *(len(part.points) for part in parts)])
        triangles = [part.triangles + start for part, start in zip(parts, starts, strict=False)]
        return Flat(
            np.concatenate([np.empty((0, 2)), *(part.points for part in parts)]),
            np.concatenate([np.empty((0, 3), np.int64), *triangles]),
        )


@dataclass(frozen=True)
class Lettering:
    ink: Flat
    rim: Flat  # a band round the ink, to set it off from any background
    width: float


def lettered(text: str) -> Lettering:
    """A line of text, centred on the origin."""
    letters = [_letter(character) for character in text]
    ends = np.cumsum([0.0, *(letter.width for letter in letters)])
    places = [(x - ends[-1] / 2, -CAPITAL_HEIGHT / 2) for x in ends[:-1]]
    placed = list(zip(letters, places, strict=True))
    return Lettering(
        Flat.join([letter.ink.moved(*place) for letter, place in placed]),
        Flat.join([letter.rim.moved(*place) for letter, place in placed]),
        float(ends[-1]),
    )


def bands(lines: Sequence[Floats], reach: float) -> Flat:
    """A rectangle that reaches this far round each segment of these (k, 2) lines."""
    ends = np.array([pair for line in lines for pair in pairwise(line)]).reshape(-1, 2, 2)
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1, keepdims=True)
    start, end = ends[lengths[:, 0] > 0].transpose(1, 0, 2)
    along = reach * (end - start) / lengths[lengths[:, 0] > 0]
    left = along[:, ::-1] * (-1, 1)
    corners = [start - along - left, end + along - left, end + along + left, start - along + left]
    triangles = 4 * np.arange(len(start))[:, None] + (0, 1, 2, 0, 2, 3)
    return Flat(np.stack(corners, axis=1).reshape(-1, 2), triangles.reshape(-1, 3))


@cache
def _letter(character: str) -> Lettering:
    if character.isspace() or not character.isprintable():
        return Lettering(Flat.join([]), Flat.join([]), 0.32)
    try:
        return _outlined_letter(character)
    except ImportError:
        return _stroked_letter(character)


def _outlined_letter(character: str) -> Lettering:
    """In DejaVu Sans, which comes with Matplotlib."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import TextPath, text_to_path

    font = FontProperties(family=["DejaVu Sans"], style="normal", weight="normal", size=_SMOOTHNESS)
    path = TextPath((0, 0), character, prop=font)
    outlines = [np.asarray(outline) / _SMOOTHNESS for outline in path.to_polygons()]
    between, bare = (
        text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
        for text in (f"|{character}|", "||")
    )
    return Lettering(_filled(outlines), bands(outlines, _RIM), (between - bare) / _SMOOTHNESS)


def _filled(outlines: list[Floats]) -> Flat:
    """What lies inside an odd number of closed outlines."""
    from matplotlib.path import Path
    from scipy.spatial import Delaunay

    if not outlines:
        return Flat.join([])
    edges = [
        np.linspace(start, end, int(np.linalg.norm(end - start) / _POINT_GAP) + 1, endpoint=False)
        for outline in outlines
        for start, end in pairwise(outline)
    ]
    points = np.concatenate(edges)
    triangles = Delaunay(points).simplices
    middles = points[triangles].mean(axis=1)
    depth = np.sum([Path(outline).contains_points(middles) for outline in outlines], axis=0)
    return Flat(points, triangles[depth % 2 == 1])


def _stroked_letter(character: str) -> Lettering:
    """In PyMOL's own plain font, which has no accents."""
    from pymol.vfont import plain

    similar = unicodedata.normalize("NFKD", character.replace("−", "-").replace("–", "-"))[0]
    width, steps = plain.get(similar, plain["."])
    moves = np.reshape(steps, (-1, 3))  # whether the pen is down, and where it goes
    lines = np.split(CAPITAL_HEIGHT * moves[:, 1:], np.flatnonzero(moves[:, 0] == 0))
    return Lettering(
        bands(lines, _STROKE), bands(lines, _STROKE + _RIM), CAPITAL_HEIGHT * width + 0.08
    )
