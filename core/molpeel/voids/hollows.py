"""The space between the atoms and the lid, and its division into pockets."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.kernels import pockets as kernel
from molpeel.voids.balls import as_balls, fading_sums, nearest
from molpeel.voids.network import Network, components

PROBE = 1.4  # Å

_ROOM_REACH = 6.0  # Å
_FULL_DEPTH = 2.0  # Å under the lid, from which a node's volume counts in full
_LOWEST_PASS = 0.65  # of the lesser peak of room; a lower pass parts two pockets
_LOWEST_FRINGE = 0.3  # of a pocket's peak of room; places with less are cut off


class Hollows:
    """The nodes of the network that a water reaches and the lid's ball does not.

    Every array has one row for each of them, and `edges` names them by those rows.
    """

    def __init__(self, atoms: Atoms) -> None:
        self.atoms = atoms
        self.network = network = Network.of(atoms, PROBE, least=PROBE)
        inner = ~network.is_open
        self.in_network: Ints = np.flatnonzero(inner)
        self.nodes: Floats = network.nodes[inner]
        self.centres: Floats = np.ascontiguousarray(self.nodes[:, :3])
        self.corners: Ints = network.corners[inner]
        self.edges: Ints = (np.cumsum(inner) - 1)[network.edges[inner[network.edges].all(axis=1)]]

    def __len__(self) -> int:
        return len(self.nodes)

    @cached_property
    def volumes(self) -> Floats:
        """What each node stands for: the volume of its atoms' tetrahedron, less near the lid.

        Where a small move turns two tetrahedra into three, their nodes coincide and their sum
        stays. So sums that are weighted by these do not jump.
        """
        corners = self.atoms.xyz[self.corners]
        whole = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 6
        depth, _ = nearest(self.centres, self.network.lid[0])
        return np.asarray(whole * np.clip(depth / _FULL_DEPTH, 0, 1))

    @cached_property
    def room(self) -> Floats:
        """How much of the hollows lies around each node, in Å³."""
        return fading_sums(self.centres, self.centres, self.volumes, _ROOM_REACH)

    def divided(self) -> Ints:
        """Each node's pocket, named by one of its nodes; -1 on the fringes.

        A pocket is a basin about a peak of `room`. A closed cavity is never divided.
        """
        basins = self._basins()
        peaks = np.zeros(len(self))
        np.maximum.at(peaks, basins, self.room)
        in_core = self.room > _LOWEST_FRINGE * peaks[basins]
        # A plug in a ball that holds part of the core would take a bite out of it.
        to_core, _ = nearest(self.centres, as_balls(self.centres[in_core], 0.0))
        narrow = to_core > self.nodes[:, 3]
        # A narrow part stays if it is a blind end, as the deepest part of a site often is.
        pockets = np.where(self.joined_to(narrow & self._at_rim(basins), narrow), -1, basins)
        is_closed = ~self.network.reached(self.network.is_open, PROBE)[self.in_network]
        return np.where(is_closed, components(len(self), self.edges), pockets)

    def joined_to(self, seeds: Bools, among: Bools) -> Bools:
        """The seeds, and the nodes `among` others that a water reaches from them through those."""
        allowed = seeds | among
        groups = components(len(self), self.edges[allowed[self.edges].all(axis=1)])
        return np.isin(groups, groups[seeds])

    def _basins(self) -> Ints:
        """Each node joins its roomiest neighbour, and basins join across high passes."""
        # Near the lid many nodes have no room at all. Their widths settle those ties, and in a
        # symmetric shape the order of the atoms does, so that neither noise nor the frame can.
        room, radii = self.room.round(3), self.nodes[:, 3].round(4)
        falling = np.lexsort((*np.sort(self.corners, axis=1).T, radii, -room))
        higher, lower = np.sort(np.argsort(falling)[self.edges], axis=1).T
        order = np.lexsort((higher, lower))
        edges = np.ascontiguousarray(self.edges[order], np.int32)
        return kernel.basins(room, edges, room[falling[lower[order]]], _LOWEST_PASS)

    def _at_rim(self, basins: Ints) -> Bools:
        """The nodes with an edge to another basin or to the open solvent."""
        of_node = np.full(len(self.network.nodes), -1)
        of_node[self.in_network] = basins
        first, second = of_node[self.network.edges].T
        return np.isin(self.in_network, self.network.edges[first != second])
