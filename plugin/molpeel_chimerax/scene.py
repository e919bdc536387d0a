"""A task's results as ChimeraX's own kinds of model, so that a session needs no bundle."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from chimerax.core.colors import Color
from chimerax.core.models import Model, Surface
from chimerax.core.objects import Objects

from molpeel.commands.common.outcome import ColourBar, Labels
from molpeel.fields.grid import Grid
from molpeel_host.drawing import LABEL_HEIGHT, Drawing
from molpeel_host.task import Task

from . import atoms, results

_STYLES = {1: Model.Dot, 2: Model.Mesh, 3: Model.Solid}


def show(session: Any, task: Task) -> None:
    """One model takes the result's name. Several go in a group of that name."""
    (frame,) = task.frames
    outcome = frame.outcome
    structure = next(iter(atoms.structures(session, frame.reading).values()))
    opacity = 1 - task.settings["transparency"] / 100
    parts = [_states(session, name, states, opacity) for name, states in frame.drawings.items()]
    markers = {name: _markers(session, labels) for name, labels in frame.labels.items()}
    parts += markers.values()
    parts += [_volume(session, name, grid) for name, grid in outcome.grids.items()]

    name = task.settings["name"] or f"peel {task.command.name}"
    result = _group(session, name, parts) if parts else None
    if result is not None:
        result.position = structure.scene_position.inverse()  # Its coordinates are the scene's.
    results.replace(structure, name, result)
    task.drawn_as = "" if result is None else f"#{result.id_string}"

    for part, model in markers.items():
        _add_labels(session, model, frame.labels[part])
    for quantity, values in outcome.atom_values.items():
        atoms.set_attributes(session, frame.reading, quantity, values)
    if outcome.colour_bar and task.settings["key"]:
        _show_key(session, outcome.colour_bar)
    if outcome.selections and task.settings["select"] and not re.search(r"\bsel\b", task.selection):
        rows = np.flatnonzero(np.any(list(outcome.selections.values()), axis=0))
        select(session, atoms.atoms_of(session, frame.reading, rows))


def select(session: Any, chosen: Any) -> None:
    session.selection.clear()
    chosen.selected = True
    chosen.intra_bonds.selected = True


def _group(session: Any, name: str, parts: list[Any]) -> Any:
    if len(parts) == 1:
        parts[0].name = name
        return parts[0]
    group = Model(name, session)
    group.add(parts)
    return group


def _states(session: Any, name: str, states: list[Drawing], opacity: float) -> Any:
    """The states of a morph are a series, for `mseries` to play."""
    models = [_model(session, f"state {n}", state, opacity) for n, state in enumerate(states, 1)]
    for later in models[1:]:
        later.display = False
    return _group(session, name, models)


def _model(session: Any, name: str, drawing: Drawing, opacity: float) -> Any:
    corners = drawing.cells.shape[1]
    model = (Surface if corners == 3 else Model)(name, session)
    model.SESSION_SAVE_DRAWING = True
    model.set_geometry(
        np.ascontiguousarray(drawing.vertices, np.float32),
        None if drawing.normals is None else np.ascontiguousarray(drawing.normals, np.float32),
        np.ascontiguousarray(drawing.cells, np.int32),
    )
    if drawing.joined is not None:
        model.joined_triangles = drawing.joined  # for clipping caps and `measure volume`
    model.display_style = _STYLES[corners]
    model.use_lighting = drawing.normals is not None
    rgba = np.column_stack([drawing.colours, np.full(len(drawing.colours), opacity)])
    model.vertex_colors = np.rint(255 * rgba.clip(0, 1)).astype(np.uint8)
    return model


def _markers(session: Any, labels: Labels) -> Any:
    from chimerax.markers import MarkerSet

    markers = MarkerSet(session, labels.name)
    for number, point in enumerate(labels.points, 1):
        markers.create_marker(point, (80, 80, 80, 255), 0.05, number)
    return markers


def _add_labels(session: Any, markers: Any, labels: Labels) -> None:
    from chimerax.label.label3d import label

    if session.main_view.render is None:
        session.logger.info("The labels are left out: ChimeraX draws none without graphics.")
        return
    for row, text in enumerate(labels.texts):
        # Braces would be read as a template of attributes.
        plain = text.replace("{", "{{").replace("}", "}}")
        marker = Objects(atoms=markers.atoms[row : row + 1])
        offset = LABEL_HEIGHT * np.array([-0.35 * len(text), -0.5, 1.5])  # centred, and in front
        label(session, marker, "atoms", plain, tuple(offset), height=LABEL_HEIGHT, on_top=False)


def _volume(session: Any, name: str, grid: Grid) -> Any:
    """The grid's steps lie along x, y and z."""
    from chimerax.map import volume_from_grid_data
    from chimerax.map_data import ArrayGridData

    values = np.ascontiguousarray(grid.values.T, np.float32)
    data = ArrayGridData(values, grid.origin.tolist(), grid.steps.diagonal().tolist(), name=name)
    volume = volume_from_grid_data(data, session, open_model=False, show_dialog=False)
    volume.set_parameters(surface_levels=[float(values.min() + values.max()) / 2], cap_faces=False)
    return volume


def _show_key(session: Any, bar: ColourBar) -> None:
    from chimerax.color_key.cmd import key_cmd

    stops = np.linspace(bar.values[0], bar.values[-1], 9)
    colours = np.column_stack([np.interp(stops, bar.values, part) for part in bar.colours.T])
    texts = ["" if number % 4 else f"{stop:.3g}" for number, stop in enumerate(stops)]
    key_cmd(session, [(Color([*rgb, 1]), text) for rgb, text in zip(colours, texts, strict=True)])
