"""Virtual sites: lone pairs, water's extra charges, dummy masses, Drude particles, pseudo-atoms."""

import re
from functools import lru_cache

import numpy as np

from molpeel.arrays import Bools, Floats, Texts
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.close_pairs import distances
from molpeel.atoms.distinct import Distinct, each_distinct
from molpeel.atoms.elements import name_letters, symbol
from molpeel.atoms.identify.neighbours import Neighbours
from molpeel.atoms.residues import STANDARD

_SITE_NAME = re.compile(r"(LP|EP)[A-Z]{0,2}|MW|DU|DUM|DUMM|VS|VRT|VIRT|MCH|MNH")
_NO_ATOM_OF_A_POLYMER = tuple("ELMQVX")  # initials: GROMACS's MCB1, NMR's QB
_AMBIGUOUS = ("ASX", "GLX")  # whose XD1 or XE1 is nitrogen or oxygen
_METALS = ("Mg", "Ca", "Mn", "Fe", "Co", "Ni", "Cu", "Zn")  # that are modelled with dummy sites
_ORGANIC = ("C", "N", "O", "P", "S")

_ATOM, _SITE, _SITE_IF_CLOSE, _SITE_IF_INSIDE, _DRUDE_IF_CLOSE = range(5)
_SHORTEST_BOND = 0.92  # Å, but for a hydrogen's
_SHORTEST_BOND_TO_HYDROGEN = 0.5
_SHORTEST_BOND_TO_A_METAL = 1.4
_LIGHTEST_ATOM = 0.9  # Da
_MOST_SITES_IN_WATER = 8


def virtual_sites(
    atoms: Atoms, element: Texts, kinds: Distinct, neighbours: Neighbours, mass: Floats
) -> Bools:
    """(n,) true for the particles that are no atoms. `element` is as the names suggest."""
    verdict = kinds.each(_by_name)
    site = verdict == _SITE
    site |= neighbours.has_one(verdict == _SITE_IF_CLOSE, _SHORTEST_BOND_TO_A_METAL)
    if (asked := verdict == _SITE_IF_INSIDE).any():
        inside, around, _ = neighbours.within_residue(asked, _SHORTEST_BOND)
        site[inside[verdict[around] == _ATOM]] = True
    site |= neighbours.has_one(verdict == _DRUDE_IF_CLOSE, _SHORTEST_BOND_TO_HYDROGEN)
    site |= _inside_an_oxygen(atoms, element, neighbours)
    site |= _around_a_metal(atoms, element, neighbours)
    massless = mass < _LIGHTEST_ATOM
    if massless.any() and not massless.all():  # or else the masses are unset, or in another unit
        # GROMACS takes the mass from real hydrogens, and from the atoms that dummy masses carry.
        dummy_masses = np.bincount(neighbours.runs, site & ~massless)[neighbours.runs] > 0
        standard = each_distinct(STANDARD.__contains__, atoms.residue_name)
        real = (element == "H") | (np.isin(element, _ORGANIC) & (standard | dummy_masses))
        site |= massless & ~real
    return np.asarray(site)


@lru_cache(maxsize=1 << 14)
def _by_name(residue: str, name: str, stated: str, _wide: bool, alone: bool) -> int:
    letters, stated = name_letters(name), symbol(stated)
    if residue in STANDARD and not alone and letters.startswith(_NO_ATOM_OF_A_POLYMER):
        return _ATOM if residue in _AMBIGUOUS and letters.startswith("X") else _SITE
    if residue == "DUM" or (stated in _ORGANIC and not letters.startswith("M")):
        return _ATOM
    if _SITE_NAME.fullmatch(letters) or (letters == "M" and not stated and not alone):
        return _SITE
    if letters.startswith("M") and not alone:
        return _SITE_IF_CLOSE
    if letters.startswith(_NO_ATOM_OF_A_POLYMER) and not alone:
        return _SITE_IF_INSIDE
    return _DRUDE_IF_CLOSE if letters.startswith("D") and len(letters) > 1 else _ATOM


def _around_a_metal(atoms: Atoms, element: Texts, neighbours: Neighbours) -> Bools:
    """Dummy models spread an ion's charge over sites, whose names read as deuterium's."""
    site = np.zeros(len(atoms), bool)
    if (metal := np.isin(element, _METALS)).any():
        _, near, _ = neighbours.within_residue(metal, _SHORTEST_BOND_TO_A_METAL)
        site[near] = atoms.name[near].astype("U1") == "D"
    return site


def _inside_an_oxygen(atoms: Atoms, element: Texts, neighbours: Neighbours) -> Bools:
    """The extra sites of a water model lie nearer to its oxygen than any atom could."""
    runs, site = neighbours.runs, np.zeros(len(atoms), bool)
    size = np.bincount(runs)
    possible = (size > 3) & (size <= _MOST_SITES_IN_WATER)
    rows = np.flatnonzero((possible & (np.bincount(runs, element == "H") >= 2))[runs])
    if not len(rows):
        return site
    oxygens = rows[element[rows] == "O"][::-1]
    oxygen = np.full(len(size), -1)
    oxygen[runs[oxygens]] = oxygens  # the first of each residue
    own = oxygen[runs[rows]]
    shortest = np.where(element[rows] == "H", _SHORTEST_BOND_TO_HYDROGEN, _SHORTEST_BOND)
    near = (own >= 0) & (distances(atoms.xyz, rows, own) < shortest)
    rows, own = rows[near], own[near]
    site[rows] = (atoms.name[rows] != atoms.name[own]) & (
        neighbours.conformer[rows] == neighbours.conformer[own]
    )
    return site
