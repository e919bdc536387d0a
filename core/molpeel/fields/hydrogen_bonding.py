"""Where on a surface a partner could make a hydrogen bond."""

import numpy as np

from molpeel.arrays import Floats, Ints, unit
from molpeel.atoms.atom_types import AtomTypes
from molpeel.atoms.covalent import NO_ATOM
from molpeel.atoms.hydrogens import bond_directions, nearest_hydrogens

_WIDEST = np.radians(60)  # from the best direction; past this a point scores 0
_LONE_PAIR_TILT = np.radians(60)  # from the line of an acceptor's only bond


def hydrogen_bond_potential(types: AtomTypes, points: Floats, atom: Ints) -> Floats:
    """(p,) from 1, straight out along a donor's hydrogen, to −1, on an acceptor's lone pair.

    `atom` is each point's row; the result is NaN at -1, and where the element is unknown. An atom
    that can do both is a donor wherever its hydrogen can point.
    """
    known = (atom >= 0) & (types.atoms.element[atom] != "")
    heavy = np.where(types.parent[atom] == NO_ATOM, atom, types.parent[atom])
    outward = unit(points - types.atoms.xyz[heavy])
    potential = np.where(known, 0.0, np.nan)

    accepts = known & types.acceptor[heavy]
    away = unit(-bond_directions(types, heavy[accepts]).sum(axis=1))
    tilt = np.where(types.degree[heavy[accepts]] == 1, _LONE_PAIR_TILT, 0)
    off = np.where(away.any(axis=1), _angle(outward[accepts], away) - tilt, 0)
    potential[accepts] = -_score(off)

    gives = known & types.donor[heavy]
    bonds = nearest_hydrogens(types, heavy[gives], points[gives]) - types.atoms.xyz[heavy[gives]]
    score = _score(_angle(outward[gives], unit(bonds)))
    potential[gives] = np.where(score > 0, score, potential[gives])
    return potential


def _angle(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.arccos(np.clip((first * second).sum(axis=1), -1, 1)))


def _score(off: Floats) -> Floats:
    return np.asarray(np.maximum(1 - (off / _WIDEST) ** 2, 0))
