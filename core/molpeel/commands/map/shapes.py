"""A globe or a disc as things to draw, beside its molecule."""

from __future__ import annotations

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms.properties import short_labels
from molpeel.colours.colouring import Colouring
from molpeel.colours.palette import CAP
from molpeel.commands.common.outcome import Labels, Lines, Shape, Solid
from molpeel.maps.atlas import Atlas
from molpeel.maps.disc import DiscMap
from molpeel.maps.globe import SphereMap
from molpeel.maps.spherical import short_arcs
from molpeel.mesh import Mesh, topology

_GAP = 5.0  # Å between the molecule and its globe
_BORDER = (0.2, 0.22, 0.25)
_LABEL_LIFT = 0.1  # Å above the globe, which then hides the labels on its far side
_LABEL_SIZE = 0.11  # of the radius, so that they can be read with the whole globe in view
_DISC_LABEL_SIZE = 0.08
_LETTER_WIDTH = 0.66  # of their size


def globe_shapes(
    globe: SphereMap,
    colouring: Colouring,
    camera: Floats,
    around: Floats | None = None,
    *,
    labels: bool,
    borders: bool,
    morph: int,
) -> list[Shape]:
    """The globe has the surface's own area, and stands to its right as the camera sees it."""
    mesh, radius, atlas = globe.mesh, globe.radius, globe.atlas
    centre = _place_beside(mesh.vertices, radius, camera, around)
    colours = np.where(mesh.atom[:, None] < 0, CAP, colouring.colours)
    ball = Mesh(
        centre + radius * globe.points, mesh.triangles, normals=globe.points, atom=mesh.atom
    )
    shapes: list[Shape] = [Solid("globe", ball, colours)]
    if borders and len(atlas.borders):
        ends = centre + 1.002 * radius * short_arcs(atlas.borders, 0.04)
        shapes.append(Lines.from_ends("borders", ends, _BORDER))
    if labels:
        vertices, texts = _spread_labels(atlas, globe.points, _LABEL_SIZE)
        places = globe.points[vertices]
        points = centre + (1.005 * radius + _LABEL_LIFT) * places
        shapes.append(Labels("labels", points, texts, places, _LABEL_SIZE * radius))
    if morph:
        shapes.append(_morph(mesh, ball, colours, morph))
    return shapes


def disc_shapes(
    disc: DiscMap,
    colouring: Colouring,
    camera: Floats,
    around: Floats | None = None,
    *,
    labels: bool,
    borders: bool,
    morph: int,
) -> list[Shape]:
    """The site is painted where it lies, and its disc faces the camera to the right."""
    mesh, (right, up, towards) = disc.mesh, camera
    centre = _place_beside(disc.atoms.xyz, disc.radius, camera, around)
    colours = np.where(mesh.atom[:, None] < 0, CAP, colouring.colours)

    def in_space(places: Floats, lift: float = 0.0) -> Floats:
        return np.asarray(centre + places @ [right, up] + lift * towards)

    normals = np.tile(towards, (len(disc.points), 1))
    flat = Mesh(in_space(disc.points), mesh.triangles, normals=normals, atom=mesh.atom)
    # Raised a little, the site shows over any surface that is there already.
    raised = mesh.vertices + _LABEL_LIFT * mesh.normals
    shapes: list[Shape] = [
        Solid("disc", flat, colours),
        Solid("site", Mesh(raised, mesh.triangles, normals=mesh.normals, atom=mesh.atom), colours),
    ]
    if borders:
        ends = [disc.project(disc.atlas.borders), disc.points[topology.rim(mesh.triangles)]]
        shapes.append(
            Lines.from_ends("borders", in_space(np.vstack(ends), _LABEL_LIFT / 2), _BORDER)
        )
    if labels:
        size = _DISC_LABEL_SIZE * disc.radius
        vertices, texts = _spread_labels(disc.atlas, disc.points, size, least_area=2 * size**2)
        points = in_space(disc.points[vertices], _LABEL_LIFT)
        shapes.append(Labels("labels", points, texts, normals[vertices], size))
    if morph:
        shapes.append(_morph(mesh, flat, colours, morph))
    return shapes


def _place_beside(points: Floats, radius: float, camera: Floats, around: Floats | None) -> Floats:
    seen = points @ camera.T
    low, high = seen.min(axis=0), seen.max(axis=0)
    edge = high[0] if around is None else (around @ camera[0]).max(initial=high[0])
    return np.asarray(np.array([edge + _GAP + radius, *(low + high)[1:] / 2]) @ camera)


def _morph(first: Mesh, last: Mesh, colours: Floats, count: int) -> Solid:
    states = [
        Mesh((1 - t) * first.vertices + t * last.vertices, first.triangles, atom=first.atom)
        for t in np.linspace(0, 1, count)[1:-1]
    ]
    return Solid("morph", first, colours, morph=[*states, last])


def _spread_labels(
    atlas: Atlas, points: Floats, size: float, least_area: float = 0.0
) -> tuple[Ints, list[str]]:
    """The vertices and names of the largest residues whose labels keep apart at these points."""
    assert atlas.atoms is not None
    names = short_labels(atlas.atoms)
    places, chosen = points[atlas.label_vertices], np.empty(0, int)
    reach = size * _LETTER_WIDTH / 2 * np.array([len(name) for name in names])
    order = np.argsort(-atlas.residue_areas, kind="stable")
    for residue in order[atlas.residue_areas[order] > least_area]:
        gaps = np.linalg.norm(places[chosen] - places[residue], axis=1)
        if (gaps > reach[chosen] + reach[residue]).all():
            chosen = np.append(chosen, residue)
    return atlas.label_vertices[chosen], [names[residue] for residue in chosen]
