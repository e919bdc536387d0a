"""The open book: two partners, laid next to each other, with their footprints up."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.mesh import Mesh

_GUTTER = 4.0  # Å between the pages
_HEADROOM = 8.0  # Å between them and what is below, which may be a book with titles
_LEAST_LABELLED_AREA = 5.0  # Å² of a residue, as seen from above
_LABEL_HEIGHT = 2.5  # Å above a residue's highest point
_LABEL_SIZE = (5.5, 2.2)  # Å wide and high, in a view that the book fills
_LEAST_FACING = 0.25  # of a footprint's area, or else it lies in a pocket


@dataclass(frozen=True)
class Page:
    """One partner's surface, in two parts."""

    footprint: Mesh
    rest: Mesh

    @property
    def vertices(self) -> Floats:
        return np.concatenate([self.footprint.vertices, self.rest.vertices])

    @property
    def is_pocket(self) -> bool:
        """Whether the footprint wraps around the other partner, so that the rest hides it."""
        facing = np.linalg.norm(self.footprint.area_vectors().sum(axis=0))
        return bool(facing < _LEAST_FACING * self.footprint.area < self.rest.area / 10)


def open_book(pages: Sequence[Page], sheet: Mesh, xyz: Floats) -> list[Page]:
    """Two pages, each turned a quarter about the book's spine so that its footprint faces +z.

    The spine runs along y, so points that touched lie opposite each other across it. The book lies
    above the atoms at `xyz`, clear of a host's colour bar. The `sheet` between the partners sets
    the turns, so that they do not change with the reach.
    """
    # An atom wholly inside another unit has a footprint but no sheet.
    guides = [mesh for mesh in (sheet, *(page.footprint for page in pages)) if len(mesh.triangles)]
    if not guides:
        return list(pages)
    across, along = _axes(guides[0])
    depth = np.cross(along, across)
    turns = np.array([depth, along, across]), np.array([-depth, along, -across])
    middle = guides[0].vertices.mean(axis=0)
    points = np.concatenate([page.vertices for page in pages]) - middle
    half_width = (points @ depth).max() + _GUTTER / 2
    spine = point_above(xyz) + np.array([0, _HEADROOM - (points @ along).min(), 0])
    opened = []
    for page, turn, side in zip(pages, turns, (-1, 1), strict=True):
        shift = spine + np.array([side * half_width, 0, 0]) - middle @ turn.T
        opened.append(Page(_moved(page.footprint, turn, shift), _moved(page.rest, turn, shift)))
    return opened


def point_above(xyz: Floats) -> Floats:
    """The point over the middle of some atoms, on which a book stands."""
    x, _, z = np.median(xyz, axis=0)
    return np.array([x, xyz[:, 1].max(), z])


def label_places(footprint: Mesh, residue_index: Ints) -> tuple[Ints, Floats]:
    """The residues that show well on a footprint, and a point above the middle of each.

    Where two labels would overlap, the larger residue keeps its own.
    """
    corner = footprint.triangles[:, 0]
    residues, of_triangle = np.unique(residue_index[footprint.atom[corner]], return_inverse=True)
    seen = np.maximum(footprint.area_vectors()[:, 2], 0)
    area = np.bincount(of_triangle, seen)
    x, y, z = footprint.vertices[corner].T
    top = np.full(len(residues), -np.inf)
    np.maximum.at(top, of_triangle, z + _LABEL_HEIGHT)
    moments = np.column_stack([np.bincount(of_triangle, seen * values) for values in (x, y)])
    middles = moments / np.maximum(area, _LEAST_LABELLED_AREA)[:, None]
    shown: list[int] = []
    for residue in np.argsort(-area)[: np.count_nonzero(area >= _LEAST_LABELLED_AREA)]:
        if (np.abs(middles[shown] - middles[residue]) > _LABEL_SIZE).any(axis=1).all():
            shown.append(residue)
    return residues[shown], np.column_stack([middles, top])[shown]


def title_place(page: Page, pages: Sequence[Page]) -> Floats:
    """A point over the middle of a page, level with the top of the book."""
    top = np.concatenate([each.vertices for each in pages]).max(axis=0)
    x = page.vertices[:, 0]
    return np.array([(x.min() + x.max()) / 2, top[1] + _LABEL_SIZE[1], top[2]])


def _moved(mesh: Mesh, turn: Floats, shift: Floats) -> Mesh:
    return Mesh(
        mesh.vertices @ turn.T + shift,
        mesh.triangles,
        normals=mesh.normals @ turn.T,
        atom=mesh.atom,
        kind=mesh.kind,
        crease=mesh.crease,
    )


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
