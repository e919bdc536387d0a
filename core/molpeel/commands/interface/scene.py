"""An interface as things to draw."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.commands.common.outcome import (
    ColourBar,
    Dashes,
    DeferredList,
    ExtraAtoms,
    Labels,
    Shape,
    Solid,
)
from molpeel.commands.interface.painting import COLOURS, own_scale, painted, unit_palette
from molpeel.commands.interface.pieces import Body, layout, unit_tags
from molpeel.interfaces.book import point_above
from molpeel.interfaces.interface import Interface

_SHEET_WHITENESS = 0.5  # tells a sheet from the surfaces of its two units
_BODY_WHITENESS = 0.45
_BODY_GREY, _BODY_GREYNESS = 0.74, 0.8  # under a footprint whose colours stand for values
_DASH_COLOURS = {
    "hydrogen_bonds": (0.0, 0.8, 0.9),
    "salt_bridges": (0.85, 0.1, 0.75),
    "ion_pairs": (0.55, 0.35, 0.9),
    "disulfides": (0.9, 0.75, 0.0),
    "clashes": (0.95, 0.1, 0.1),
}
_MOST_BONDS_WITH_STICKS = 400


def scene(
    found: Interface, view: str, paint: Mapping[str, Any]
) -> tuple[Sequence[Shape], ColourBar | None]:
    """A view's shapes and their colour bar. In the command's own colours, none is built yet."""
    if paint["colour"] in COLOURS:
        has_shapes = bool(found.cavities) if view == "cavities" else view not in ("bonds", "none")
        bar = own_scale(found, view, paint).bar if has_shapes and found.touches else None
        return DeferredList(lambda: _shapes(found, view, paint)[0]), bar
    return _shapes(found, view, paint)


def book_facing(
    shapes: Sequence[Shape], xyz: Floats, camera: Floats, around: Floats | None = None
) -> list[Shape]:
    """The open book of the atoms at `xyz`, moved to lie above them and face the camera."""
    stand = point_above(xyz @ camera.T)
    if around is not None:
        stand[1] = (around @ camera[1]).max(initial=stand[1])
    shift = stand - point_above(xyz)

    def moved(shape: Shape) -> Shape:
        if isinstance(shape, Labels):
            return replace(shape, points=(shape.points + shift) @ camera)
        assert isinstance(shape, Solid)
        page = copy(shape.mesh)
        page.vertices, page.normals = (page.vertices + shift) @ camera, page.normals @ camera
        return replace(shape, mesh=page)

    return [moved(shape) for shape in shapes]


def _shapes(
    found: Interface, view: str, paint: Mapping[str, Any]
) -> tuple[list[Shape], ColourBar | None]:
    made = layout(found, view)
    if not made.pieces:
        return list(_bonds(found) if view in ("both", "surfaces", "bonds") else ()), None
    colouring = painted(found, view, made.pieces, paint)
    ends = np.cumsum([len(piece.atom) for piece in made.pieces])
    shapes: list[Shape] = []
    for piece, values in zip(made.pieces, np.split(colouring.values, ends[:-1]), strict=True):
        sides = values.reshape(-1, len(piece.mesh.vertices))
        if colouring.palette.names:
            colours = colouring.palette(sides).mean(axis=0)
            if len(sides) > 1 and view == "both":
                colours += _SHEET_WHITENESS * (1 - colours)
        else:
            colours = colouring.palette(sides.mean(axis=0))
        shapes.append(Solid(piece.name, piece.mesh, colours))
    is_plain = view == "book" and paint["colour"] != "unit"
    shapes += [_body(found, body, is_plain) for body in made.bodies]
    if made.labels:
        shapes.append(made.labels)
    if view in ("both", "surfaces"):
        shapes += _bonds(found)
    return shapes, colouring.bar


def _body(found: Interface, body: Body, is_plain: bool) -> Solid:
    colour = unit_palette(found).colours[found.names.index(body.unit)]
    if is_plain:
        colour = colour + _BODY_GREYNESS * (_BODY_GREY - colour)
    elif not body.is_context:
        colour = colour + _BODY_WHITENESS * (1 - colour)
    colours = np.tile(colour, (len(body.mesh.vertices), 1))
    return Solid(body.name, body.mesh, colours, opacity=body.opacity, is_context=body.is_context)


def _bonds(found: Interface) -> Iterator[Shape]:
    """Dashes for each kind of bond, and sticks for the residues that they join."""
    drawn = []
    for kind, colour in _DASH_COLOURS.items():
        pairs = getattr(found, kind).atoms
        if len(pairs):
            drawn.append(pairs.ravel())
            yield Dashes(kind, found.atoms.xyz[pairs], pairs, colour, is_context=True)
    if not drawn or sum(map(len, drawn)) > 2 * _MOST_BONDS_WITH_STICKS:
        return
    rows, tags = np.sort(found.residues.whole(np.concatenate(drawn))), unit_tags(found.names)
    carbons = unit_palette(found).colours
    for unit, (name, carbon) in enumerate(zip(tags.values(), carbons, strict=True)):
        if len(own := rows[found.atom_unit[rows] == unit]):
            yield ExtraAtoms(f"bonded_{name}", found.atoms[own], tuple(carbon), "sticks")
