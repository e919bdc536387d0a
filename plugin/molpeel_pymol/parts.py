"""Each kind of shape as one of PyMOL's own kinds of object, none of which holds an atom."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from chempy import Atom
from chempy.models import Indexed

from molpeel.colours.palette import code_of
from molpeel.commands.common.outcome import Solid
from molpeel_host.task import Frame, Task
from molpeel_pymol import colours
from molpeel_pymol.cgo import load, load_drawing
from molpeel_pymol.extra_atoms import atom_graphics
from molpeel_pymol.grids import load_grid
from molpeel_pymol.labels import label_graphics


@dataclass(frozen=True)
class Part:
    make: Callable[[str], None]  # takes the object's name
    states: int = 0  # of a graphics object, which `make` can fill again; 0 for any other kind
    colour: str = ""  # for the object, if it has only one
    opacity: float | None = None  # None if the option transparency leaves it alone
    settings: dict[str, Any] = field(default_factory=dict)


def parts_of(cmd: Any, task: Task) -> dict[str, Part]:
    """By the shape's name. A shape that a state lacks is empty there."""
    frames = task.frames

    def named(kind: Callable[[Frame], Iterable[str]]) -> Iterable[str]:
        return dict.fromkeys(name for frame in frames for name in kind(frame))

    parts = {name: _drawn(cmd, task, name) for name in named(lambda frame: frame.drawings)}
    for name in named(lambda frame: frame.labels):
        labels = [
            label_graphics(f.labels[name], f.camera) if name in f.labels else () for f in frames
        ]
        # Unlit, since a highlight would wash the ink out.
        parts[name] = replace(_graphics(cmd, labels), settings={"cgo_lighting": 0})
    for name in named(lambda frame: frame.extra_atoms):
        atoms = [
            atom_graphics(f.extra_atoms[name]) if name in f.extra_atoms else () for f in frames
        ]
        parts[name] = _graphics(cmd, atoms)
    for name in named(lambda frame: frame.dashes):
        colour = next(frame.dashes[name].colour for frame in frames if name in frame.dashes)
        parts[name] = Part(partial(_add_dashes, cmd, frames, name), colour=_pymol_colour(colour))
    for name in named(lambda frame: frame.outcome.grids):
        parts[name] = Part(partial(_load_grids, cmd, frames, name))
    # The window draws graphics in order, and a transparent one hides what comes after it.
    return dict(sorted(parts.items(), key=lambda item: item[1].opacity not in (None, 1)))


def empty_part(cmd: Any) -> Part:
    return _graphics(cmd, [()])


def _drawn(cmd: Any, task: Task, part: str) -> Part:
    states = [drawing for frame in task.frames for drawing in frame.drawings.get(part, [None])]
    painted = [drawing.colours for drawing in states if drawing and len(drawing.colours)]
    colour = ""
    if colours.is_ramp(cmd, ramp := task.given.get("colour")):
        colour = str(ramp)
    elif painted and all((each == painted[0][0]).all() for each in painted):
        colour = _pymol_colour(painted[0][0])

    def make(name: str) -> None:
        for state, drawing in enumerate(states, 1):
            if drawing:
                load_drawing(cmd, name, drawing, bool(colour), state)
            else:
                load(cmd, name, state=state)

    shape = next(s for frame in task.frames for s in frame.outcome.shapes if s.name == part)
    return Part(make, len(states), colour, shape.opacity if isinstance(shape, Solid) else 1.0)


def _graphics(cmd: Any, states: list[Any]) -> Part:
    def make(name: str) -> None:
        for state, numbers in enumerate(states, 1):
            load(cmd, name, numbers, state)

    return Part(make, len(states))


def _add_dashes(cmd: Any, frames: list[Frame], part: str, name: str) -> None:
    """A distance needs atoms, and an end may be none of the user's. It outlives them."""
    for state, frame in enumerate(frames, 1):
        if (dashes := frame.dashes.get(part)) is None:
            continue
        model, ends = Indexed(), cmd.get_unused_name("_ends")
        for number, point in enumerate(dashes.ends.reshape(-1, 3).tolist()):
            atom = Atom()
            atom.coord, atom.resi, atom.symbol = point, str(number), "C"
            model.add_atom(atom)
        cmd.load_model(model, ends, state=state, zoom=0)
        try:
            for first in range(0, len(model.atom), 2):
                pair = (f"%{ends} and resi {number}" for number in (first, first + 1))
                cmd.distance(name, *pair, mode=0, cutoff=999, label=0, state=state, zoom=0)
        finally:
            cmd.delete(ends)
    cmd.set("dash_color", "default", name)  # so that `color` acts on it


def _load_grids(cmd: Any, frames: list[Frame], part: str, name: str) -> None:
    for state, frame in enumerate(frames, 1):
        load_grid(cmd, name, frame.outcome.grids[part], state)


def _pymol_colour(rgb: Any) -> str:
    return code_of(np.asarray(rgb)).replace("#", "0x")
