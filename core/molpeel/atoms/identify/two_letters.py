"""CA is carbon or calcium, NA nitrogen or sodium, HG hydrogen or mercury. Bonds tell which."""

from functools import lru_cache

import numpy as np

from molpeel.arrays import Bools, Ints, Texts
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.close_pairs import close_pairs
from molpeel.atoms.distinct import Distinct
from molpeel.atoms.elements import element_from_labels, name_letters, named_ion, symbol
from molpeel.atoms.identify.neighbours import Neighbours
from molpeel.atoms.residues import STANDARD

# Å. Each of these elements has a shorter bond, and no metal or halogen with its initial has.
_SHORT_BOND = {"H": 1.45, "C": 1.6, "N": 1.6, "O": 1.66, "P": 1.68, "S": 1.86}
_SHORT_BOND_TO_HYDROGEN = 1.2
_SHORT_BOND_TO_OXYGEN = ("Cl", "Cr", "Sb")  # as in perchlorate
_PILED = 0.5  # Å; nearer than this is a copy, not a neighbour
_UNBONDED = 1.9  # Å
_HALOGEN_TO_CARBON = (1.66, 2.1)  # Å
_HALOGENS = ("Cl", "Br")
_PLAIN_IONS = (
    "NA",
    "CL",
    "BR",
    "FE",
    "CU",
    "NI",
    "CO",
    "CS",
)  # as names of lone atoms
_ALPHA_STEP = (3.6, 4.0)  # Å from one Cα to the next


def settled_by_neighbours(
    atoms: Atoms, element: Texts, kinds: Distinct, neighbours: Neighbours
) -> Texts:
    """(n,) the elements, with those that might have one letter or two settled."""
    other = kinds.each(_other_reading)
    if not (doubtful := (other != "") & (element != "")).any():
        return element
    settled = element.copy()
    as_heavy = doubtful & (np.char.str_len(other) == 1)
    first, second, distance = neighbours.within_residue(doubtful, _UNBONDED)
    longest = np.array([_SHORT_BOND.get(letter, 0) for letter in other[first].tolist()])
    longest = np.where(element[second] == "H", _SHORT_BOND_TO_HYDROGEN, longest)
    oxoanion = np.isin(element[first], _SHORT_BOND_TO_OXYGEN) & (element[second] == "O")
    bonded = first[as_heavy[first] & (distance > _PILED) & (distance < longest) & ~oxoanion]
    settled[bonded] = other[bonded]

    maybe_ion = doubtful & ~as_heavy
    maybe_ion[first] = False
    if len(rows := np.flatnonzero(maybe_ion)):
        ions = np.setdiff1d(rows, close_pairs(atoms.xyz, _UNBONDED, rows)[0])
        settled[ions] = other[ions]

    halogen = _halogens(doubtful & np.isin(other, _HALOGENS), element, neighbours)
    settled[halogen] = other[halogen]

    alpha = atoms.name == "CA"
    rows = np.flatnonzero(alpha[1:] & alpha[:-1]) + 1
    steps = neighbours.steps(rows)
    rows = rows[(steps > _ALPHA_STEP[0]) & (steps < _ALPHA_STEP[1])]
    trace = np.append(rows, rows - 1)
    settled[trace[doubtful[trace]]] = "C"
    return settled


def _halogens(asked: Bools, element: Texts, neighbours: Neighbours) -> Ints:
    """The asked rows whose only bond is to a carbon, and too long for carbon or boron."""
    shortest, longest = _HALOGEN_TO_CARBON
    if not asked.any():
        return np.flatnonzero(asked)
    first, second, distance = neighbours.within_residue(asked, longest)
    alone = np.bincount(first, minlength=len(asked))[first] == 1
    return np.asarray(first[alone & (element[second] == "C") & (distance > shortest)])


@lru_cache(maxsize=1 << 14)
def _other_reading(residue: str, name: str, stated: str, wide: bool, alone: bool) -> str:
    """The element that the name could also stand for, if its neighbours say so."""
    element = element_from_labels(residue, name, stated, wide, alone)
    letters = name_letters(name)
    if residue in STANDARD or named_ion(residue, name, alone) or element in ("", "Se", "Si"):
        return ""
    if len(element) == 2:
        # It may come from the name, or from a force field's type, as Ca does from ca.
        return element[0] if letters.startswith(element[0]) and element[0] in _SHORT_BOND else ""
    if stated and letters.startswith(element):  # Some programs keep only a symbol's first letter.
        is_plain = symbol(letters[:2]) in _HALOGENS or (alone and letters in _PLAIN_IONS)
        return symbol(letters[:2]) if is_plain else ""
    might_be_ion = len(letters) == 2 and not stated and element != "H"
    return symbol(letters) if might_be_ion or (alone and letters == "HG" and not stated) else ""
