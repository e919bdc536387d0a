"""Where a search for tunnels starts, from what the user gave."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.errors import InputError
from molpeel.voids.network import Network
from molpeel.voids.places import guests_among, listed, mask_of, place_of, residue_names, without
from molpeel.voids.pocket import Pocket
from molpeel.voids.tunnel import clearances

_ROUGH = 3.0  # Å within which the middle of a selection or a pocket may move to more room
_BEYOND_NEAREST = 1.0  # Å past the nearest free node within which a wider one is preferred


@dataclass(frozen=True)
class Start:
    atoms: Atoms  # with no radius where they are left out
    point: Floats  # (3,)
    is_rough: bool  # the middle of something, not a point that the user chose
    notes: tuple[str, ...] = ()

    def settled(self, network: Network, probe: float) -> Start:
        """At a node nearby, unless it is the user's own point and has room for the probe."""
        room = float(clearances(self.atoms, self.point))
        if room >= probe and not self.is_rough:
            return self
        nodes = network.nodes[network.radii >= probe]
        distances = np.linalg.norm(nodes[:, :3] - self.point, axis=1)
        if self.is_rough and room >= probe:
            near = distances <= _ROUGH
            if not (near & (nodes[:, 3] > room)).any():
                return self
        else:
            near = distances <= max(
                distances.min() + _BEYOND_NEAREST, _ROUGH if self.is_rough else 0
            )
        chosen = np.flatnonzero(near)[nodes[near, 3].argmax()]
        point = nodes[chosen, :3]
        if room >= probe:
            return replace(self, point=point)
        cause = "was inside an atom" if room < 0 else f"had room for only {room:.2f} Å"
        note = (
            f"The start {cause}, and moved {distances[chosen]:.1f} Å "
            f"to the nearest free place, {written(point)}."
        )
        return replace(self, point=point, notes=(*self.notes, note))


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
    notes = (f"Left out, as the start lies there: {listed(names)}.",) if names else ()
    return Start(without(atoms, guests), point, is_rough, notes)


def written(point: Floats) -> str:
    return "({:.2f}, {:.2f}, {:.2f})".format(*point)
