"""Coarse-grained beads, each of which stands for several atoms."""

import re
from functools import lru_cache

import numpy as np

from molpeel.arrays import Bools, Texts
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.distinct import Distinct, row_numbers
from molpeel.atoms.identify.neighbours import Neighbours
from molpeel.atoms.residues import STANDARD, first_rows

# The names of Martini, SIRAH, UNRES, Rosetta's centroids and one-bead models
_POLYMER_BEAD = re.compile(r"BB[1-3]?|BB[A-Za-z]|SC[1-6]?|BAS|SID|SI[1-4]|G[CNO]|CEN|B[0-9]?")
_OTHER_BEAD = re.compile(r"BB[1-3]?|SC[1-6]|NC3|PO4|GL[012]|AM[12]|ROH|CNO|[CD][1-6][AB]")
_WATER_BEADS = ("W", "WF", "WN", "SW", "TW", "PW", "BMW", "WT4", "WLS")

_ATOM, _BEAD, _BEAD_IF_UNBONDED, _WATER, _UNSTATED = range(5)
_LONGEST_BOND = 2.1  # Å, in an organic molecule
_FEWEST_UNNAMED = 4  # beads in a residue, for it to be known by its lack of bonds alone
_FEWEST_WATER = 10  # with no other beads; fewer residues named W are tungsten
_NOT_METALS = ("", "H", "B", "C", "N", "O", "F", "P", "S")


def coarse_beads(atoms: Atoms, element: Texts, kinds: Distinct, neighbours: Neighbours) -> Bools:
    """(n,) true in residues that have beads' names, or no elements and no bonds."""
    verdict, runs = kinds.each(_by_name), neighbours.runs
    if not verdict.any():
        return np.zeros(len(atoms), bool)
    size = np.bincount(runs)
    unstated = np.bincount(runs, (verdict == _UNSTATED) & np.isin(element, _NOT_METALS))
    suspect = np.bincount(runs, verdict == _BEAD_IF_UNBONDED) > 0
    suspect |= (size >= _FEWEST_UNNAMED) & (2 * unstated > size)
    # Most molecules show a bond between two rows in turn, which spares a search.
    rows = np.flatnonzero(suspect[runs])
    suspect[runs[rows[neighbours.steps(rows) < _LONGEST_BOND]]] = False
    suspect[runs[neighbours.has_one(suspect[runs], _LONGEST_BOND)]] = False
    if suspect.any():  # Two beads may come as near as atoms do, but not in most residues of a kind.
        kind = row_numbers(atoms.residue_name[first_rows(runs)], size)
        suspect |= (2 * np.bincount(kind, suspect) > np.bincount(kind))[kind]
    bead = (suspect | (np.bincount(runs, verdict == _BEAD) > 0))[runs]
    water = verdict == _WATER
    return np.asarray(bead | water if bead.any() or water.sum() >= _FEWEST_WATER else bead)


def is_water_bead(atoms: Atoms) -> Bools:
    """(n,) true in residues that have a coarse-grained model's name for water."""
    return np.isin(atoms.residue_name, _WATER_BEADS)


def bead_refusal(atoms: Atoms, bead: Bools, remedy: str) -> str:
    """The message that refuses those beads, by name."""
    names = list(dict.fromkeys(atoms.name[bead].tolist()))
    return (
        f"these are coarse-grained beads ({', '.join(names[:4])}), "
        f"which atoms' radii do not fit; {remedy}"
    )


@lru_cache(maxsize=1 << 14)
def _by_name(residue: str, name: str, stated: str, _wide: bool, _alone: bool) -> int:
    if residue in STANDARD:
        return _BEAD if _POLYMER_BEAD.fullmatch(name) else _ATOM
    if residue in _WATER_BEADS and name.startswith(("W", residue)):
        return _WATER
    if _OTHER_BEAD.fullmatch(name) and not (stated == "C" and name[1].isdigit()):
        return _BEAD_IF_UNBONDED
    return _ATOM if stated or residue in ("DUM", "PSD", "UNX") else _UNSTATED
