"""One tunnel, measured again in other frames of the same molecule."""

from __future__ import annotations

import numpy as np
from scipy.linalg import orthogonal_procrustes

from molpeel.arrays import Bools, Floats
from molpeel.atoms import Atoms
from molpeel.errors import InputError
from molpeel.voids.balls import as_balls, nearest
from molpeel.voids.network import Network
from molpeel.voids.pores import pore
from molpeel.voids.starts import Start
from molpeel.voids.tunnel import Tunnel, clearances
from molpeel.voids.widest import widest_way

_CORRIDOR = 2.0  # Å beyond its wall in the first frame, within which a tunnel may wander
_ANCHOR_GAP = 6.0  # Å from its wall to the atoms that carry it from frame to frame


class Follower:
    """Carries a tunnel along with the atoms around it, however the molecule tumbles."""

    def __init__(self, tunnel: Tunnel) -> None:
        self._tunnel, self._first = tunnel, tunnel._molecule
        gaps, _ = nearest(self._first.xyz, as_balls(tunnel.points, np.maximum(tunnel.radii, 0)))
        self._anchors = (gaps < _ANCHOR_GAP) & (self._first.radii > 0)

    def measure(self, frame: Atoms) -> dict[str, float | None]:
        """The bottleneck in this frame, in Å: 0 if it is shut, and None if a pore has come apart.

        For a tunnel, `widest` is that of the widest way out from its start, wherever that leads.
        """
        atoms = frame.replace(radii=self._first.radii)
        old, new = self._first.xyz[self._anchors], atoms.xyz[self._anchors]
        turn = orthogonal_procrustes(old - old.mean(axis=0), new - new.mean(axis=0))[0]
        line = (self._tunnel.points - old.mean(axis=0)) @ turn + new.mean(axis=0)
        start = line[np.abs(self._tunnel.distances).argmin()]
        network = Network.of(atoms, min(self._tunnel.bottleneck, 1.0), least=0.0)
        start = Start(atoms, start, is_rough=True).settled(network, 0.0).point
        if self._tunnel.axis is not None:
            try:
                return {"bottleneck": pore(atoms, start, self._tunnel.axis @ turn).bottleneck}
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
