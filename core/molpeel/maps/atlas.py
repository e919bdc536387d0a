"""What lies where on a globe: atoms, values and the borders of residues."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from molpeel.arrays import Floats, Ints, unit
from molpeel.atoms import Atoms
from molpeel.colours.colouring import Colouring
from molpeel.kernels import maps as kernel
from molpeel.mesh import Mesh, topology
from molpeel.mesh.measures import vertex_areas


@dataclass(frozen=True)
class Samples:
    """Points of the surface, each a blend of three vertices."""

    corners: Ints  # (p, 3)
    weights: Floats  # (p, 3)
    owner: Ints  # (p,) the corner whose atom the point belongs to

    def of(self, colouring: Colouring) -> Floats:
        """(p,) the colouring's values there."""
        own = colouring.values[self.owner]
        if not colouring.smooth:
            return own
        if colouring.palette.names:  # Categories do not blend: the one with most weight wins.
            kinds = colouring.values[self.corners]
            votes = np.einsum("ijk,ik->ij", kinds[:, :, None] == kinds[:, None], self.weights)
            return np.asarray(kinds[np.arange(len(kinds)), votes.argmax(axis=1)])
        blend = np.einsum("ij,ij->i", colouring.values[self.corners], self.weights)
        return np.where(np.isnan(blend), own, blend)


class Atlas:
    """Look-up between the unit sphere and the surface that is mapped onto it."""

    def __init__(self, mesh: Mesh, points: Floats, atoms: Atoms | None) -> None:
        self._mesh, self._points, self._atoms = mesh, np.ascontiguousarray(points), atoms
        self._count = 0 if atoms is None else len(atoms.residue_first_atom)
        #: (v,) each vertex's residue index; -1 on caps, and where there are no atoms.
        self.residue: Ints = (
            np.full(len(points), -1)
            if atoms is None
            else np.append(atoms.residue_index, -1)[mesh.atom]
        )

    @property
    def mesh(self) -> Mesh:
        return self._mesh

    @property
    def points(self) -> Floats:
        """(v, 3) the unit vector of each vertex."""
        return self._points

    @property
    def atoms(self) -> Atoms | None:
        return self._atoms

    def values_at(self, directions: Floats, colouring: Colouring) -> tuple[Floats, Ints]:
        """The values and the atoms under (..., 3) unit vectors; NaN and -1 where those are NaN."""
        known = np.isfinite(directions[..., 0])
        samples = self.sample(directions[known])
        values, atom = np.full(known.shape, np.nan), np.full(known.shape, -1, np.int32)
        values[known], atom[known] = samples.of(colouring), self._mesh.atom[samples.owner]
        return values, atom

    def sample(self, directions: Floats) -> Samples:
        """The surface under (p, 3) unit vectors. It is quickest when each is near the last."""
        triangles = self._mesh.triangles
        wanted = np.ascontiguousarray(directions)
        found, weights = kernel.locate(self._points, triangles, self._adjacent, wanted)
        corners = np.take(triangles, found, axis=0)
        chosen = weights.argmax(axis=1)
        atom = self._mesh.atom[triangles]
        mixed = ((atom != atom[:, :1]).any(axis=1) & (atom >= 0).all(axis=1))[found]
        if self._atoms is not None:
            xyz = np.einsum("ijk,ij->ik", self._mesh.vertices[corners[mixed]], weights[mixed])
            chosen[mixed] = self._gap(xyz[:, None], atom[found[mixed]]).argmin(axis=1)
        return Samples(corners, weights, corners[np.arange(len(corners)), chosen])

    @cached_property
    def residue_areas(self) -> Floats:
        """(residues,) the mapped area of each, in Å²."""
        areas = np.bincount(self.residue + 1, vertex_areas(self._mesh), self._count + 1)
        return areas[1:].astype(np.float64)

    @cached_property
    def label_vertices(self) -> Ints:
        """(residues,) the vertex deepest inside each one's region on the globe; -1 if buried."""
        from scipy.spatial import KDTree

        depth = np.zeros(len(self._points))
        rim = self._mesh.triangles[self._adjacent == np.arange(len(self._adjacent))[:, None]]
        if len(limits := np.vstack([self.borders[:, 0], self._points[rim]])):
            depth = KDTree(limits).query(self._points)[0]
        order = np.lexsort((-depth, self.residue))
        residues, first = np.unique(self.residue[order], return_index=True)
        vertex = np.full(self._count + 1, -1)
        vertex[residues] = order[first]
        return vertex[:-1]

    @property
    def heartlands(self) -> Ints:
        """The name that `label_vertices` was released under."""
        return self.label_vertices

    @cached_property
    def borders(self) -> Floats:
        """(s, 2, 3) the ends of short arcs between residues, as unit vectors."""
        return self.borders_between(self.residue)

    def borders_around(self, rows: Ints) -> Floats:
        """The same around the residues of these atoms, taken together."""
        assert self._atoms is not None
        is_inside = np.isin(self.residue, self._atoms.residue_index[rows])
        return self.borders_between(is_inside.astype(np.intp))

    def borders_between(self, region: Ints) -> Floats:
        """The same between any regions, given as a number for each vertex."""
        triangles = self._mesh.triangles
        crossed = region[triangles] != region[triangles[:, [1, 2, 0]]]
        triangles, crossed = triangles[crossed.any(axis=1)], crossed[crossed.any(axis=1)]
        if not len(triangles):
            return np.empty((0, 2, 3))
        marks = self._meeting(triangles, triangles[:, [1, 2, 0]])
        three = crossed.all(axis=1)
        junctions = unit(marks[three].sum(axis=1)).repeat(3, axis=0)
        spokes = np.stack([marks[three].reshape(-1, 3), junctions], axis=1)
        return np.concatenate([marks[~three][crossed[~three]].reshape(-1, 2, 3), spokes])

    def _meeting(self, start: Ints, end: Ints) -> Floats:
        """Where each edge is equally far from the atoms of its ends; on a cap, its middle."""
        first, second = self._mesh.atom[start], self._mesh.atom[end]
        lead, lag = (
            np.maximum(self._gap(xyz, other) - self._gap(xyz, own), 1e-9)
            for xyz, own, other in (
                (self._mesh.vertices[start], first, second),
                (self._mesh.vertices[end], second, first),
            )
        )
        along = np.where((first < 0) | (second < 0), 0.5, lead / (lead + lag))[..., None]
        return unit((1 - along) * self._points[start] + along * self._points[end])

    def _gap(self, xyz: Floats, atom: Ints) -> Floats:
        assert self._atoms is not None
        distance = np.linalg.norm(xyz - self._atoms.xyz[atom], axis=-1)
        return np.asarray(distance - self._atoms.radii[atom])

    @cached_property
    def _adjacent(self) -> Ints:
        """(t, 3) the triangle across each side."""
        return topology.triangles_across(self._mesh.triangles)
