"""Writing the part of an outcome that a file's suffix asks for."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.commands.common.outcome import Dashes, Figure, Lines, Outcome, Points, Solid
from molpeel.errors import InputError
from molpeel.files.atomic import atomic_path, write_text
from molpeel.files.grids.formats import GRID_SUFFIXES, write_grid
from molpeel.files.meshes.geometry import Geometry
from molpeel.files.meshes.vertex_values import VALUE_SUFFIXES, checked_values
from molpeel.files.meshes.writing import MESH_SUFFIXES, TRIANGLES_ONLY, write_geometry
from molpeel.files.tables.writing import TABLE_SUFFIXES, delimited_text, json_text
from molpeel.files.text import PathLike

FIGURE_SUFFIXES = (".png", ".svg", ".pdf")

_DOTS_PER_INCH = 300
_ELEMENT_COLOURS = {
    "C": (0.78, 0.78, 0.78),
    "H": (0.95, 0.95, 0.95),
    "N": (0.25, 0.38, 0.90),
    "O": (0.92, 0.25, 0.22),
    "P": (1.00, 0.55, 0.10),
    "S": (0.95, 0.82, 0.22),
    "": (0.80, 0.80, 0.80),
}
_OTHER_ELEMENT = (0.55, 0.75, 0.50)


def save(
    outcome: Outcome, path: PathLike, table: str | None = None, atoms: Atoms | None = None
) -> None:
    """Write the outcome's shapes, table, figure or grid, whole or not at all.

    `table` names the table for CSV and TSV, and the figure if one has that name; by default, the
    first. With `atoms`, shapes that have no colours of their own are coloured by element.
    """
    suffix = Path(path).suffix.lower()
    if suffix in outcome.exports and not (table and suffix in TABLE_SUFFIXES):
        _write_with(outcome.exports[suffix], path)
    elif suffix == ".json":
        write_text(path, json_text(outcome.report(table)))
    elif suffix in TABLE_SUFFIXES:
        rows = outcome.rows(table or (outcome.tables[0].name if outcome.tables else None))
        names = rows[0] if rows else outcome.table(table).columns
        write_text(path, delimited_text([names, *(row.values() for row in rows)], suffix))
    elif suffix in MESH_SUFFIXES and (parts := _geometry(outcome, atoms, path)):
        write_geometry(path, parts)
    elif suffix in FIGURE_SUFFIXES and outcome.figures:
        figure = next((f for f in outcome.figures if f.name == table), outcome.figures[0])
        _write_with(lambda draft: _draw(figure, draft), path)
    elif suffix in GRID_SUFFIXES and outcome.grids:
        write_grid(path, next(iter(outcome.grids.values())))
    else:
        remedy = f"end the name in {', '.join(suffixes(outcome))}"
        if suffix in MESH_SUFFIXES:
            remedy = f"it draws no shape, so {remedy}"
        elif suffix in FIGURE_SUFFIXES and outcome.shapes:
            remedy += ". For a picture, draw it in PyMOL or ChimeraX and save the view there"
        elif suffix in GRID_SUFFIXES:
            remedy += ", or use surface with the option mask"
        raise InputError(f"{path}: the result has nothing to write as {suffix or 'that'}; {remedy}")


def suffixes(outcome: Outcome) -> list[str]:
    """Those that `save` takes for this outcome."""
    shapes = _exported(outcome)
    is_solid = all(isinstance(shape, Solid) for shape in shapes)
    offers = (
        ([each for each in MESH_SUFFIXES if is_solid or each not in TRIANGLES_ONLY], shapes),
        (FIGURE_SUFFIXES, outcome.figures),
        (GRID_SUFFIXES, outcome.grids),
        (TABLE_SUFFIXES, True),
        (outcome.exports, True),
    )
    return list(dict.fromkeys(suffix for group, held in offers if held for suffix in group))


def _write_with(write: Callable[[Path], None], path: PathLike) -> None:
    with atomic_path(path) as draft:
        write(draft)


def _draw(figure: Figure, path: Path) -> None:
    import matplotlib.figure

    canvas = matplotlib.figure.Figure(figsize=figure.size)
    figure.draw(canvas)
    canvas.savefig(path, dpi=_DOTS_PER_INCH)


def _geometry(outcome: Outcome, atoms: Atoms | None, path: PathLike) -> list[Geometry]:
    def colours(own: Floats | None, atom: Ints) -> Floats | None:
        if own is not None or atoms is None or (atoms.element == "").all():
            return own
        elements, index = np.unique(np.append(atoms.element, ""), return_inverse=True)
        palette = np.array([_ELEMENT_COLOURS.get(name, _OTHER_ELEMENT) for name in elements])
        return np.asarray(palette[index[atom]])

    def convert(shape: Solid | Lines | Points | Dashes) -> Geometry:
        if isinstance(shape, Dashes):
            shape = Lines.from_ends(shape.name, shape.ends, shape.colour, shape.atom)
        if isinstance(shape, Solid):
            mesh = shape.mesh
            part = Geometry.of_mesh(shape.name, mesh, colours(shape.colours, mesh.atom))
            if shape.values is None or Path(path).suffix.lower() not in VALUE_SUFFIXES:
                return part
            return replace(part, values=checked_values(shape.values, len(mesh.vertices), path))
        painted = colours(shape.colours, shape.atom)
        if isinstance(shape, Points):
            return Geometry(shape.name, shape.points, shape.atom, shape.normals, painted)
        return Geometry(
            shape.name, shape.points, shape.atom, None, painted, segments=shape.segments
        )

    return [convert(shape) for shape in _exported(outcome)]


def _exported(outcome: Outcome) -> list[Solid | Lines | Points | Dashes]:
    """The shapes for a mesh file. Context is left out, unless there is nothing else."""
    drawn = [s for s in outcome.shapes if isinstance(s, Solid | Lines | Points | Dashes)]
    return [s for s in drawn if isinstance(s, Lines | Points) or not s.is_context] or drawn
