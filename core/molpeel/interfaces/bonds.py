"""Hydrogen bonds, salt bridges, disulfides and clashes between units."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms.atom_types import LONGEST_TO_METAL, AtomTypes
from molpeel.atoms.covalent import NO_ATOM, is_metal
from molpeel.atoms.hydrogens import bond_directions, nearest_hydrogens, unit_vectors
from molpeel.atoms.properties import parent_names
from molpeel.atoms.radii import BONDI
from molpeel.interfaces.units import Units

CLOSE = 5.5  # Å; no measure looks further
LONGEST_HYDROGEN_BOND = 3.5  # Å, from donor to acceptor
_SHORTEST_HYDROGEN_BOND = 2.2  # Å
_LEAST_ANGLE_AT_HYDROGEN = 110.0  # degrees
_LEAST_ANGLE_AT_ACCEPTOR = 90.0  # degrees
_LONGEST_SALT_BRIDGE = 4.0  # Å
_LONGEST_DISULFIDE = 2.5  # Å
_CLASH = 0.4  # Å of overlap, and as much again between a donor and an acceptor
_CLASH_RADII = BONDI | {"H": 1.0}
_BASIC_NITROGENS = {"LYS": ("NZ",), "ARG": ("NE", "NH1", "NH2"), "HIS": ("ND1", "NE2")}


@dataclass(frozen=True)
class Bonds:
    """Pairs of atoms in different units. The earlier unit comes first in each pair.

    Attributes
    ----------
    units : (n, 2) array of int
        The two units' numbers.
    atoms : (n, 2) array of int
        Rows of the interface's atoms. In a hydrogen bond, these are the donor and the acceptor,
        in either order.
    distance : (n,) array of float
        Between the two atoms' centres, in Å.
    """

    units: Ints
    atoms: Ints
    distance: Floats

    def __len__(self) -> int:
        return len(self.distance)

    def __getitem__(self, chosen: Bools | Ints) -> Bonds:
        return Bonds(self.units[chosen], self.atoms[chosen], self.distance[chosen])


def close_pairs(units: Units) -> Bonds:
    """All the pairs of members of different units that are within CLOSE, in order of their rows."""
    from scipy.spatial import KDTree

    near = np.flatnonzero(units.gaps(units.xyz, units.unit, CLOSE) < CLOSE)
    tree = KDTree(units.xyz[near], balanced_tree=False)
    pairs = near[tree.query_pairs(CLOSE, output_type="ndarray")]
    pairs = pairs[units.unit[pairs[:, 0]] != units.unit[pairs[:, 1]]]
    pairs = pairs[np.lexsort(pairs.T[::-1])]
    distance = np.linalg.norm(units.xyz[pairs[:, 0]] - units.xyz[pairs[:, 1]], axis=1)
    return Bonds(units.unit[pairs], units.rows[pairs], distance)


def hydrogen_bonds(types: AtomTypes, close: Bonds) -> Bonds:
    near = close[close.distance <= LONGEST_HYDROGEN_BOND]
    return near[are_hydrogen_bonds(types, near.atoms)]


def are_hydrogen_bonds(types: AtomTypes, pairs: Ints) -> Bools:
    """Which of (k, 2) pairs of rows are a donor and an acceptor, either way, and well placed."""
    xyz = types.atoms.xyz
    both_ways = np.concatenate([pairs, pairs[:, ::-1]])
    length = np.linalg.norm(xyz[both_ways[:, 0]] - xyz[both_ways[:, 1]], axis=1)
    found = types.donor[both_ways[:, 0]] & types.acceptor[both_ways[:, 1]]
    found &= (length >= _SHORTEST_HYDROGEN_BOND) & (length <= LONGEST_HYDROGEN_BOND)
    donors, acceptors = both_ways[found].T
    donor, acceptor = xyz[donors], xyz[acceptors]
    hydrogen = nearest_hydrogens(types, donors, acceptor)
    at_hydrogen = (unit_vectors(donor - hydrogen) * unit_vectors(acceptor - hydrogen)).sum(axis=1)
    arms = bond_directions(types, acceptors)
    at_acceptor = (arms * unit_vectors(donor - acceptor)[:, None]).sum(axis=2).max(axis=1)
    found[found] = (at_hydrogen <= np.cos(np.radians(_LEAST_ANGLE_AT_HYDROGEN))) & (
        at_acceptor <= np.cos(np.radians(_LEAST_ANGLE_AT_ACCEPTOR))
    )
    return np.asarray(found.reshape(2, -1).any(axis=0))


def salt_bridges(types: AtomTypes, close: Bonds) -> Bonds:
    near = close[close.distance <= _LONGEST_SALT_BRIDGE]
    return near[_are_salt_bridges(types, near.atoms)]


def ion_pairs(types: AtomTypes, close: Bonds) -> Bonds:
    """Opposite charges as near as in a salt bridge but of other groups, and bonds to metals."""
    near = close[close.distance <= _LONGEST_SALT_BRIDGE]
    metal = is_metal(types.atoms)[near.atoms]
    to_metal = _either_way(metal, types.on_metal[near.atoms]) & (near.distance < LONGEST_TO_METAL)
    opposite = (types.charge[near.atoms].prod(axis=1) < 0) & ~metal.any(axis=1)
    return near[to_metal | (opposite & ~_are_salt_bridges(types, near.atoms))]


def disulfides(types: AtomTypes, close: Bonds) -> Bonds:
    near = close[close.distance <= _LONGEST_DISULFIDE]
    is_thiol = (types.atoms.element[near.atoms] == "S") & (types.atoms.name[near.atoms] != "SD")
    return near[is_thiol.all(axis=1)]


def clashes(types: AtomTypes, close: Bonds) -> Bonds:
    """Radii go by element, not by the atoms' own, so that every source gives the same answer."""
    near = close[close.distance < 2 * max(BONDI[element] for element in ("C", "S", "I"))]
    elements = types.atoms.element[near.atoms]
    radii = np.array([_CLASH_RADII.get(each, 0.0) for each in elements.ravel().tolist()])
    overlap = radii.reshape(-1, 2).sum(axis=1) - near.distance
    heavy = np.where(types.parent[near.atoms] == NO_ATOM, near.atoms, types.parent[near.atoms])
    may_bond = _either_way(types.donor[heavy], types.acceptor[near.atoms])
    # A hydrogen in a bond comes nearer still, so its donor is judged for it.
    is_exempt = may_bond & (elements == "H").any(axis=1)
    is_exempt |= is_metal(types.atoms)[near.atoms].any(axis=1) | (elements == "").any(axis=1)
    is_clash = (overlap >= np.where(may_bond, 2 * _CLASH, _CLASH)) & ~is_exempt
    is_clash[is_clash] = ~_within_three_bonds(types, heavy[is_clash])
    return near[is_clash]


def _are_salt_bridges(types: AtomTypes, pairs: Ints) -> Bools:
    atoms, rows = types.atoms, pairs.ravel()
    residues = np.array(parent_names(atoms), np.str_)[atoms.residue_index[rows]]
    named = zip(residues.tolist(), atoms.name[rows].tolist(), strict=True)
    basic = np.array([name in _BASIC_NITROGENS.get(residue, ()) for residue, name in named], bool)
    # Histidine counts whatever its hydrogens, as it does in PISA.
    basic &= (types.charge[rows] > 0) | (residues == "HIS")
    on_carbon = atoms.element[types.neighbours[rows, 0]] == "C"
    acidic = (atoms.element[rows] == "O") & (types.charge[rows] < 0) & on_carbon
    return _either_way(basic.reshape(-1, 2), acidic.reshape(-1, 2))


def _either_way(first: Bools, second: Bools) -> Bools:
    """For (k, 2) tests on pairs: whether one atom passes the first, and the other the second."""
    return np.asarray((first & second[:, ::-1]).any(axis=1))


def _within_three_bonds(types: AtomTypes, pairs: Ints) -> Bools:
    reached, found = pairs[:, :1], np.zeros(len(pairs), bool)
    for _ in range(3):
        further = np.where(reached[..., None] == NO_ATOM, NO_ATOM, types.neighbours[reached])
        reached = further.reshape(len(pairs), 4 * reached.shape[1])
        found |= (reached == pairs[:, 1:]).any(axis=1)
    return found
