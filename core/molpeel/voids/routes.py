"""The cheapest ways through a network to the outside, and which of them are distinct."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from molpeel.arrays import Bools, Floats, Ints
from molpeel.voids.balls import as_balls, nearest
from molpeel.voids.network import Network
from molpeel.voids.tunnel import STEP, Tunnel, clearances
from molpeel.voids.widest import entry_node

_APART = 2.5  # Å from the wall of every earlier tunnel to some point of a distinct one
_BURIED = 2.5  # Å from the outside to where it branches off, so a groove at a mouth is no tunnel
_MOST_WINDING = 2.0  # times the distance between its ends, and 5 Å, for any but the widest way


class Routes:
    """The ways from `start` for a ball of radius `least`, to where one of `shell` comes from afar.

    A way costs the integral of 1 / radius² along it (Chovancová and others, 2012).
    """

    def __init__(self, network: Network, start: Floats, least: float, shell: float) -> None:
        self._network, self._start, self._shell = network, start, shell
        self._entry = entry_node(network, start)
        self._outside = outside = network.reached(network.is_far, shell)
        edges = np.flatnonzero((network.widths >= least) & ~outside[network.edges].all(axis=1))
        ends, necks = network.edges[edges], network.necks[edges, None]
        halves = np.linalg.norm(network.centres[ends] - necks[..., :3], axis=2)
        costs = (halves / np.maximum(network.radii[ends] * necks[..., 3], 1e-6)).sum(axis=1) + 1e-9
        tails, heads = np.vstack([ends, ends[:, ::-1]]).T
        inner = ~outside[tails]

        def matrix(values: Floats | Ints) -> csr_matrix:
            shape = (len(network.nodes),) * 2
            return csr_matrix((np.tile(values, 2)[inner], (tails[inner], heads[inner])), shape)

        self._edge_between = matrix(edges)
        totals, self._before = dijkstra(
            matrix(costs), indices=self._entry, return_predecessors=True
        )
        self._reached: Bools = np.isfinite(totals)
        exits = np.flatnonzero(outside & self._reached)
        self._exits: Ints = exits[np.argsort(totals[exits], kind="stable")]

    def cheapest(self) -> Tunnel:
        return self._tunnel(int(self._exits[0]))

    def distinct_from(self, earlier: list[Tunnel]) -> Iterator[Tunnel]:
        """Cheapest first, the ways that part from the `earlier` ones and from each other."""
        if not len(self._exits) or self._outside[self._entry]:
            return
        is_buried, places = self._buried(), self._places()
        gaps = np.full(len(places), np.inf)  # to the tunnels so far
        gaps[self._entry] = -np.inf

        def note(tunnel: Tunnel) -> None:
            away = self._reached & (gaps >= 0)
            own, _ = nearest(places[away], as_balls(tunnel.points, tunnel.radii))
            gaps[away] = np.minimum(gaps[away], own)

        for tunnel in earlier:
            note(tunnel)
        for exit_node in self._direct_exits().tolist():
            fork, farthest = exit_node, 0.0
            while gaps[fork] >= 0:
                fork, farthest = self._before[fork], max(farthest, gaps[fork])
            if farthest > _APART and is_buried[fork]:
                note(tunnel := self._tunnel(exit_node))
                yield tunnel

    def _places(self) -> Floats:
        """Each node's centre. An exit's may be far off, so it is drawn back to its mouth."""
        places, exits = self._network.centres.copy(), self._exits
        edges = np.asarray(self._edge_between[self._before[exits], exits]).ravel()
        necks = self._network.necks[edges, :3]
        places[exits] = necks + _at_most(places[exits] - necks, self._shell)
        return places

    def _direct_exits(self) -> Ints:
        """Those that are not reached by wandering from one small void to the next."""
        centres, last = self._network.centres, np.maximum(self._before[self._exits], 0)
        lengths, here = np.zeros(len(last)), last.copy()
        while (moving := self._before[here] >= 0).any():
            before = self._before[here[moving]]
            lengths[moving] += np.linalg.norm(centres[here[moving]] - centres[before], axis=1)
            here[moving] = before
        spans = np.linalg.norm(centres[last] - self._start, axis=1)
        return np.asarray(self._exits[lengths <= _MOST_WINDING * spans + 5])

    def _buried(self) -> Bools:
        network, outside = self._network, self._outside
        at_rim = network.edges[outside[network.edges].sum(axis=1) == 1]
        rim = network.nodes[np.unique(at_rim[outside[at_rim]])]
        depths = np.full(len(outside), -np.inf)
        depths[self._reached], _ = nearest(network.centres[self._reached], rim)
        return np.asarray(depths >= min(_BURIED, depths[self._entry] - 1))

    def _tunnel(self, exit_node: int) -> Tunnel:
        network, nodes = self._network, [exit_node]
        while (before := self._before[nodes[0]]) >= 0:
            nodes.insert(0, int(before))
        corners = np.empty((2 * len(nodes), 3))
        corners[0], corners[1::2] = self._start, network.centres[nodes]
        if len(nodes) > 1:
            edges = np.asarray(self._edge_between[nodes[:-1], nodes[1:]]).ravel()
            corners[2::2] = network.necks[edges, :3]
        # The last node may lie far off, and the way ends where it first gets as wide as the shell.
        corners[-1] = corners[-2] + _at_most(corners[-1] - corners[-2], 4 * self._shell)
        points = _sampled(corners)
        radii = clearances(network.atoms, points)
        end = np.flatnonzero(radii < self._shell).max(initial=0) + 2
        points, radii = self._straight_from_start(points[:end], radii[:end])
        steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
        return Tunnel(points, radii, np.append(0, np.cumsum(steps)), network.atoms)

    def _straight_from_start(self, points: Floats, radii: Floats) -> tuple[Floats, Floats]:
        """Without the detour to the entry node, where a straight line is no narrower."""
        for last in np.flatnonzero(np.linalg.norm(points - points[0], axis=1) < radii)[::-4]:
            line = _sampled(points[[0, last]])
            own = clearances(self._network.atoms, line)
            if own.min() >= radii[: last + 1].min():
                return np.vstack([line, points[last + 1 :]]), np.append(own, radii[last + 1 :])
        return points, radii


def _at_most(vectors: Floats, length: float) -> Floats:
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(vectors * length / np.maximum(lengths, length))


def _sampled(corners: Floats) -> Floats:
    """The corners of a line, with points between them so that no step is over STEP."""
    sides = np.diff(corners, axis=0)
    counts = np.ceil(np.linalg.norm(sides, axis=1) / STEP - 1e-4).astype(np.int64)
    side = np.repeat(np.arange(len(sides)), counts)
    share = (np.arange(len(side)) - (np.cumsum(counts) - counts)[side] + 1) / counts[side]
    return np.vstack([corners[0], corners[side] + share[:, None] * sides[side]])
