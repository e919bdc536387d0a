"""A mesh, dots or wires as a coloured shape for a front end."""

from __future__ import annotations

from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.colours.schemes import CURVATURES
from molpeel.commands.common.colouring import colouring
from molpeel.commands.common.outcome import ColourBar, Lines, Points, Shape, Solid
from molpeel.mesh import Mesh, topology
from molpeel.mesh.measures import vertex_areas
from molpeel.surfaces.dots import Dots
from molpeel.surfaces.wires import Wires

Drawing = Mesh | Dots | Wires

_GREEN, _RED, _BLUE = (0.27, 0.74, 0.36), (0.89, 0.29, 0.26), (0.27, 0.47, 0.90)
_FACE_COLOURS = np.array([_GREEN, _RED, _BLUE])
_CONTACT_COLOURS = np.array([_GREEN, _RED, _RED])  # contact and re-entrant, as Connolly drew them


def shape_of(
    drawing: Drawing, atoms: Atoms, style: str, probe: float, options: dict[str, Any]
) -> tuple[Shape, ColourBar | None]:
    """`options` are those of `settled_colours`."""
    scheme = options["colour"]
    colours: Floats | None = None
    bar = None
    if scheme in ("kind", "contact"):
        kind = drawing.kind
        if isinstance(drawing, Mesh):
            drawing, kind = _split_by_kind(drawing)
        colours = (_FACE_COLOURS if scheme == "kind" else _CONTACT_COLOURS)[kind]
    elif scheme != "atom":
        points = drawing.vertices if isinstance(drawing, Mesh) else drawing.points
        if isinstance(drawing, Mesh) and scheme in CURVATURES:
            options = options | {"areas": vertex_areas(drawing)}
        painted = colouring(atoms, points, drawing.normals, drawing.atom, probe, **options)
        colours, bar = painted.colours, painted.bar

    if isinstance(drawing, Dots):
        return Points("surface", drawing.points, drawing.normals, drawing.atom, colours), bar
    if isinstance(drawing, Wires):
        return Lines("surface", drawing.points, drawing.segments, drawing.atom, colours), bar
    if style == "mesh":
        edges = topology.edges(drawing.triangles)[0]
        return Lines("surface", drawing.vertices, edges, drawing.atom, colours, drawing), bar
    return Solid("surface", drawing, colours), bar


def _split_by_kind(mesh: Mesh) -> tuple[Mesh, Ints]:
    """A vertex for each kind of face that meets there, so that colours do not run; and its kind."""
    wanted = 3 * mesh.triangles.astype(np.int64) + mesh.kind[:, None]
    used = np.zeros(3 * len(mesh.vertices), bool)
    used[wanted] = True
    source, kind = np.divmod(np.flatnonzero(used), 3)
    split = Mesh(
        mesh.vertices[source],
        (np.cumsum(used) - 1)[wanted],
        normals=mesh.normals[source],
        atom=mesh.atom[source],
        kind=mesh.kind,
        crease=mesh.crease[source],
    )
    return split, kind
