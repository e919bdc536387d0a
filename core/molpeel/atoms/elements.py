"""Chemical elements, and how to tell one from an atom's name."""

import re

from molpeel.atoms.residues import POLYMER, WATER

_ROWS = (
    "H He",
    "Li Be B C N O F Ne",
    "Na Mg Al Si P S Cl Ar",
    "K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr",
    "Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe",
    "Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu",
    "Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn",
    "Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr",
)
SYMBOLS = tuple(" ".join(_ROWS).split())  # by atomic number, from 1

_BY_TEXT = {symbol.upper(): symbol for symbol in SYMBOLS} | {"D": "H"}
_CHARMM_IONS = {"SOD": "Na", "POT": "K", "CLA": "Cl", "CAL": "Ca", "CES": "Cs", "LIT": "Li"}
_CHARMM_IONS |= {"BAR": "Ba", "RUB": "Rb"}
# Names such as CA, NA, HG and PB are nearly always carbon, nitrogen, hydrogen and phosphorus.
# These are nearly never.
_PLAINLY_TWO_LETTERS = {"BR", "CL", "CU", "FE", "NI", "SE", "SI"}
_ORGANIC = "BCDFHINOPS"


def symbol(text: str) -> str:
    """The symbol as chemists write it ("Se"; "H" for deuterium), or "" if `text` is none."""
    return _BY_TEXT.get(text.strip().upper(), "")


def element_from_name(name: str, residue_name: str, two_letters: bool = False) -> str:
    """The likeliest element of a named atom, or "" if there is no telling.

    `two_letters` says that the name's place in a PDB file marks a two-letter symbol.
    """
    letters, residue = _letters(name), residue_name.upper()
    if letters == _letters(residue) and (ion := _CHARMM_IONS.get(letters) or symbol(letters)):
        return ion
    if letters != "SE" and (residue in POLYMER or residue in WATER):
        return symbol(letters[:1])
    first, pair = letters[:1], letters[:2]
    if two_letters or pair in _PLAINLY_TWO_LETTERS or first not in _ORGANIC:
        return symbol(pair) or symbol(first)
    return symbol(first)


def _letters(name: str) -> str:
    found = re.search("[A-Z]+", name.upper())
    return found[0] if found else ""
