"""The open book: two sides of an interface, laid next to each other, face up."""

from collections.abc import Sequence

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.mesh import Mesh

_GUTTER = 4.0  # Å between the pages, and between them and the molecule
_LEAST_LABELLED_AREA = 5.0  # Å² of a residue, as seen from above
_LABEL_HEIGHT = 1.0  # Å above a residue's highest point


def open_book(sides: Sequence[Mesh], xyz: Floats) -> list[Mesh]:
    """Two sides, each turned a quarter about the book's spine so that it faces +z.

    The spine runs along y, so points that touched lie opposite each other across it. The book lies
    below the atoms at `xyz`, at lower y.
    """
    if not any(len(side.triangles) for side in sides):
        return list(sides)
    across, along = _axes(*sides)
    depth = np.cross(along, across)
    turns = np.array([depth, along, across]), np.array([-depth, along, -across])
    points = np.concatenate([side.vertices for side in sides])
    middle = points.mean(axis=0)
    pages = [(side.vertices - middle) @ turn.T for side, turn in zip(sides, turns, strict=True)]
    half_width = ((points - middle) @ turns[0][0]).max() + _GUTTER / 2
    top = ((points - middle) @ along).max()
    spine = np.array([0, xyz[:, 1].min() - _GUTTER - top, 0]) + np.median(xyz, axis=0) * (1, 0, 1)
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


def label_places(page: Mesh, residue_index: Ints) -> tuple[Ints, Floats]:
    """The residues that show well on a page, and a point above the middle of each."""
    corner = page.triangles[:, 0]
    residues, of_triangle = np.unique(residue_index[page.atom[corner]], return_inverse=True)
    seen = np.maximum(page.area_vectors()[:, 2], 0)
    area = np.bincount(of_triangle, seen)
    x, y, z = page.vertices[corner].T
    top = np.full(len(residues), -np.inf)
    np.maximum.at(top, of_triangle, z + _LABEL_HEIGHT)
    shown = area >= _LEAST_LABELLED_AREA
    middle = [np.bincount(of_triangle, seen * values)[shown] / area[shown] for values in (x, y)]
    return residues[shown], np.column_stack([*middle, top[shown]])


def _axes(first: Mesh, second: Mesh) -> tuple[Floats, Floats]:
    """The direction in which the first side faces the second, and the longest one across that."""
    points = np.concatenate([first.vertices, second.vertices])
    points -= points.mean(axis=0)
    across = first.area_vectors().sum(axis=0) - second.area_vectors().sum(axis=0)
    if np.linalg.norm(across) < 0.05 * (first.area + second.area):
        # One side wraps the other and faces nowhere. Look at it where it is flattest.
        across = np.linalg.eigh(points.T @ points)[1][:, 0]
    across /= np.linalg.norm(across)
    plane = np.linalg.svd(across[None])[2][1:]
    flat = points @ plane.T
    return across, np.linalg.eigh(flat.T @ flat)[1][:, 1] @ plane
