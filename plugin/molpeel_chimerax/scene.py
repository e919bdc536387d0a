"""Putting a task's results in the scene, as one change that can be undone."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from chimerax.atomic import Atoms, get_triggers, surfaces_with_atoms
from chimerax.core.colors import Color
from chimerax.core.models import MODEL_DISPLAY_CHANGED, Model

from molpeel import InputError
from molpeel.commands.common.declaration import Kind
from molpeel.commands.common.outcome import ColourBar, Solid
from molpeel_host.task import Frame, Task

from . import results, shapes, surface, watch_sessions
from .atoms import SceneReading, still_open
from .attributes import set_attributes
from .labels import LabelModel
from .molecules import molecules
from .reuse import wrap_surface_function
from .selection import keep_displays, selection_of
from .undo import Change


def result_name(task: Task) -> str:
    return str(task.settings["name"] or f"peel {task.command.name}")


def show(host: Any, task: Task) -> Change:
    session, frame, name = host.session, task.frames[0], result_name(task)
    reading = still_open(frame.reading)
    structure = reading.structure
    is_surface = task.command is surface.COMMAND
    if is_surface:
        result, shown = _surface(host, task, reading), Atoms()
    else:
        result, shown = _shapes(session, task, frame)

    change = Change(session, f"peel {task.command.name}", reading.found)
    session.undo.register(change)
    watch_sessions(session)
    put_in = partial(_put_in, structure, name)
    result.number = change.keep(partial(results.take_out, structure, name), put_in).number
    if is_surface:
        _hide_other_surfaces(change, reading.found)
    put_in(result)
    drawn = results.models(structure, name)
    task.drawn_as = " ".join(f"#{model.id_string}" for model in drawn)
    if task.plays and not is_surface and result.model is not None:
        _play(session, task, result.model)

    keep_displays(change, shown)
    shown.displays = True
    for quantity, values in task.outcome.atom_values.items():
        set_attributes(change, reading, quantity, values)
    if frame.outcome.colour_bar and task.settings["key"]:
        _show_key(change, frame.outcome.colour_bar)
    chosen = list(task.outcome.selections.values())
    if chosen and task.settings["select"] and not re.search(r"\bsel\b", task.selection):
        selection_of(session).make(change, reading.found[np.any(chosen, axis=0)])
    return change


def _put_in(structure: Any, name: str, result: results.Result) -> None:
    """The atoms may have moved during the work, or while the result was out of the scene."""
    results.put_in(structure, name, result)
    for model in results.models(structure, name):
        if link := surface.link_of(model):
            link.follow()


def _surface(host: Any, task: Task, reading: SceneReading) -> results.Result:
    """ChimeraX looks for an atom's surface under its structure and at the top level."""
    session, outcome = host.session, task.frames[0].outcome
    given = {}
    for option in task.command.options:
        if (value := task.given.get(option.name)) is None or option.name == "mask":
            continue
        if option.kind is Kind.SELECTION:
            value = reading.found[host.mask(reading, value)]
        elif option.kind in (Kind.PATH, Kind.GRID) and Path(value).expanduser().is_file():
            value = str(Path(value).expanduser().resolve())
        given[option.name] = value
    wrap_surface_function()
    name, (shape,) = result_name(task), outcome.shapes
    model = surface.Link.new(host, name, reading, shape, given, _opacity(task)).surface
    is_alone = len(reading.positions) == 1
    for part, grid in outcome.grids.items():
        model.add([volume := shapes.volume(session, part, grid)])
        if is_alone:
            volume.position = reading.positions[reading.structure].inverse()
    return results.Result(model) if is_alone else results.Result(beside=[model])


def _shapes(session: Any, task: Task, frame: Frame) -> tuple[results.Result, Any]:
    """The result, and the atoms to show with it.

    It was computed in the scene's coordinates, as those were when the atoms were read.
    """
    reading, name = still_open(frame.reading), result_name(task)
    moves = [s.scene_position * before.inverse() for s, before in reading.positions.items()]
    if not all(np.allclose(move.matrix, moves[0].matrix, atol=1e-4) for move in moves):
        raise InputError("the models were moved apart during the work; run the command again")

    result = results.Result()
    result.beside, result.bonds, shown = molecules(session, frame, reading.found)
    for molecule in result.beside:
        molecule.position = moves[0]
    parts = _parts(session, task, frame)
    if result.bonds or (task.plays and frame.can_draw):
        result.model = Model(name, session)
        result.model.add(parts)
    elif parts:
        result.model = shapes.grouped(session, name, parts)
    if result.model is not None:
        result.model.position = reading.positions[reading.structure].inverse()
    return result, shown


def _parts(session: Any, task: Task, frame: Frame) -> list[Any]:
    own = {shape.name: shape.opacity for shape in frame.outcome.shapes if isinstance(shape, Solid)}
    return [
        *(
            shapes.series(session, name, states, own.get(name, 1) * _opacity(task))
            for name, states in frame.drawings.items()
        ),
        *(LabelModel(session, labels) for labels in frame.labels.values()),
        *(shapes.volume(session, name, grid) for name, grid in frame.outcome.grids.items()),
    ]


def _opacity(task: Task) -> float:
    return 1 - float(task.settings["transparency"]) / 100


def _play(session: Any, task: Task, group: Any) -> None:
    """Keep the group's shapes those of the coordinate set that is shown, made as it is shown."""
    first = still_open(task.frames[0].reading)
    assert first.coordset is not None
    structure, drawn = first.coordset
    numbers = structure.coordset_ids.tolist()
    hidden: set[str] = set()  # the parts that the user hid stay so

    def redraw(*_: Any) -> None:
        nonlocal drawn
        if group.id is None or not group.display or not first.is_open:
            return
        if structure.active_coordset_id == drawn:
            return
        drawn = structure.active_coordset_id
        for part in group.child_models():
            (hidden.discard if part.display else hidden.add)(part.name)
        session.models.close(group.child_models())
        if drawn not in numbers:
            return
        try:
            frame = task.frame(numbers.index(drawn))
        except InputError as error:
            session.logger.warning(f"{group} shows nothing in coordinate set {drawn}: {error}")
            return
        bonds, shown = molecules(session, frame, first.found)[1:]
        group.add([*_parts(session, task, frame), *(each.group(session) for each in bonds)])
        shown.displays = True
        for part in group.child_models():
            if part.name in hidden:
                part.display = False

    def remove_handlers(*_: Any) -> None:
        for handler in handlers:
            handler.remove()

    handlers = [
        get_triggers().add_handler("changes", redraw),
        session.triggers.add_handler(MODEL_DISPLAY_CHANGED, redraw),
    ]
    group.triggers.add_handler("deleted", remove_handlers)
    redraw()


def _hide_other_surfaces(change: Change, atoms: Any) -> None:
    """ChimeraX's own surface of the same atoms would lie in the same place, and mottle it."""
    for other in surfaces_with_atoms(atoms):
        if other.display and not surface.link_of(other) and len(other.atoms - atoms) == 0:
            change.keep_attribute(other, "display")
            other.display = False


def _show_key(change: Change, bar: ColourBar) -> None:
    from chimerax.color_key.cmd import key_cmd
    from chimerax.color_key.model import get_model

    session = change.session

    def read() -> Any:
        key = get_model(session, create=False)
        return key and key.rgbas_and_labels

    def write(stops: Any) -> None:
        if stops:
            key_cmd(session, [(Color(list(colour)), text) for colour, text in stops])
        elif key := get_model(session, create=False):
            session.models.close([key])

    values = np.linspace(bar.values[0], bar.values[-1], 9)
    colours = np.column_stack([np.interp(values, bar.values, part) for part in bar.colours.T])
    texts = ["" if number % 4 else f"{value:.3g}" for number, value in enumerate(values)]
    change.set(read, write, [((*rgb, 1), text) for rgb, text in zip(colours, texts, strict=True)])
