"""A task's results as PyMOL's own kinds of object, so that a session needs no plugin."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from pymol import cgo

from molpeel import InputError
from molpeel.arrays import Ints
from molpeel.errors import one_of
from molpeel_host.drawing import LABEL_HEIGHT
from molpeel_host.task import Frame, Task
from molpeel_pymol import atoms, names
from molpeel_pymol.cgo import compiled
from molpeel_pymol.grids import load_grid


def show(cmd: Any, task: Task) -> None:
    """One object takes the result's name. Several go in a group of that name."""
    frames = task.frames
    atoms.check_unchanged(cmd, frames[0].reading)
    if len(frames) > 1 and any(len(d) > 1 for frame in frames for d in frame.drawings.values()):
        raise InputError("a morph needs the states for itself; choose one with the option state")
    stored = _stored(task)

    makers: dict[str, Callable[[str], None]] = {}
    selections: dict[str, None] = {}
    for frame in frames:
        for part in frame.drawings:
            makers[part] = partial(_draw, cmd, task, part)
        for part in frame.labels:
            makers[part] = partial(_label, cmd, frames, part)
        for part in frame.outcome.grids:
            makers[part] = partial(_load_grids, cmd, frames, part)
        selections |= dict.fromkeys(frame.outcome.selections)
    if frames[0].outcome.colour_bar and makers:
        makers["bar"] = partial(_add_colour_bar, cmd, frames[0])

    name = _result_name(task)
    objects = {names.part_name(name, part): make for part, make in makers.items()}
    chosen = {names.part_name(name, part) + names.SELECTION_SUFFIX: part for part in selections}
    group = names.group_of(cmd, name)
    names.clear(cmd, name, [*objects, *chosen])
    if is_alone := len(objects) == 1 and not chosen and not names.exists(cmd, name):
        objects = {name: objects.popitem()[1]}
    view = cmd.get_view()
    for new, make in objects.items():
        make(new)
        names.mark(cmd, new)
    for new, part in chosen.items():
        atoms.select(cmd, new, _selected(frames, part), enable=False)
    if not is_alone:
        for new in (*objects, *chosen):
            cmd.group(name, new, "add")
    if group and objects:
        cmd.group(group, name, "add")
    if not np.array_equal(view, cmd.get_view()):
        cmd.set_view(view)
    task.drawn_as = name if objects else ""
    if stored:
        states = [(frame.reading, frame.outcome.atom_values[stored]) for frame in frames]
        atoms.store(cmd, task.settings["store"], states)


def _result_name(task: Task) -> str:
    first, *others = task.readings[0].sizes
    return task.settings["name"] or f"{'peel' if others else first[:100]}_{task.command.name}"


def _stored(task: Task) -> str | None:
    if not task.settings["store"]:
        return None
    if not (offered := list(task.frames[0].outcome.atom_values)):
        raise InputError(f"{task.command.name} gave no value for each atom; leave out store")
    return one_of("quantity", task.settings["quantity"] or offered[0], offered)


def _draw(cmd: Any, task: Task, part: str, name: str) -> None:
    states = [drawing for frame in task.frames for drawing in frame.drawings.get(part, [None])]
    for state, drawing in enumerate(states, 1):
        numbers = [cgo.STOP] if drawing is None else compiled(drawing)
        cmd.load_cgo(numbers, name, state=state, zoom=0)
    if transparency := task.settings["transparency"]:
        cmd.set("cgo_transparency", transparency, name)


def _label(cmd: Any, frames: list[Frame], part: str, name: str) -> None:
    texts: list[str] = []
    for state, frame in enumerate(frames, 1):
        if labels := frame.labels.get(part):
            for point, text in zip(labels.points.tolist(), labels.texts, strict=True):
                texts.append(str(text))
                cmd.pseudoatom(name, name="PS", resi=len(texts), pos=point, vdw=0, state=state)
    cmd.alter(f"%{name}", "label = texts[resv - 1]", space={"texts": texts})
    cmd.show_as("labels", f"%{name}")
    cmd.set("label_size", -LABEL_HEIGHT, name)  # A negative size is in Å.


def _load_grids(cmd: Any, frames: list[Frame], part: str, name: str) -> None:
    for state, frame in enumerate(frames, 1):
        load_grid(cmd, name, frame.outcome.grids[part], state)


def _add_colour_bar(cmd: Any, frame: Frame, name: str) -> None:
    bar = frame.outcome.colour_bar
    assert bar is not None
    colours = np.asarray(bar.colours, float).tolist()  # Whole numbers here crash PyMOL.
    cmd.ramp_new(name, "none", list(bar.values), colours)


def _selected(frames: list[Frame], part: str) -> dict[str, Ints]:
    """The atoms that are chosen in any state."""
    chosen: dict[str, Ints] = {}
    for frame in frames:
        if (mask := frame.outcome.selections.get(part)) is not None:
            for model, index in frame.reading.places(mask).items():
                chosen[model] = np.union1d(chosen.get(model, index), index)
    return chosen
