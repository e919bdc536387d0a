"""Bringing results into view."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np
from chimerax.atomic import surfaces_with_atoms
from chimerax.geometry import Bounds, vector_rotation

from molpeel.arrays import Floats
from molpeel.commands import COMMANDS
from molpeel_host.covering import hides, is_inside
from molpeel_host.task import Task

from . import results
from .atoms import own_structures, still_open
from .labels import LabelModel
from .scene import result_name
from .undo import Change

_MARGIN = 3.0  # Å round a whole result
_CLOSE_MARGIN = 6.0  # Å round a residue or a pocket, to show where it lies
_SEE_THROUGH = 60  # the opacity, of 255, of a surface with a result inside it


def view_result(change: Change, task: Task) -> None:
    """With the molecule, and with the other shown models that have a result of this name."""
    session, name, frame = change.session, result_name(task), task.frames[0]
    reading = still_open(frame.reading)
    if not results.models(reading.structure, name):
        return
    _uncover(change, task)
    change.keep_attribute(session.main_view.camera, "position")
    if (across := frame.across_partners) is not None:
        right = session.main_view.camera.position.axes()[0]
        _turn(session, right, across * np.copysign(1, right @ across))
    if len(bonds := frame.bonds_alone):
        _frame(session, bonds, _CLOSE_MARGIN)
        return
    points = [reading.found.scene_coords]
    for structure in own_structures(session):
        if structure.visible and (models := results.models(structure, name)):
            points += [_points(model) for model in models]
            if structure is not reading.structure:
                points.append(structure.atoms.scene_coords)
    _frame(session, np.concatenate(points), _MARGIN)


def view_parts(session: Any, task: Task, parts: Sequence[str]) -> None:
    """A result with one shape has that shape's place, under the result's own name."""
    reading = still_open(task.frames[0].reading)
    _uncover(change := Change(session, "peel view", reading.found), task)
    if not change.is_empty:
        session.undo.register(change)
    whole = results.models(reading.structure, result_name(task))
    named = [each for model in whole for each in model.all_models() if each.name in parts]
    for model in named:
        model.display = True
    if points := [_points(model) for model in named or whole]:
        view_points(session, np.concatenate(points), reading.found)


def view_points(session: Any, points: Floats, molecule: Any) -> None:
    """Zoom to a part of a molecule. If the rest would hide it, look from its own side."""
    if not len(points):
        return
    outward = points.mean(axis=0) - molecule.scene_coords.mean(axis=0)
    towards, depth = session.main_view.camera.position.z_axis(), np.linalg.norm(outward)
    if depth > _CLOSE_MARGIN and outward @ towards < 0.5 * depth:
        _turn(session, towards, outward)
    _frame(session, points, _CLOSE_MARGIN)


def _turn(session: Any, axis: Floats, direction: Floats) -> None:
    """Turn the camera as little as will bring one of its axes to this direction."""
    if length := np.linalg.norm(direction):
        camera = session.main_view.camera
        camera.position = vector_rotation(axis, direction / length) * camera.position


def _uncover(change: Change, task: Task) -> None:
    """Show the result. Hide what is in its way, or make that transparent."""
    reading = still_open(task.frames[0].reading)
    structure = reading.structure
    for model in (structure, *results.models(structure, result_name(task))):
        if not model.display:
            change.keep_attribute(model, "display")
            model.display = True
    surfaces = [each for each in surfaces_with_atoms(reading.found) if each.display]
    in_the_way = list(surfaces) if hides(task, "surface") else []
    for command in COMMANDS:
        if command != "surface" and hides(task, command):
            in_the_way += results.models(structure, f"peel {command}")
    for model in in_the_way:
        if model.display:
            change.keep_attribute(model, "display")
            model.display = False
            show = f'<a href="cxcmd:show #!{model.id_string} models">show it again</a>'
            change.session.logger.info(f"Hid {escape(str(model))}; {show}", is_html=True)
    for each in surfaces if is_inside(task) else ():
        if each.display_style == each.Solid and not each.showing_transparent():
            change.keep_attribute(each, "color_undo_state")
            each.set_transparency(_SEE_THROUGH)


def _points(model: Any) -> Floats:
    """Enough of the shown model's points, in the scene, to find its extent."""
    found = [np.empty((0, 3))]
    for each in model.all_models():
        if isinstance(each, LabelModel):
            found.append(each.scene_position * each.labels.points)
        elif each.visible and each.vertices is not None and len(each.vertices):
            sample = each.vertices[:: len(each.vertices) // 5000 + 1]
            found.append(each.scene_position * np.ascontiguousarray(sample))
        elif each.visible and hasattr(each, "num_atoms"):
            found.append(each.atoms.scene_coords)
    return np.concatenate(found)


def _frame(session: Any, points: Floats, margin: float) -> None:
    """Fill the window with the points, without turning the camera."""
    view = session.main_view
    camera, (width, height) = view.camera, view.window_size
    turn = camera.position.zero_translation()
    seen = turn.inverse() * points
    centre = (seen.min(axis=0) + seen.max(axis=0)) / 2
    seen -= centre
    half = np.abs(seen).max(axis=0) + margin
    if hasattr(camera, "field_of_view"):
        # ChimeraX fits a box's near corners, where no molecule reaches. Give it a flat one.
        slopes = np.tan(np.radians(camera.field_of_view) / 2) * np.array([1, height / width])
        half = np.append((np.abs(seen[:, :2]) + seen[:, 2:] * slopes).max(axis=0) + margin, 0)
    camera.position = turn.inverse() * camera.position
    view.view_all(Bounds(centre - half, centre + half))
    camera.position = turn * camera.position
    for plane in ("near", "far"):
        view.clip_planes.remove_plane(plane)
    view.center_of_rotation_method = "center of view"
    view.set_rotation_depth(turn * centre)
