"""Where a search for tunnels starts, from what the user gave."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.errors import InputError, listed
from molpeel.voids.network import Network
from molpeel.voids.places import guests_among, mask_of, place_of, residue_names, without
from molpeel.voids.pocket import Pocket
from molpeel.voids.tunnel import clearances

_REACH = 3.0  # Å that a start may move in the free space, to where there is more room


@dataclass(frozen=True)
class Start:
    atoms: Atoms  # with no radius where they are left out
    point: Floats  # (3,)
    is_rough: bool  # the middle of something, not a point that the user chose
    notes: tuple[str, ...] = ()

    def settled(self, network: Network, probe: float) -> Start:
        """With room for the probe. The user's own point stays where it has that."""
        room = float(clearances(self.atoms, self.point))
        nodes = network.nodes[network.radii >= probe]
        distances = np.linalg.norm(nodes[:, :3] - self.point, axis=1)
        roomier = nodes[(distances <= _REACH) & (nodes[:, 3] > room)]
        if self.is_rough and len(roomier):
            point = roomier[roomier[:, 3].argmax(), :3]
        else:
            point = self.point if room >= probe else _nearest_free(self.point, nodes, probe)
        if room >= probe:
            return replace(self, point=point)
        moved = np.linalg.norm(point - self.point)
        cause = "was inside an atom" if room < 0 else f"had room for only {room:.2f} Å"
        note = (
            f"The start {cause}, and moved {moved:.1f} Å "
            f"to the nearest free place, {written(point)}."
        )
        return replace(self, point=point, notes=(*self.notes, note))


def _nearest_free(point: Floats, nodes: Floats, probe: float) -> Floats:
    """Of two spaces about as near, the wider is meant. The place is clear of its wall."""
    distances = np.linalg.norm(nodes[:, :3] - point, axis=1)
    to_free = distances - (nodes[:, 3] - probe)
    chosen = (to_free - np.minimum(nodes[:, 3], _REACH) / 3).argmin()
    moved = min(distances[chosen], max(to_free[chosen], 0) + _REACH / 2)
    return np.asarray(point + (nodes[chosen, :3] - point) * moved / max(distances[chosen], 1e-9))


def start_of(atoms: Atoms, given: Any, keep: Any = None) -> Start:
    """A ligand that is the start, or lies in the pocket that is, is left out unless it is kept."""
    if isinstance(given, Pocket):
        point, is_rough = given.centre, True
        guests = np.isin(atoms.residue_labels, given.ligands)[atoms.residue_index]
    elif given is None:
        raise InputError("there is no start; give a point, a selection or a pocket")
    else:
        place = place_of("start", atoms, given)
        point, is_rough = (
            place.points.mean(axis=0),
            bool(len(place.points) > 1 or place.chosen.any()),
        )
        guests = guests_among(atoms, place.chosen)
    guests &= ~mask_of(atoms, keep)
    names = residue_names(atoms, guests)
    note = f"Left out, as the start lies there: {listed(names)}. Give keep for a cofactor."
    notes = (note,) if names else ()
    return Start(without(atoms, guests), point, is_rough, notes)


def written(point: Floats) -> str:
    return "({:.2f}, {:.2f}, {:.2f})".format(*point)
