"""The meshes that each view of an interface is made of, before they have colours."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms.properties import short_labels
from molpeel.commands.common.outcome import Labels
from molpeel.interfaces.book import Page, label_places, open_book, title_place
from molpeel.interfaces.interface import Interface
from molpeel.mesh import Mesh

VIEWS = ("both", "surfaces", "sheet", "book", "bonds", "cavities", "none")
LEAST_BOOK_REACH = 2.0  # Å; with less, a footprint is in scraps

_SEE_THROUGH = 0.3  # an opacity
_LABEL_HEIGHT = 1.8  # Å


@dataclass(frozen=True)
class Piece:
    """A mesh, and where its colours are read: one side for a surface and two for the sheet."""

    name: str
    mesh: Mesh
    interface: Interface
    points: Floats  # (sides × v, 3)
    normals: Floats  # (sides × v, 3)
    atom: Ints  # (sides × v,)
    partner: str = ""  # the unit that left this footprint


@dataclass(frozen=True)
class Body:
    """A unit's surface outside the interface."""

    name: str
    mesh: Mesh
    unit: str
    opacity: float = 1.0
    is_context: bool = False


@dataclass
class Layout:
    pieces: list[Piece] = field(default_factory=list)
    bodies: list[Body] = field(default_factory=list)
    labels: Labels | None = None


def layout(found: Interface, view: str) -> Layout:
    """Without the meshes that are empty."""
    made = _book(found) if view == "book" else Layout(list(_in_place(found, view)))
    made.pieces = [piece for piece in made.pieces if len(piece.mesh.triangles)]
    if view == "both" and made.pieces:
        tags = unit_tags(found.names)
        for name, mesh in zip(found.names, found.remainders(rough=True), strict=True):
            made.bodies.append(Body(f"whole_{tags[name]}", mesh, name, _SEE_THROUGH, True))
    made.bodies = [body for body in made.bodies if len(body.mesh.triangles)]
    return made


def unit_tags(names: Sequence[str]) -> dict[str, str]:
    """The units' names if any host can take them in an object's name, and else their numbers."""
    plain = all(name.isascii() and name.isalnum() for name in names)
    if plain and len({name.lower() for name in names}) == len(names):
        return {name: name for name in names}
    return {name: str(number) for number, name in enumerate(names, 1)}


def _in_place(found: Interface, view: str) -> Iterator[Piece]:
    tags = unit_tags(found.names)
    if view in ("both", "surfaces"):
        for name, mesh in zip(found.names, found.surfaces, strict=True):
            yield _surface(f"side_{tags[name]}", mesh, found)
    if view in ("both", "sheet"):
        yield _sheet(found)
    if view == "cavities":
        for number, cavity in enumerate(found.cavities, 1):
            walls = cavity.mesh(found.density)
            yield replace(_surface(f"cavity_{number}", walls, found), mesh=walls.inside_out())


def _book(found: Interface) -> Layout:
    made, tags, below = Layout(), unit_tags(found.names), found.atoms.xyz
    residue_names = short_labels(found.atoms, chains=False)
    points: list[Floats] = []
    texts: list[str] = []
    for names, touching in found.pairs.items():
        pair = touching.with_reach(max(found.reach, LEAST_BOOK_REACH))
        closed = [Page(*parts) for parts in zip(pair.surfaces, pair.remainders(), strict=True)]
        pages = open_book(closed, pair.sheet, below)
        for own, other, side, page in zip(names, names[::-1], pair.surfaces, pages, strict=True):
            name = f"{tags[own]}_{tags[other]}"
            piece = _surface(f"page_{name}", side, pair)
            made.pieces.append(replace(piece, mesh=page.footprint, partner=other))
            opacity = _SEE_THROUGH if page.is_pocket else 1.0
            made.bodies.append(Body(f"whole_{name}", page.rest, own, opacity))
            if len(side.triangles):
                residues, places = label_places(page.footprint, found.atoms.residue_index)
                points += [title_place(page, pages), *places]
                texts += [own, *(residue_names[residue] for residue in residues)]
        below = np.concatenate([below, *(page.vertices for page in pages)])
    if texts:
        made.labels = Labels("labels", np.array(points), texts, height=_LABEL_HEIGHT)
    return made


def _surface(name: str, mesh: Mesh, found: Interface) -> Piece:
    return Piece(name, mesh, found, mesh.vertices, mesh.normals, mesh.atom)


def _sheet(found: Interface) -> Piece:
    """Its colours are read on the two atoms that each vertex lies between."""
    sheet = found.sheet
    atom = found.contacts.atoms[sheet.vertex_contact].T.ravel()
    centres = found.atoms.xyz[atom]
    outward = np.tile(sheet.vertices, (2, 1)) - centres
    outward /= np.maximum(np.linalg.norm(outward, axis=1, keepdims=True), 1e-300)
    points = centres + found.atoms.radii[atom, None] * outward
    return Piece("sheet", sheet, found, points, outward, atom)
