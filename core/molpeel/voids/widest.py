"""The largest probe that can get from a point to the outside, exactly."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Bools, Floats
from molpeel.voids.network import Network, components
from molpeel.voids.tunnel import clearances

_TOLERANCE = 2e-4  # Å
_ROUNDS_BEFORE_BISECTION = 5

# The nodes that a way may use, and those at which it has got out.
Limits = Callable[[Network], tuple[Bools, Bools]]


@dataclass(frozen=True)
class Widest:
    network: Network  # for a probe of the bottleneck's radius
    entry: int  # the node to which the start is joined
    width: float  # of the widest way on from that node
    bottleneck: float  # that, or the gap at the start if it is less


def _unlimited(network: Network) -> tuple[Bools, Bools]:
    return np.ones(len(network.nodes), bool), network.is_far


def widest_way(network: Network, start: Floats, limits: Limits = _unlimited) -> Widest:
    """`start` must be free for the network's probe, and the network must hold all edges over 0.

    A network says exactly whether its own probe gets out, and nearly how large a probe does. So
    the network for that probe is asked next, until the two agree.
    """
    room = float(clearances(network.atoms, start))
    passes, sticks = 0.0, room
    rounds = 0
    while True:
        entry = entry_node(network, start)
        width = _width_from(network, entry, *limits(network))
        estimate = min(width, room)
        if estimate >= network.probe:
            passes = network.probe
        else:
            sticks = network.probe
        if min(abs(estimate - network.probe), sticks - passes) < _TOLERANCE:
            return Widest(network, entry, width, estimate)
        rounds += 1
        if rounds > _ROUNDS_BEFORE_BISECTION or not passes <= estimate <= sticks:
            estimate = (passes + sticks) / 2
        network = Network.of(network.atoms, estimate, least=0.0)


def entry_node(network: Network, start: Floats) -> int:
    """The node whose tetrahedron holds the start. The probe can go straight between them."""
    free = network.free_radii(network.radii, network.corners)
    return int((free**2 - ((network.centres - start) ** 2).sum(axis=1)).argmax())


def _width_from(network: Network, entry: int, allowed: Bools, goals: Bools) -> float:
    """The width of the widest way from a node to any goal; 0 if there is none."""
    if goals[entry]:
        return float(network.radii[entry])
    usable = np.flatnonzero(allowed[network.edges].all(axis=1))
    widest_first = usable[np.argsort(-network.widths[usable])]
    edges = network.edges[widest_first]

    def gets_out(last: int) -> bool:
        groups = components(len(network.nodes), edges[: last + 1])
        return bool((groups[goals] == groups[entry]).any())

    needed = bisect_left(range(len(edges)), True, key=gets_out)
    return float(network.widths[widest_first[needed]]) if needed < len(edges) else 0.0
