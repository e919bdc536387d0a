"""Chemical elements, and how to tell one from an atom's name."""

import re
from functools import lru_cache

from molpeel.atoms.residues import STANDARD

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
# What CHARMM and Amber call ions, where that is not the symbol.
_IONS = {"SOD": "Na", "POT": "K", "CLA": "Cl", "CAL": "Ca", "CES": "Cs", "LIT": "Li"}
_IONS |= {"BAR": "Ba", "RUB": "Rb", "CAD": "Cd", "IOD": "I", "IP": "Na", "IM": "Cl"}
_ANY_ION = ("ION", "IONS")
# Names such as CA, NA, HG and PB are nearly always carbon, nitrogen, hydrogen and phosphorus.
# These are nearly never.
_PLAINLY_TWO_LETTERS = {"BR", "CL", "CU", "FE", "NI", "SE", "SI"}
_ORGANIC = "BCDFHINOPS"
_UNKNOWN = ("UNK", "UNX")


def symbol(text: str) -> str:
    """The symbol as chemists write it ("Se"; "H" for deuterium), or "" if `text` is none."""
    return _BY_TEXT.get(text.strip().upper(), "")


@lru_cache(maxsize=1 << 14)
def element_from_labels(
    residue_name: str, name: str, stated: str = "", wide: bool = False, alone: bool = False
) -> str:
    """The likeliest element of a named atom, or "" if there is no telling.

    `stated` is what the source says. It stands unless a program plainly cut it from the name.
    `wide` says that the name's place in a PDB file marks a two-letter symbol, and `alone` that
    the atom is a whole residue.
    """
    letters, residue, stated = name_letters(name), residue_name.upper(), symbol(stated)
    first, pair = letters[:1], letters[:2]
    cut_from_name = letters.startswith(stated.upper())
    if letters in _UNKNOWN or residue == "UNX" or (residue, pair) == ("PSD", "PS"):
        return "" if cut_from_name else stated
    if cut_from_name and (ion := named_ion(residue, name, alone)) and (alone or not stated):
        return ion
    if residue in ("MSE", "SEC") and letters == "SE" and cut_from_name:
        return "Se"
    if residue in STANDARD and letters != "SE":
        misread = cut_from_name and len(stated) == 2 and first in "CHNOPS"
        return stated if stated and not misread else symbol(first)
    if stated:
        return stated
    if wide or pair in _PLAINLY_TWO_LETTERS or first not in _ORGANIC:
        return symbol(pair) or symbol(first)
    return symbol(first)


def named_ion(residue_name: str, name: str, alone: bool) -> str:
    """The element, if the residue's name says that the atom is an ion, as NA in SOD does."""
    letters, residue = name_letters(name), name_letters(residue_name)
    ion = "Ca" if name == residue_name == "C0" else _IONS.get(letters) or symbol(letters)
    alike = alone and ion == (_IONS.get(residue) or symbol(residue))
    return ion if residue in (letters, *_ANY_ION) or alike else ""


def name_letters(name: str) -> str:
    """The first letters of a name, in capitals: HG of 1HG2."""
    found = re.search("[A-Z]+", name.upper())
    return found[0] if found else ""
