"""Which nodes of the hollows make up the site that a ligand or some residues stand for."""

import numpy as np

from molpeel.arrays import Bools, Floats
from molpeel.voids.balls import as_balls, nearest
from molpeel.voids.hollows import Hollows

_ATOM_RADIUS = 1.7  # Å, for a ligand that is given by its points
_LEAST_HELD = 0.1  # of a ligand's atoms, for a pocket to be part of its site
_LEAST_LINED = 1 / 3  # of a pocket's wall, for it to be part of the residues' site


def site_around(hollows: Hollows, points: Floats) -> Bools:
    """The pockets that hold a ligand at those points, and all the space that it touches."""
    pockets = hollows.divided()
    gaps, nodes = nearest(points, hollows.nodes)
    held, counts = np.unique(pockets[nodes[gaps < 0]], return_counts=True)
    held = held[(held >= 0) & (counts >= _LEAST_HELD * len(points))]
    gaps, _ = nearest(hollows.centres, as_balls(points, _ATOM_RADIUS))
    return np.asarray(np.isin(pockets, held) | (gaps < hollows.nodes[:, 3]))


def site_lined_by(hollows: Hollows, lining: Bools) -> Bools:
    """The pocket that those atoms line most, others that they line well, and what lies between."""
    pockets, share = hollows.divided(), lining[hollows.corners].mean(axis=1)
    volumes = np.where(pockets >= 0, hollows.volumes, 0)
    lined = np.bincount(np.maximum(pockets, 0), volumes * share, minlength=1)
    whole = np.bincount(np.maximum(pockets, 0), volumes, minlength=1)
    if not lined.any():
        return np.zeros(len(hollows), bool)
    between = share > 0.5
    best = pockets == lined.argmax()
    others = np.isin(pockets, np.flatnonzero(lined > _LEAST_LINED * whole))
    return hollows.joined_to(best, among=others | between)
