"""What a session cannot hold in ChimeraX's own kinds of model: labels, links and ownership.

Each structure keeps that as JSON in an attribute, so a session opens without the bundle. It then
has no labels, and its surfaces follow their atoms in ChimeraX's own way.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
from chimerax.atomic import Atoms, MolecularSurface, Structure, selected_atoms
from chimerax.core.models import Surface
from chimerax.surface import unique_vertex_map

from molpeel.commands.common.outcome import Labels

from . import results
from .atoms import own_structures
from .host import host_of
from .labels import LabelModel
from .reuse import wrap_surface_function
from .selection import selection_of
from .shapes import as_triangles
from .surface import Link, link_of

_ATTRIBUTE = "peel_state"
_VERSION = 1


def record(session: Any) -> None:
    """Before a session is saved."""
    Structure.register_attr(session, _ATTRIBUTE, "molpeel", attr_type=str)
    for structure in _owners(session):
        state = {
            "version": _VERSION,
            "id": structure.id,
            "made_selection": selection_of(session).is_ours,
            "models": [entry for entry in map(_entry, _models_of(structure)) if len(entry) > 2],
        }
        setattr(structure, _ATTRIBUTE, json.dumps(state))


def restore(session: Any) -> None:
    """After a session is opened, perhaps beside models that were open already."""
    for structure in _owners(session):
        state = json.loads(getattr(structure, _ATTRIBUTE, "{}"))
        if not hasattr(structure, _ATTRIBUTE):
            _migrate(structure)
        elif state.get("version") == _VERSION:
            for entry in state["models"]:
                _restore(structure, entry, state["id"])
            if state["made_selection"]:
                selection_of(session).made = selected_atoms(session)


def _owners(session: Any) -> list[Any]:
    return [each for each in own_structures(session) if hasattr(each, "peel_results")]


def _models_of(structure: Any) -> Iterator[Any]:
    """Those that the user has renamed count too."""
    yield from structure.all_models()
    for model, (owner, _) in list(results.beside.items()):
        if owner is structure and model.id is not None:
            yield from model.all_models()


def _entry(model: Any) -> dict[str, Any]:
    entry = {"id": model.id, "name": model.name}
    if model in results.beside:
        entry["part_of"] = results.beside[model][1]
    if isinstance(model, LabelModel):
        labels = model.labels
        entry["labels"] = {
            "points": (model.position * labels.points).round(3).tolist(),
            "texts": list(labels.texts),
            "normals": None if labels.normals is None else labels.normals.round(3).tolist(),
            "height": labels.height,
            "shown": bool(model.display),
        }
    if link := link_of(model):
        masks = {name: value for name, value in link.given.items() if isinstance(value, Atoms)}
        entry["link"] = {
            "options": {name: value for name, value in link.given.items() if name not in masks},
            "rows": {name: model.atoms.indices(atoms).tolist() for name, atoms in masks.items()},
            "shows_scheme": link.shows_scheme,
        }
    return entry


def _restore(structure: Any, entry: dict[str, Any], saved_as: list[int]) -> None:
    session, number = structure.session, tuple(entry["id"])
    if number[: len(saved_as)] == tuple(saved_as):
        number = structure.id + number[len(saved_as) :]
    by_number = {model.id: model for model in session.models}
    if labels := entry.get("labels"):
        if number not in by_number and (parent := by_number.get(number[:-1])):
            normals = None if labels["normals"] is None else np.array(labels["normals"])
            points = np.reshape(labels["points"], (-1, 3))
            saved = Labels(entry["name"], points, labels["texts"], normals, labels["height"])
            made = LabelModel(session, saved)
            made.id, made.display = number, labels["shown"]
            parent.add([made])
        return
    if (model := by_number.get(number)) is None or model.name != entry["name"]:
        return
    if "part_of" in entry:
        results.beside[model] = (structure, entry["part_of"])
    if "link" in entry and isinstance(model, MolecularSurface) and not link_of(model):
        _relink(model, entry["link"])


def _relink(surface: Any, saved: dict[str, Any]) -> None:
    every = np.arange(len(surface.atoms))
    masks = {name: surface.atoms[np.isin(every, rows)] for name, rows in saved["rows"].items()}
    link = Link(host_of(surface.session), surface, saved["options"] | masks)
    if saved["shows_scheme"] and surface.vertex_colors is not None:
        link.scheme_colours = surface.vertex_colors.copy()
    wrap_surface_function()


def _migrate(structure: Any) -> None:
    """Mend the results of molpeel 0.1.0, whose labels were marker atoms."""
    for model in [each for each in structure.all_models() if results.is_result(each)]:
        if model.was_deleted:
            continue
        if isinstance(model, Structure):
            _replace_markers(model)
        elif model.SESSION_SAVE_DRAWING and model.triangles is not None:
            colours, triangles = model.vertex_colors, as_triangles(model.triangles)
            if isinstance(model, Surface):
                triangles, model.clip_cap = unique_vertex_map(model.vertices)[triangles], True
            model.set_geometry(model.vertices, model.normals, triangles)
            model.vertex_colors = colours


def _replace_markers(markers: Any) -> None:
    session, parent, number = markers.session, markers.parent, markers.id
    found = [label for each in markers.child_models() for label in getattr(each, "labels", list)()]
    points = np.reshape([markers.position * label.object.coord for label in found], (-1, 3))
    texts, normals = [label.text for label in found], None
    for globe in (each for each in parent.child_models() if each.name == "globe"):
        if globe.vertices is not None:
            outward = points - (globe.vertices.min(axis=0) + globe.vertices.max(axis=0)) / 2
            normals = outward / np.linalg.norm(outward, axis=1, keepdims=True)
    model = LabelModel(session, Labels(markers.name, points, texts, normals))
    model.display = markers.display
    session.models.close([markers])
    model.id = number
    parent.add([model])
