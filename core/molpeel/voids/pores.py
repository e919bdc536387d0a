"""A pore's profile: in each plane across its axis, the largest ball (Smart and others, 1993)."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.ndimage import minimum_filter

from molpeel.arrays import Bools, Floats, unit
from molpeel.atoms import Atoms
from molpeel.errors import InputError
from molpeel.memory import check_memory
from molpeel.voids.tunnel import STEP, Tunnel, clearances

_CELL = 0.5  # Å; the coarse search is on a cubic lattice
_HALF_WIDTH = 8.0  # Å from the axis that it covers
_OFF_AXIS = 4.0  # Å from the axis at which a step costs twice as much
_SHUT = 1.4  # Å; a narrower place is part of the pore, even if it is no peak in its plane
_DIRECTIONS, _CLIMBS = 12, 45
_AXES = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}


def axis_of(atoms: Atoms, start: Floats, given: Any) -> Floats:
    """(3,) a unit vector, from three numbers, "x", "y", "z", or "auto" for a principal axis."""
    if isinstance(given, str):
        if (word := given.strip().lower()) == "auto":
            return _clearest_principal_axis(atoms, start)
        given = _AXES.get(word, word.strip("()[]").replace(",", " ").split())
    try:
        axis = np.array(given, np.float64).reshape(3)
    except (TypeError, ValueError):
        axis = np.zeros(3)
    if not (np.isfinite(axis).all() and axis.any()):
        raise InputError(
            "axis has no direction; give x, y, z, auto, or three numbers such as 0,1,1"
        )
    return unit(axis / np.abs(axis).max())


def pore(atoms: Atoms, start: Floats, axis: Floats) -> Tunnel:
    """The pore through `start`, as far along the axis as atoms enclose it."""
    across = np.linalg.svd(axis[None])[2][1:]
    heights = (atoms.xyz[atoms.radii > 0] - start) @ axis
    ends = [max(height, 0) + atoms.radii.max() for height in (-heights.min(), heights.max())]
    check_memory(sum(ends) / _CELL * 1100, "lattice points", 80, "give the channel alone")
    down, up = (
        _coarse_line(atoms, start, way * axis, across, end)
        for way, end in zip((-1, 1), ends, strict=True)
    )
    coarse = np.vstack([down[:0:-1], up])
    levels = _CELL * np.arange(1 - len(down), len(up))
    distances = np.arange(levels[0], levels[-1], STEP)
    seeds = np.column_stack([np.interp(distances, levels, column) for column in coarse.T])
    points, radii, is_enclosed = _climbed(atoms, seeds, across)
    enclosed = np.flatnonzero(is_enclosed | (radii < _SHUT))
    if len(enclosed) < 2 or not distances[enclosed[0]] <= 0 <= distances[enclosed[-1]]:
        raise InputError(
            f"the start is outside any pore along that axis, with room for a probe of "
            f"{max(float(clearances(atoms, start)), 0):.3f} Å; give a point in the pore"
        )
    part = slice(enclosed[0], enclosed[-1] + 1)
    return Tunnel(points[part], radii[part], distances[part], atoms, axis)


def _coarse_line(atoms: Atoms, start: Floats, way: Floats, across: Floats, end: float) -> Floats:
    """A point in each plane from the start on: the cheapest line that moves a cell at a time.

    A climb from plane to plane could end in a side pocket. This looks at all planes at once.
    """
    side = np.arange(-_HALF_WIDTH, _HALF_WIDTH + _CELL / 2, _CELL)
    offsets = np.stack(np.meshgrid(side, side, indexing="ij"), axis=-1)
    levels = np.arange(0, end + _CELL, _CELL)
    places = start + offsets @ across + levels[:, None, None, None] * way
    off_axis = 1 + (offsets**2).sum(axis=-1) / _OFF_AXIS**2
    gaps = clearances(atoms, places)
    # Where the pore is blocked, the line keeps to the axis and does not break out through the wall.
    totals = np.where(gaps > 0, off_axis, off_axis**3) / np.maximum(gaps, 0.05) ** 2
    totals[0] = np.where(offsets.any(axis=-1), np.inf, 0)
    for level in range(1, len(levels)):
        totals[level] += minimum_filter(totals[level - 1], 3)
    line, allowed = [], np.ones(off_axis.shape, bool)
    for level in reversed(range(len(levels))):
        row, column = divmod(int(np.where(allowed, totals[level], np.inf).argmin()), len(side))
        line.append(places[level, row, column])
        allowed = np.abs(offsets - offsets[row, column]).max(axis=-1) < 1.5 * _CELL
    return np.array(line[::-1])


def _climbed(atoms: Atoms, seeds: Floats, across: Floats) -> tuple[Floats, Floats, Bools]:
    """The widest place near each seed in its plane, its radius, and whether it is a true peak."""
    points, radii = seeds.copy(), clearances(atoms, seeds)
    leash = np.maximum(radii, 1.0)
    steps, planes = np.full(len(seeds), _CELL), np.arange(len(seeds))
    for climb in range(_CLIMBS):
        # The directions turn each time, so that some of them lie along a narrow ridge.
        angles = (np.arange(_DIRECTIONS) + 0.618 * climb) * 2 * np.pi / _DIRECTIONS
        ways = np.column_stack([np.cos(angles), np.sin(angles)]) @ across
        tried = points[:, None] + steps[:, None, None] * ways
        within = np.linalg.norm(tried - seeds[:, None], axis=2) <= leash[:, None]
        gaps = np.where(within, clearances(atoms, tried), -np.inf)
        best = gaps.argmax(axis=1)
        better = gaps[planes, best] > radii
        points[better], radii[better] = tried[planes, best][better], gaps[planes, best][better]
        steps *= np.where(better, 1.2, 0.7)
    return points, radii, np.linalg.norm(points - seeds, axis=1) < 0.95 * leash


def _clearest_principal_axis(atoms: Atoms, start: Floats) -> Floats:
    xyz = atoms.xyz[atoms.radii > 0]
    offsets = xyz - xyz.mean(axis=0)
    axes = np.linalg.eigh(offsets.T @ offsets)[1].T
    reach = np.linalg.norm(xyz - start, axis=1).max()
    lines = start + np.linspace(-reach, reach, 400)[:, None, None] * axes
    axis = axes[np.minimum(clearances(atoms, lines), 1).sum(axis=0).argmax()]
    return np.asarray(axis * np.sign(axis[np.abs(axis).argmax()]))
