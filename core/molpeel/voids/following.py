"""One pocket or tunnel, measured again in other frames of the same molecule."""

from __future__ import annotations

import numpy as np

from molpeel.arrays import Bools, Floats
from molpeel.atoms import Atoms
from molpeel.errors import InputError
from molpeel.voids.balls import as_balls, nearest
from molpeel.voids.hollows import Hollows
from molpeel.voids.network import Network
from molpeel.voids.places import without
from molpeel.voids.pocket import Pocket
from molpeel.voids.pores import pore
from molpeel.voids.search import pocket_of
from molpeel.voids.starts import Start
from molpeel.voids.tunnel import Tunnel, clearances
from molpeel.voids.widest import widest_way

_CORRIDOR = 2.0  # Å beyond its wall in the first frame, within which a tunnel may wander
_GROWTH = 4.0  # Å by which a pocket may grow into what was solid in the first frame
_ANCHOR_GAP = 6.0  # Å from its wall to the atoms that carry it from frame to frame


class PocketFollower:
    """Carries a pocket's borders along with the atoms around it, however the molecule tumbles.

    Dividing each frame afresh would make the volume jump whenever two pockets merge.
    """

    def __init__(self, pocket: Pocket, left_out: Bools) -> None:
        self._first, self._left_out = without(pocket._molecule, left_out), left_out
        hollows, is_own = Hollows(self._first), pocket._regions == pocket._region
        self._anchors = _anchors(self._first, hollows.nodes[is_own])
        self._places = hollows.network.centres
        self._regions = np.full(len(self._places), -1)
        self._regions[hollows.in_network] = np.where(is_own, 0, -2 - pocket._regions)

    def measure(self, frame: Atoms) -> Pocket | None:
        """The space that lies nearer to the first frame's pocket than to its other spaces."""
        hollows = Hollows(without(frame, self._left_out))
        places = _carried(hollows.centres, frame.xyz[self._anchors], self._first.xyz[self._anchors])
        gaps, nodes = nearest(places, as_balls(self._places, 0.0))
        regions = np.where(gaps < _GROWTH, self._regions[nodes], -1)
        return pocket_of(frame, self._left_out, hollows, regions)


class TunnelFollower:
    """Carries a tunnel along with the atoms around it, however the molecule tumbles."""

    def __init__(self, tunnel: Tunnel) -> None:
        self._tunnel, self._first = tunnel, tunnel._molecule
        self._anchors = _anchors(self._first, as_balls(tunnel.points, np.maximum(tunnel.radii, 0)))

    def measure(self, frame: Atoms) -> dict[str, float | None]:
        """The bottleneck in this frame, in Å: 0 if it is shut, and None if a pore has come apart.

        For a tunnel, `widest` is that of the widest way out from its start, wherever that leads.
        """
        atoms = frame.replace(radii=self._first.radii)
        old, new = self._first.xyz[self._anchors], atoms.xyz[self._anchors]
        line = _carried(self._tunnel.points, old, new)
        start = line[np.abs(self._tunnel.distances).argmin()]
        network = Network.of(atoms, min(self._tunnel.bottleneck, 1.0), least=0.0)
        start = Start(atoms, start, is_rough=True).settled(network, 0.0).point
        if self._tunnel.axis is not None:
            tail, head = _carried(np.array([np.zeros(3), self._tunnel.axis]), old, new)
            try:
                return {"bottleneck": pore(atoms, start, head - tail).bottleneck}
            except InputError:
                return {"bottleneck": None}
        if (room := float(clearances(atoms, start))) < network.probe:
            network = Network.of(atoms, max(room, 0.0), least=0.0)
        return {
            "bottleneck": widest_way(
                network, start, lambda own: self._limits(own, line)
            ).bottleneck,
            "widest": widest_way(network, start).bottleneck,
        }

    def _limits(self, network: Network, line: Floats) -> tuple[Bools, Bools]:
        """The nodes whose balls reach the corridor about the line, and those at its far end."""
        radii = self._tunnel.radii
        to_end = np.linalg.norm(network.centres - line[-1], axis=1)
        at_end = to_end < np.maximum(radii[-1], network.radii)
        gaps, _ = nearest(network.centres, as_balls(line, radii + _CORRIDOR))
        return (gaps < 0) | at_end, at_end


def _anchors(atoms: Atoms, space: Floats) -> Bools:
    """(n,) the atoms around a space that is given as balls."""
    return np.asarray((nearest(atoms.xyz, space)[0] < _ANCHOR_GAP) & (atoms.radii > 0))


def _carried(points: Floats, old: Floats, new: Floats) -> Floats:
    """The points after the rigid motion that best takes `old` to `new`."""
    left, _, right = np.linalg.svd((old - old.mean(axis=0)).T @ (new - new.mean(axis=0)))
    left[:, -1] *= np.sign(np.linalg.det(left @ right))  # A flat ring would fit mirrored too.
    return np.asarray((points - old.mean(axis=0)) @ left @ right + new.mean(axis=0))
