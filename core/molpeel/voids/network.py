"""The paths that a probe can take between atoms: the edges of their power diagram."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.errors import InputError
from molpeel.kernels import pockets as kernel
from molpeel.voids.balls import as_balls

LID_RADIUS = 8.0  # Å; space that holds a ball this large is open solvent

_WIDEST_SPAN = 1e5  # Å; beyond it, rounding could outweigh the nudges that break ties


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes where a ball touches four atoms, joined by straight edges along three.

    Whether a ball of radius `probe` can pass is exact. For other balls the widths are close.
    """

    atoms: Atoms
    probe: float
    nodes: Floats  # (n, 4) balls that overlap no atom
    corners: Ints  # (n, 4) the atoms of each node; -1 for a point far outside
    edges: Ints  # (e, 2) nodes
    necks: Floats  # (e, 4) the ball at the narrowest place on each edge
    _stops: Floats  # (s, 3) where a ball of LID_RADIUS comes to rest on three atoms
    _stop_places: Ints  # (s, 2) the node that it comes from, and its edge or -1

    @staticmethod
    def of(atoms: Atoms, probe: float, least: float) -> Network:
        """The network for `probe`, without the nodes and edges that are narrower than `least`."""
        if not atoms.radii.any():
            raise InputError("no atom has a radius; give atoms with radii above 0")
        if (span := np.ptp(atoms.xyz, axis=0).max() + atoms.radii.max() + probe) > _WIDEST_SPAN:
            raise InputError(
                f"the atoms and the probe span {span:g} Å, and the limit is {_WIDEST_SPAN:g}; "
                "check that they are in Å"
            )
        arrays = kernel.network(atoms.xyz, atoms.radii, probe, least, LID_RADIUS)
        return Network(atoms, probe, *arrays)

    @property
    def centres(self) -> Floats:
        return self.nodes[:, :3]

    @property
    def radii(self) -> Floats:
        return self.nodes[:, 3]

    @property
    def widths(self) -> Floats:
        """(e,) the radius of the largest ball that can pass along each edge."""
        return self.necks[:, 3]

    @property
    def is_far(self) -> Bools:
        """(n,) the nodes far outside the molecule."""
        return np.asarray((self.corners < 0).any(axis=1))

    def reached(self, seeds: Bools, radius: float) -> Bools:
        """(n,) the nodes to which a ball of that radius can go from the seeds."""
        groups = components(len(self.nodes), self.edges[self.widths >= radius])
        return np.isin(groups, groups[seeds])

    @cached_property
    def is_open(self) -> Bools:
        """(n,) where the lid's ball can go from outside, or from a chamber of twice its radius."""
        return self.reached(self.radii >= 2 * LID_RADIUS, LID_RADIUS)

    @cached_property
    def lid(self) -> tuple[Floats, Ints]:
        """The balls at the rim of the open solvent, and the edge that each stops on, or -1."""
        node, edge = self._stop_places.T
        return as_balls(self._stops[self.is_open[node]], LID_RADIUS), edge[self.is_open[node]]

    def free_radii(self, widths: Floats, corners: Ints) -> Floats:
        """The radius of the ball of free probe centres about places of that width.

        Such a ball holds every free centre in the triangle or tetrahedron of the place's atoms.
        """
        largest = self.atoms.radii[corners].max(axis=1, initial=0)
        squared = (widths - self.probe) * (widths + self.probe + 2 * largest)
        return np.asarray(np.sqrt(np.maximum(squared, 0)))


def components(count: int, edges: Ints) -> Ints:
    """(count,) the least node that each is joined to. It spares pockets the import of SciPy."""
    pairs = np.ascontiguousarray(edges, np.int32)
    return kernel.basins(np.zeros(count), pairs, np.zeros(len(pairs)), 0.0)
