"""Where a donor's hydrogens are, whether or not they are among the atoms."""

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms.atom_types import AtomTypes
from molpeel.atoms.covalent import NO_ATOM
from molpeel.atoms.valence import State

_BOND = 1.0  # Å
# The angle between a hydrogen and the direction away from the donor's other bonds.
_TILT_OF_ROTOR, _TILT_OF_FLAT_PAIR, _TILT_OF_TETRAHEDRAL_PAIR = np.radians([70.5, 60.0, 54.7])


def nearest_hydrogens(types: AtomTypes, donors: Ints, targets: Floats) -> Floats:
    """(k, 3) for each of the `donors`, the place of its hydrogen that is nearest its target.

    Hydrogens that are present stay where they are. The others go where the donor's bonds put
    them, and a group that can turn, such as a hydroxyl, turns towards the target.
    """
    xyz = types.atoms.xyz
    places = xyz[donors] + _BOND * _implied_directions(types, donors, targets)
    hydrogens = np.flatnonzero(np.isin(types.parent, donors))
    hydrogens = hydrogens[np.argsort(types.parent[hydrogens], kind="stable")]
    first, end = (np.searchsorted(types.parent[hydrogens], donors, s) for s in ("left", "right"))
    best = np.full(len(donors), np.inf)
    for step in range((end - first).max(initial=0)):
        place = xyz[hydrogens[np.minimum(first + step, len(hydrogens) - 1)]]
        distance = np.linalg.norm(place - targets, axis=1)
        nearer = (first + step < end) & (distance < best)
        places[nearer], best[nearer] = place[nearer], distance[nearer]
    return places


def bond_directions(types: AtomTypes, rows: Ints) -> Floats:
    """(k, 4, 3) unit vectors from these atoms to their bonded heavy atoms; zero past the last."""
    xyz, bonded = types.atoms.xyz, types.neighbours[rows]
    return np.where(bonded[..., None] == NO_ATOM, 0, unit_vectors(xyz[bonded] - xyz[rows, None]))


def unit_vectors(vectors: Floats) -> Floats:
    """Along the last axis. A zero vector stays zero."""
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12))


def _implied_directions(types: AtomTypes, donors: Ints, targets: Floats) -> Floats:
    arms, degree = bond_directions(types, donors), types.degree[donors]
    away = -unit_vectors(arms.sum(axis=1))
    towards = unit_vectors(targets - types.atoms.xyz[donors])
    planar = types.has(State.PLANAR)[donors]
    # An NH2 lies in the plane of the atom that it is on, if that atom has one.
    support = types.neighbours[donors, 0]
    flat_pair = planar & (degree == 1) & types.has(State.PLANAR)[support]
    flat_pair &= types.degree[support] > 1
    tetrahedral_pair = ~planar & (degree == 2)
    support_arms = bond_directions(types, support)
    in_plane = np.cross(np.cross(support_arms[:, 0], support_arms[:, 1]), away)
    side = np.select(
        [flat_pair[:, None], tetrahedral_pair[:, None]],
        [in_plane, np.cross(arms[:, 0], arms[:, 1])],
        np.cross(np.cross(away, towards), away),
    )
    side = unit_vectors(side) * np.where((side * towards).sum(axis=1) < 0, -1, 1)[:, None]
    tilt = np.select(
        [flat_pair, tetrahedral_pair, degree == 1],
        [_TILT_OF_FLAT_PAIR, _TILT_OF_TETRAHEDRAL_PAIR, _TILT_OF_ROTOR],
    )[:, None]
    return np.where(degree[:, None] == 0, towards, np.cos(tilt) * away + np.sin(tilt) * side)
