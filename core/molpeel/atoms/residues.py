"""Kinds of residue, and which residues belong to a polymer."""

import numpy as np

from molpeel.arrays import Bools
from molpeel.atoms.atoms import Atoms


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


AMINO_ACIDS = _names(
    "ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL"
)
# What force fields call other protonation states.
STANDARD_NAME = {
    alias: standard
    for standard, aliases in {
        "HIS": "HID HIE HIP HSD HSE HSP HISD HISE HISH",
        "CYS": "CYX CYM",
        "ASP": "ASH ASPH",
        "GLU": "GLH GLUH",
        "LYS": "LYN LYSH",
    }.items()
    for alias in aliases.split()
}
NUCLEOTIDES = _names("A C G U I T N DA DC DG DT DU DI DN")
POLYMER = AMINO_ACIDS | NUCLEOTIDES | set(STANDARD_NAME) | _names("MSE SEC PYL ASX GLX UNK")
WATER = _names("HOH DOD WAT H2O SOL TIP TIP3 TIP4 TIP5 TP3 T3P T4P SPC SPCE")

LONGEST_BOND = 1.9  # Å
_CHAIN_TAILS = ("C", "O3'", "O3*")
_CHAIN_HEADS = ("N", "P")


def is_water(atoms: Atoms) -> Bools:
    return np.isin(atoms.residue_name, list(WATER))


def is_marker(atoms: Atoms) -> Bools:
    """PyMOL's pseudoatoms, which carry labels, and the DUM atoms that mark a membrane's planes."""
    pseudoatom = (atoms.residue_name == "PSD") & (atoms.name.astype("U2") == "PS")
    return np.asarray(pseudoatom | (atoms.residue_name == "DUM"))


def in_polymer(atoms: Atoms, hetero: Bools | bool = False) -> Bools:
    """(n,) true for standard residues, and for others that are bonded into a backbone.

    So selenomethionine and end caps count, but a free amino acid marked `hetero` does not.
    """
    residue = atoms.residue_index
    polymer = np.zeros(len(atoms.residue_first_atom), bool)
    polymer[residue[np.isin(atoms.residue_name, list(POLYMER)) & np.logical_not(hetero)]] = True
    organic = np.isin(atoms.element, ["C", "N", "O", "P"]) & ~is_water(atoms)
    for names, step in ((_CHAIN_TAILS, -1), (_CHAIN_HEADS, 1)):
        links = np.isin(atoms.name, names)
        # One spare row, never filled, stands for the residues before the first and after the last.
        link_of = np.full((len(polymer) + 1, 3), np.nan)
        link_of[residue[links]] = atoms.xyz[links]
        distance = np.linalg.norm(atoms.xyz - link_of[residue + step], axis=1)
        polymer[residue[organic & (distance < LONGEST_BOND)]] = True
    return np.asarray(polymer[residue])
