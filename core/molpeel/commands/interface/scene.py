"""An interface as things to draw."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms.properties import short_labels
from molpeel.colours.palette import categories
from molpeel.commands.common.colouring import Colouring, chosen_scheme, colouring, scaled_colouring
from molpeel.commands.common.outcome import ColourBar, DeferredList, Labels, Shape, Solid
from molpeel.interfaces.book import crown, label_places, open_book, title_place
from molpeel.interfaces.interface import Interface
from molpeel.mesh import Mesh

VIEWS = ("both", "surfaces", "sheet", "book", "cavities", "none")
COLOURS = ("unit", "gap", "fit")

_TIGHT_TO_LOOSE = "b2182b ef8a62 fde8c8 92c5de 2166ac"
_POOR_TO_GOOD = "f7f7f2 f6e8a6 9fd6a3 3aa3b8 23479c"
_SHEET_WHITENESS = 0.5  # tells a sheet from the surfaces of its two units


@dataclass(frozen=True)
class _Piece:
    """A mesh, and where its colours are read: one side for a surface and two for the sheet."""

    name: str
    mesh: Mesh
    interface: Interface
    points: Floats  # (sides × v, 3)
    normals: Floats  # (sides × v, 3)
    atom: Ints  # (sides × v,)


def scene(
    found: Interface, view: str, paint: Mapping[str, Any]
) -> tuple[Sequence[Shape], ColourBar | None]:
    """The shapes of a view and their colour bar. In the default colours, no mesh is built yet."""
    paint = {**paint, "colour": chosen_scheme(COLOURS[0], **paint)}
    if paint["colour"] == "unit":
        return DeferredList(lambda: _painted(found, view, paint)[0]), None
    return _painted(found, view, paint)


def book_facing(shapes: Sequence[Shape], xyz: Floats, camera: Floats) -> list[Shape]:
    """The open book of the atoms at `xyz`, moved to lie above them and face the camera."""
    shift = crown(xyz @ camera.T) - crown(xyz)

    def moved(shape: Shape) -> Shape:
        if isinstance(shape, Labels):
            return replace(shape, points=(shape.points + shift) @ camera)
        assert isinstance(shape, Solid)
        page = copy(shape.mesh)
        page.vertices, page.normals = (page.vertices + shift) @ camera, page.normals @ camera
        return replace(shape, mesh=page)

    return [moved(shape) for shape in shapes]


def _painted(
    found: Interface, view: str, paint: Mapping[str, Any]
) -> tuple[list[Shape], ColourBar | None]:
    pieces = [piece for piece in _pieces(found, view) if len(piece.mesh.triangles)]
    if not pieces:
        return [], None
    by_pair = view == "sheet" and paint["colour"] == "unit"
    painted = _by_pair(found) if by_pair else _colouring(found, view, pieces, paint)
    values = np.split(painted.values, np.cumsum([len(piece.atom) for piece in pieces])[:-1])
    shapes: list[Shape] = []
    for piece, own in zip(pieces, values, strict=True):
        sides = own.reshape(-1, len(piece.mesh.vertices))
        if painted.palette.names:
            colours = painted.palette(sides).mean(axis=0)
            if len(sides) > 1 and view == "both":
                colours += _SHEET_WHITENESS * (1 - colours)
        else:
            colours = painted.palette(sides.mean(axis=0))
        shapes.append(Solid(piece.name, piece.mesh, colours))
    if view == "book":
        shapes.append(_labels(found, pieces))
    return shapes, painted.bar


def _colouring(
    found: Interface, view: str, pieces: list[_Piece], paint: Mapping[str, Any]
) -> Colouring:
    """One scale for all the pieces."""
    scale = {key: paint[key] for key in ("low", "high", "palette")}
    atom = np.concatenate([piece.atom for piece in pieces])
    if paint["colour"] == "unit":
        return Colouring(found.atom_unit[atom].astype(float), categories("Unit", found.names))
    if paint["colour"] == "gap":
        gaps = np.concatenate([each.interface.gap_at(each.points, each.atom) for each in pieces])
        # The sheet ends where a probe just fits between the units.
        widest = 2 * found.probe if view in ("sheet", "cavities") else found.reach
        return scaled_colouring("Gap (Å)", gaps, _TIGHT_TO_LOOSE, (0, widest or 1), **scale)
    if paint["colour"] == "fit":
        fit = np.concatenate([each.interface.fit_at(each.points, each.atom) for each in pieces])
        return scaled_colouring("Local fit (Sc)", fit, _POOR_TO_GOOD, (0, 1), **scale)
    points = np.concatenate([piece.points for piece in pieces])
    normals = np.concatenate([piece.normals for piece in pieces])
    return colouring(found.atoms, points, normals, atom, **paint)


def _pieces(found: Interface, view: str) -> Iterator[_Piece]:
    tags = _tags(found.names)
    if view in ("both", "surfaces"):
        for name, mesh in zip(found.names, found.surfaces, strict=True):
            yield _surface(f"side_{tags[name]}", mesh, found)
    if view in ("both", "sheet"):
        yield _sheet(found)
    if view == "cavities":
        for number, cavity in enumerate(found.cavities, 1):
            walls = cavity.mesh(found.density)
            yield replace(_surface(f"cavity_{number}", walls, found), mesh=walls.inside_out())
    if view == "book":
        below = found.atoms.xyz
        for (a, b), pair in found.pairs.items():
            pages = open_book(pair.surfaces, pair.sheet, below)
            for own, other, side, page in zip((a, b), (b, a), pair.surfaces, pages, strict=True):
                name = f"page_{tags[own]}_{tags[other]}"
                yield replace(_surface(name, side, pair), mesh=page)
            below = np.concatenate([below, *(page.vertices for page in pages)])


def _tags(names: Sequence[str]) -> dict[str, str]:
    """The units' names if any host can take them in an object's name, and else their numbers."""
    plain = all(name.isascii() and name.isalnum() for name in names)
    if plain and len({name.lower() for name in names}) == len(names):
        return {name: name for name in names}
    return {name: str(number) for number, name in enumerate(names, 1)}


def _surface(name: str, mesh: Mesh, found: Interface) -> _Piece:
    return _Piece(name, mesh, found, mesh.vertices, mesh.normals, mesh.atom)


def _sheet(found: Interface) -> _Piece:
    """Its colours are read on the two atoms that each vertex lies between."""
    sheet = found.sheet
    atom = found.contacts.atoms[sheet.vertex_contact].T.ravel()
    centres = found.atoms.xyz[atom]
    outward = np.tile(sheet.vertices, (2, 1)) - centres
    outward /= np.maximum(np.linalg.norm(outward, axis=1, keepdims=True), 1e-300)
    points = centres + found.atoms.radii[atom, None] * outward
    return _Piece("sheet", sheet, found, points, outward, atom)


def _by_pair(found: Interface) -> Colouring:
    """For the sheet alone, on both its sides: a colour for each two units that it parts."""
    pairs, pair = np.unique(found.contacts.units, axis=0, return_inverse=True)
    names = [f"{found.names[a]} with {found.names[b]}" for a, b in pairs]
    values = np.tile(pair.ravel()[found.sheet.vertex_contact], 2)
    return Colouring(values.astype(float), categories("Units", names))


def _labels(found: Interface, pages: list[_Piece]) -> Labels:
    """Each page's unit, and its residues in short, such as Y50."""
    atoms, names = found.atoms, short_labels(found.atoms, chains=False)
    points, texts = [], []
    for page in pages:
        book = [each.mesh for each in pages if each.interface is page.interface]
        residues, places = label_places(page.mesh, atoms.residue_index)
        points += [title_place(page.mesh, book), *places]
        texts.append(found.names[found.atom_unit[page.atom[0]]])
        texts += [names[residue] for residue in residues]
    return Labels("labels", np.array(points), texts)
