"""Drawings and grids as ChimeraX's own kinds of model, so that a session needs no bundle."""

from __future__ import annotations

from typing import Any

import numpy as np
from chimerax.core.models import Model, Surface
from chimerax.surface import calculate_vertex_normals
from numpy.typing import NDArray

from molpeel.arrays import Floats, Ints
from molpeel.fields.grid import Grid
from molpeel_host.drawing import Drawing

Colours = NDArray[np.uint8]  # (n, 4)

STYLES = {1: Model.Dot, 2: Model.Mesh, 3: Model.Solid}  # by the corners of a cell


def rgba(colours: Floats, opacity: float = 1) -> Colours:
    whole = np.column_stack([colours, np.full(len(colours), opacity)])
    return np.asarray(np.rint(255 * whole.clip(0, 1)), np.uint8)


def as_triangles(cells: Ints) -> Ints:
    """A segment or a dot is a triangle with a corner repeated: ChimeraX can export no other."""
    corners = np.minimum(range(3), cells.shape[1] - 1)
    return np.ascontiguousarray(cells[:, corners], np.int32)


def floats(vectors: Floats | None) -> NDArray[np.float32] | None:
    return None if vectors is None else np.ascontiguousarray(vectors, np.float32)


def rounded_at(creases: Any, vertices: Floats, normals: Floats, triangles: Ints) -> Floats:
    """Normals that serve both sides of the creases, whose vertices can then stay shared."""
    averaged = calculate_vertex_normals(floats(vertices), as_triangles(triangles))
    normals = normals.copy()
    normals[creases] = averaged[creases]
    return normals


def paint(model: Any, colours: Colours) -> None:
    """The model's own colour is that of its clipping cap, and all that it needs if it is plain."""
    if len(colours):
        sample = np.ascontiguousarray(colours[:: len(colours) // 1000 + 1])
        kinds, counts = np.unique(sample.view(np.uint32), return_counts=True)
        model.color = kinds[[counts.argmax()]].view(np.uint8)
        model.vertex_colors = None if (colours == model.color).all() else colours


def grouped(session: Any, name: str, parts: list[Any]) -> Any:
    """One model takes the name. Several go in a group of that name."""
    if len(parts) == 1:
        parts[0].name = name
        return parts[0]
    group = Model(name, session)
    group.add(parts)
    return group


def series(session: Any, name: str, states: list[Drawing], opacity: float) -> Any:
    """The states of a morph are submodels, for `mseries` to play."""
    models = [_model(session, f"state {n}", state, opacity) for n, state in enumerate(states, 1)]
    for later in models[1:]:
        later.display = False
    return grouped(session, name, models)


def _model(session: Any, name: str, drawing: Drawing, opacity: float) -> Any:
    vertices, normals, cells = drawing.vertices, drawing.normals, drawing.cells
    if drawing.joined is not None and normals is not None:
        # A session keeps one list of triangles, and caps and volumes need them joined.
        creases, cells = drawing.joined[drawing.joined != cells], drawing.joined
        count = cells.max(initial=-1) + 1
        vertices, normals = vertices[:count], rounded_at(creases, vertices, normals, cells)[:count]
    corners = cells.shape[1]
    model = (Surface if corners == 3 else Model)(name, session)
    model.SESSION_SAVE_DRAWING = True
    model.set_geometry(floats(vertices), floats(normals), as_triangles(cells))
    model.display_style = STYLES[corners]
    model.use_lighting = normals is not None
    model.clip_cap = corners == 3 and not drawing.is_open
    paint(model, rgba(drawing.colours[: len(vertices)], opacity))
    return model


def volume(session: Any, name: str, grid: Grid) -> Any:
    """The grid's steps lie along x, y and z."""
    from chimerax.map import volume_from_grid_data
    from chimerax.map_data import ArrayGridData

    values = np.ascontiguousarray(grid.values.T, np.float32)
    data = ArrayGridData(values, grid.origin.tolist(), grid.steps.diagonal().tolist(), name=name)
    model = volume_from_grid_data(data, session, open_model=False, show_dialog=False)
    model.set_parameters(surface_levels=[float(values.min() + values.max()) / 2], cap_faces=False)
    return model
