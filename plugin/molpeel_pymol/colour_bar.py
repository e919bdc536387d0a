"""A colour bar with a title and ticks, on a white card. PyMOL's ramp shows only two values."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.commands.common.outcome import ColourBar
from molpeel_host.drawing import Drawing
from molpeel_pymol import camera
from molpeel_pymol.cgo import compiled, load
from molpeel_pymol.labels import INK, PAPER
from molpeel_pymol.lettering import Flat, bands, lettered

# Lengths are in heights of the window, from the middle of the card's lower edge.
CARD_HEIGHT = 0.135
_FONT = 0.029
_HALF_BAR, _BAR_BOTTOM, _BAR_TOP = 0.24, 0.055, 0.085
_MARGIN = 0.012
_LINE = 0.0011
_LAYER = 0.0008  # between the card, the colours and the ink
_SWATCHES = 64
_NEAREST = 5.0  # Å from the camera. Nearer, the letters are too small for the ray tracer.
_SIZE = 4.0  # Å for one such height, before the card is moved to the screen


def ticks(low: float, high: float) -> list[tuple[float, str]]:
    """From three to seven round values in the range, each with its text."""
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    for step in power * np.array([1, 2, 2.5, 5, 10]):
        counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        if len(counts) <= 7:
            break
    return [(k * step, f"{k * step:.8g}".replace("-", "−")) for k in counts]


def add_colour_bar(cmd: Any, name: str, bar: ColourBar, row: int, home: Floats) -> None:
    """`row` counts the cards from the bottom of the window. `home` is a point amid its result.

    `zoom` looks at an object's vertices and not at its matrix. So the card is made small, at
    `home`, and only its matrix takes it to the screen.
    """
    numbers = []
    for level, (flat, colours) in enumerate(_layers(bar)):
        count = len(flat.points)
        vertices = home + _SIZE * np.column_stack([flat.points, np.full(count, level * _LAYER)])
        normals = np.tile([0.0, 0.0, 1.0], (count, 1))
        painted = np.broadcast_to(colours, (count, 3))
        numbers.append(compiled(Drawing(vertices, normals, painted, flat.triangles)))
    load(cmd, name, np.concatenate(numbers))
    cmd.set("movie_auto_store", 0, name)  # Its moves are no key frames.
    pin(cmd, name, row)


def pin(cmd: Any, name: str, row: int) -> None:
    """Put a bar in its place on the screen, just behind the front clipping plane."""
    view, turn = cmd.get_view(), camera.axes(cmd)
    front = max(view[15], _NEAREST)
    # As near as its layers allow, or a clipped molecule would show in front of it.
    depth = 1.001 * front + 3 * _LAYER * camera.height_at(cmd, front)
    height = camera.height_at(cmd, depth)
    seen = np.array([0, (_MARGIN + row * CARD_HEIGHT - 0.5) * height, -depth])
    place = (seen - view[9:12]) @ turn + view[12:15]
    low, high = cmd.get_extent(name)
    before = [-(low[0] + high[0]) / 2, -low[1], -low[2], 1.0]
    matrix = np.column_stack([turn.T * height / _SIZE, place])
    cmd.set_object_ttt(name, [*matrix.ravel().tolist(), *before])
    cmd.set("cgo_lighting", 0, name)  # PyMOL turns it on again when it opens a session.


def _layers(bar: ColourBar) -> list[tuple[Flat, Any]]:
    """From the back to the front, each with its colour or with one for each point."""
    low, high = bar.values[0], bar.values[-1]
    title = lettered(bar.title)
    size = min(_FONT, 0.94 / max(title.width, 1))
    half = max(_HALF_BAR + 0.04, size * title.width / 2 + _MARGIN)
    card = _strip(np.array([-half, half]), 0, CARD_HEIGHT)

    corners = [(-1, _BAR_BOTTOM), (1, _BAR_BOTTOM), (1, _BAR_TOP), (-1, _BAR_TOP)]
    lines = [np.array([*corners, corners[0]]) * (_HALF_BAR, 1)]
    texts = [title.ink.moved(0, (_BAR_TOP + CARD_HEIGHT) / 2, size)]
    for value, text in ticks(low, high):
        x = _HALF_BAR * (2 * (value - low) / (high - low) - 1)
        lines.append(np.array([(x, _BAR_BOTTOM), (x, _BAR_BOTTOM - 0.008)]))
        number = lettered(text)
        texts.append(number.ink.moved(x, 0.026, min(0.92 * _FONT, 0.072 / number.width)))

    steps = np.linspace(0, 1, _SWATCHES + 1)
    swatches = _strip(_HALF_BAR * (2 * steps - 1), _BAR_BOTTOM, _BAR_TOP)
    channels = np.asarray(bar.colours, float).T
    colours = np.column_stack(
        [np.interp(low + steps * (high - low), bar.values, c) for c in channels]
    )
    ink = Flat.join([bands(lines, _LINE), *texts])
    return [(card, PAPER), (swatches, colours.repeat(2, axis=0)), (ink, INK)]


def _strip(across: Floats, bottom: float, top: float) -> Flat:
    points = np.column_stack([across.repeat(2), np.tile([bottom, top], len(across))])
    triangles = 2 * np.arange(len(across) - 1)[:, None] + (0, 2, 1, 1, 2, 3)
    return Flat(points, triangles.reshape(-1, 3))
