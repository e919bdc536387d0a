"""A globe as things to draw, beside its molecule."""

from __future__ import annotations

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms.properties import short_labels
from molpeel.colours.colouring import Colouring
from molpeel.colours.palette import CAP
from molpeel.commands.common.outcome import Labels, Lines, Shape, Solid
from molpeel.maps.globe import SphereMap
from molpeel.maps.spherical import short_arcs
from molpeel.mesh import Mesh

_GAP = 5.0  # Å between the molecule and its globe
_BORDER = (0.2, 0.22, 0.25)
_LABEL_LIFT = 0.1  # Å above the globe, which then hides the labels on its far side
_LABEL_SIZE = 0.11  # of the radius, so that they can be read with the whole globe in view
_LETTER_WIDTH = 0.66  # of their size


def globe_shapes(
    globe: SphereMap,
    colouring: Colouring,
    camera: Floats,
    *,
    labels: bool,
    borders: bool,
    morph: int,
) -> list[Shape]:
    """The globe has the surface's own area, and stands to its right as the camera sees it."""
    mesh, radius = globe.mesh, globe.radius
    seen = mesh.vertices @ camera.T
    low, high = seen.min(axis=0), seen.max(axis=0)
    centre = np.array([high[0] + _GAP + radius, *(low + high)[1:] / 2]) @ camera
    colours = np.where(mesh.atom[:, None] < 0, CAP, colouring.colours)
    ball = Mesh(
        centre + radius * globe.points, mesh.triangles, normals=globe.points, atom=mesh.atom
    )
    shapes: list[Shape] = [Solid("globe", ball, colours)]
    if borders and len(globe.atlas.borders):
        ends = centre + 1.002 * radius * short_arcs(globe.atlas.borders, 0.04).reshape(-1, 3)
        segments, count = np.arange(len(ends)).reshape(-1, 2), len(ends)
        shapes.append(
            Lines("borders", ends, segments, np.full(count, -1), np.tile(_BORDER, (count, 1)))
        )
    if labels:
        places, texts = _spread_labels(globe)
        points = centre + (1.005 * radius + _LABEL_LIFT) * places
        shapes.append(Labels("labels", points, texts, places, _LABEL_SIZE * radius))
    if morph:
        states = [
            Mesh((1 - t) * mesh.vertices + t * ball.vertices, mesh.triangles, atom=mesh.atom)
            for t in np.linspace(0, 1, morph)[1:-1]
        ]
        shapes.append(Solid("morph", mesh, colours, morph=[*states, ball]))
    return shapes


def _spread_labels(globe: SphereMap) -> tuple[Floats, list[str]]:
    """The largest residues whose places are well apart."""
    assert globe.atoms is not None
    atlas, names = globe.atlas, short_labels(globe.atoms)
    places, chosen = globe.points[atlas.label_vertices], np.empty(0, int)
    reach = _LABEL_SIZE * _LETTER_WIDTH / 2 * np.array([len(name) for name in names])  # radians
    for residue in np.argsort(-atlas.residue_areas, kind="stable"):
        is_clear = places[chosen] @ places[residue] < np.cos(reach[chosen] + reach[residue])
        if atlas.residue_areas[residue] and is_clear.all():
            chosen = np.append(chosen, residue)
    return places[chosen], [names[residue] for residue in chosen]
