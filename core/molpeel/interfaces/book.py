"""The open book: two sides of an interface, laid next to each other, face up."""

from collections.abc import Sequence

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.mesh import Mesh

_GUTTER = 4.0  # Å between the pages
_HEADROOM = 8.0  # Å between them and what is below, which may be a book with titles
_LEAST_LABELLED_AREA = 5.0  # Å² of a residue, as seen from above
_LABEL_HEIGHT = 2.5  # Å above a residue's highest point
_LABEL_SIZE = (4.5, 1.6)  # Å wide and high, in a view that the book fills


def open_book(sides: Sequence[Mesh], sheet: Mesh, xyz: Floats) -> list[Mesh]:
    """Two sides, each turned a quarter about the book's spine so that it faces +z.

    The spine runs along y, so points that touched lie opposite each other across it. The book lies
    above the atoms at `xyz`, clear of a host's colour bar. The `sheet` between the sides sets the
    turns, so that they do not change with the reach.
    """
    if not any(len(side.triangles) for side in sides):
        return list(sides)
    # An atom wholly inside another unit has a side but no sheet.
    across, along = _axes(next(mesh for mesh in (sheet, *sides) if len(mesh.triangles)))
    depth = np.cross(along, across)
    turns = np.array([depth, along, across]), np.array([-depth, along, -across])
    points = np.concatenate([side.vertices for side in sides])
    middle = points.mean(axis=0)
    pages = [(side.vertices - middle) @ turn.T for side, turn in zip(sides, turns, strict=True)]
    half_width = ((points - middle) @ turns[0][0]).max() + _GUTTER / 2
    bottom = ((points - middle) @ along).min()
    spine = crown(xyz) + np.array([0, _HEADROOM - bottom, 0])
    return [
        Mesh(
            page + spine + [sign * half_width, 0, 0],
            side.triangles,
            normals=side.normals @ turn.T,
            atom=side.atom,
            kind=side.kind,
            crease=side.crease,
        )
        for side, page, turn, sign in zip(sides, pages, turns, (-1, 1), strict=True)
    ]


def crown(xyz: Floats) -> Floats:
    """The point over the middle of some atoms, on which a book stands."""
    x, _, z = np.median(xyz, axis=0)
    return np.array([x, xyz[:, 1].max(), z])


def label_places(page: Mesh, residue_index: Ints) -> tuple[Ints, Floats]:
    """The residues that show well on a page, and a point above the middle of each.

    Where two labels would overlap, the larger residue keeps its own.
    """
    corner = page.triangles[:, 0]
    residues, of_triangle = np.unique(residue_index[page.atom[corner]], return_inverse=True)
    seen = np.maximum(page.area_vectors()[:, 2], 0)
    area = np.bincount(of_triangle, seen)
    x, y, z = page.vertices[corner].T
    top = np.full(len(residues), -np.inf)
    np.maximum.at(top, of_triangle, z + _LABEL_HEIGHT)
    moments = np.column_stack([np.bincount(of_triangle, seen * values) for values in (x, y)])
    middles = moments / np.maximum(area, _LEAST_LABELLED_AREA)[:, None]
    shown: list[int] = []
    for residue in np.argsort(-area)[: np.count_nonzero(area >= _LEAST_LABELLED_AREA)]:
        if (np.abs(middles[shown] - middles[residue]) > _LABEL_SIZE).any(axis=1).all():
            shown.append(residue)
    return residues[shown], np.column_stack([middles, top])[shown]


def title_place(page: Mesh, pages: Sequence[Mesh]) -> Floats:
    """A point over the middle of a page, level with the top of the book."""
    top = np.concatenate([each.vertices for each in pages]).max(axis=0)
    middle = (page.vertices[:, 0].min() + page.vertices[:, 0].max()) / 2
    return np.array([middle, top[1] + 1.5 * _LABEL_SIZE[1], top[2]])


def _axes(mesh: Mesh) -> tuple[Floats, Floats]:
    """The direction that a mesh faces, and its longest direction across that."""
    points = mesh.vertices - mesh.vertices.mean(axis=0)
    across = mesh.area_vectors().sum(axis=0)
    if np.linalg.norm(across) < 0.05 * mesh.area:
        # One side wraps the other and faces nowhere. Look at it where it is flattest.
        across = np.linalg.eigh(points.T @ points)[1][:, 0]
    across /= np.linalg.norm(across)
    plane = np.linalg.svd(across[None])[2][1:]
    flat = points @ plane.T
    return across, np.linalg.eigh(flat.T @ flat)[1][:, 1] @ plane
