"""Closing pockets with balls, so that the exact surface can measure them as cavities."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.surfaces.cavity import Cavity
from molpeel.surfaces.exact import surface
from molpeel.voids.balls import as_balls, nearest
from molpeel.voids.hollows import PROBE, Hollows
from molpeel.voids.network import Network, components

_MARGIN = 1e-3  # Å by which a cover overlaps the rim of its opening


@dataclass(frozen=True)
class Sealed:
    """One region, closed. The cavities' atoms are those of the hollows, and then the covers."""

    cavities: list[Cavity]  # largest first; covers can cut crumbs off a region
    mouth_of: dict[int, int]  # for the row of each cover, a number that names its opening
    balls: Floats  # (atoms + covers, 4)

    def mouths(self, covers: Ints, areas: Floats) -> list[Floats]:
        """The balls of each opening among the covers that a cavity touches, largest area first."""
        openings = np.array([self.mouth_of.get(row, -1) for row in covers.tolist()], np.int64)
        members = [openings == opening for opening in np.unique(openings[openings >= 0])]
        members.sort(key=lambda own: -round(areas[own].sum(), 2))
        return [self.balls[covers[own]] for own in members]


def sealed(hollows: Hollows, regions: Ints) -> dict[int, Sealed]:
    """By number, the regions that hold a water once they are closed.

    Region -1 is the fringe. Lower numbers are regions that are closed too, but not measured.
    """
    network, count = hollows.network, len(hollows.atoms)
    of_node = np.full(len(network.nodes), -1)
    of_node[hollows.in_network] = regions
    covers, edges = _covers(network, of_node)
    balls = np.vstack([as_balls(hollows.atoms.xyz, hollows.atoms.radii), covers])
    cavities = surface(Atoms(balls[:, :3], balls[:, 3]), PROBE).cavities

    # No cover lies between a free probe and a node whose ball of free centres holds it.
    free = as_balls(hollows.centres, network.free_radii(hollows.nodes[:, 3], hollows.corners))
    places = np.reshape([cavity.probe_centre for cavity in cavities], (-1, 3))
    gaps, nodes = nearest(places, free)
    found = defaultdict(list)
    for cavity, gap, node in zip(cavities, gaps, nodes, strict=True):
        if gap < _MARGIN and regions[node] >= 0:
            found[int(regions[node])].append(cavity)
    mouths = _mouths(network, of_node, edges, first_row=count)
    return {region: Sealed(own, mouths[region], balls) for region, own in found.items()}


def _covers(network: Network, regions: Ints) -> tuple[Floats, Ints]:
    """The lid's balls, and a plug in each neck that leads out of a region; and their edges."""
    lid, lid_edges = network.lid
    lid, lid_edges = lid[lid_edges >= 0], lid_edges[lid_edges >= 0]
    sides = regions[network.edges]
    is_inner = ~network.is_open[network.edges].any(axis=1)
    plug_edges = np.flatnonzero((sides[:, 0] != sides[:, 1]) & is_inner)
    # Any ball along an edge shuts it. Between two regions that is its neck; towards a fringe it is
    # the fringe's node, which takes the least from the region.
    plugs, (plug, end) = network.necks[plug_edges], np.nonzero(sides[plug_edges] == -1)
    plugs[plug] = network.nodes[network.edges[plug_edges[plug], end]]
    covers, edges = np.vstack([lid, plugs]), np.append(lid_edges, plug_edges)
    corners = network.corners[network.edges[edges]].reshape(-1, 8)
    shutting = network.free_radii(covers[:, 3], corners) - PROBE + _MARGIN
    # A plug is as small as will shut its neck. The lid's balls grow only over very large atoms.
    least = np.append(lid[:, 3], np.full(len(plug_edges), _MARGIN))
    return as_balls(covers[:, :3], np.maximum(shutting, least)), edges


def _mouths(
    network: Network, regions: Ints, edges: Ints, first_row: int
) -> dict[int, dict[int, int]]:
    """For each region and cover, its opening: the covers that rest on two atoms in common."""
    sides = regions[network.edges[edges]]
    cover, side = np.nonzero(sides >= 0)
    region = sides[cover, side]
    one, other = np.moveaxis(network.corners[network.edges[edges[cover]]], 1, 0)
    triangles = np.sort(one[(one[:, :, None] == other[:, None]).any(axis=2)].reshape(-1, 3))
    keys = np.column_stack([region.repeat(3), triangles[:, [0, 1, 0, 2, 1, 2]].reshape(-1, 2)])
    order = np.lexsort(keys.T)
    same = (keys[order[1:]] == keys[order[:-1]]).all(axis=1)
    openings = components(len(cover), np.column_stack([order[1:], order[:-1]])[same] // 3)
    found: dict[int, dict[int, int]] = defaultdict(dict)
    for own, row, opening in np.column_stack([region, first_row + cover, openings]).tolist():
        found[own][row] = opening
    return found
