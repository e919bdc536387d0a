"""Kinds of residue, and which residues are water or belong to a polymer."""

import numpy as np

from molpeel.arrays import Bools, Ints, Texts
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.distinct import each_distinct


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _by_alias(aliases: dict[str, str]) -> dict[str, str]:
    return {alias: standard for standard, names in aliases.items() for alias in names.split()}


AMINO_ACIDS = _names(
    "ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL"
)
NUCLEOTIDES = _names("A C G U I T N DA DC DG DT DU DI DN")

# What force fields call other protonation states, and Amber the residues at a chain's ends.
STANDARD_NAME = _by_alias(
    {
        "HIS": "HID HIE HIP HSD HSE HSP HISA HISB HISD HISE HISH HISP HIS1 HIS2",
        "CYS": "CYX CYM CYSH CYSD CYS1 CYS2",
        "ASP": "ASH ASPH ASPP",
        "GLU": "GLH GLUH GLUP",
        "LYS": "LYN LYSH LYSN",
        "ARG": "ARGN",
        "ASN": "ASN1",
        "DA": "DADE",
        "DC": "DCYT",
        "DG": "DGUA",
        "DT": "DTHY",
    }
)
STANDARD_NAME |= {
    end + name: STANDARD_NAME.get(name, name)
    for name in (*AMINO_ACIDS, *STANDARD_NAME)
    for end in "NC"
    if len(name) == 3
}
# The Protein Data Bank gives these names to ligands, so they count only with a backbone.
_ALSO_LIGANDS = _by_alias(
    {"LYS": "LSN LYP LYD", "ARG": "ARN AR0", "TYR": "TYM TYD", "HIS": "HSC", "PRO": "CPR"}
    | {"ASP": "AS4", "GLU": "GL4", "GLN": "QLN", "CYS": "CYD CYN CYZ"}
    | {"A": "ADE RA", "C": "CYT RC", "G": "GUA RG", "U": "URA RU", "DT": "THY"}
)
_ALSO_LIGANDS |= {f"{r}{base}{end}": base for base in "ACGU" for r in ("", "R") for end in "35N"}
_ALSO_LIGANDS |= {f"D{base}{end}": f"D{base}" for base in "ACGT" for end in "35N"}

POLYMER = AMINO_ACIDS | NUCLEOTIDES | set(STANDARD_NAME) | _names("MSE SEC PYL ASX GLX UNK")
STANDARD = POLYMER - {"UNK"}  # Many programs call a ligand UNK.
WATER = _names(
    "HOH DOD WAT H2O D2O OH2 SOL SOLV TIP TIP2 TIP3 TIP4 TIP5 TP3 TP4 TP5 TP3M T3P T4P T4E T5P "
    "HO4 HO5 SPC SPCE SPE OPC OPC3 FB3 FB4 PL3 SWM4 SWM6"
)
SUGAR_CARBON = ("C1'", "C1*")
CHAIN_TAILS = ("C", "O3'", "O3*")
CHAIN_HEADS = ("N", "P")
LONGEST_BOND = 1.9  # Å

_WATER_OXYGENS = ("OW", "OW1", "OH2")
_OXIDES = _names("O O2 OH OX OXO OXY HYD PER PEO H3O D3O UNK UNL UNX DUM PSD") | {""}
_TERMINAL_OXYGENS = _by_alias({"O": "OT1 OC1 O1 OCT1", "OXT": "OT2 OC2 O2 OCT2 OT"})
_OLD_ATOM_NAMES = {"O1P": "OP1", "O2P": "OP2", "O3P": "OP3", "C5M": "C7"}


def residue_runs(atoms: Atoms) -> Ints:
    """(n,) residues counted along the rows. Unlike their numbers, these never come round again."""
    starts = np.zeros(len(atoms), bool)
    for key in (atoms.chain, atoms.residue_name, atoms.residue_number, atoms.insertion_code):
        starts[1:] |= key[1:] != key[:-1]
    return np.cumsum(starts, dtype=np.intp)


def first_rows(runs: Ints) -> Ints:
    """(runs,) where each run starts."""
    return np.flatnonzero(np.diff(runs, prepend=-1))


def standard_residue_names(atoms: Atoms) -> Texts:
    """(residues,) the names, with those of force fields as the Protein Data Bank has them."""
    names = atoms.residue_name[atoms.residue_first_atom]
    standard = each_distinct(lambda name: STANDARD_NAME.get(name, name), names).astype(str)
    if _ALSO_LIGANDS.keys().isdisjoint(names.tolist()):
        return standard
    other = each_distinct(lambda name: _ALSO_LIGANDS.get(name, ""), names)
    amino, sugar = (
        atoms.sum_by_residue(np.isin(atoms.name, n)) > 0 for n in (["CA"], SUGAR_CARBON)
    )
    fits = np.where(np.isin(other, list(AMINO_ACIDS)), amino, sugar & (other != ""))
    return np.where(fits, other, standard)


def standard_atom_name(residue: str, name: str) -> str:
    """What the Protein Data Bank calls an atom of a residue that has its standard name."""
    if residue in NUCLEOTIDES:
        return _OLD_ATOM_NAMES.get(name, name).replace("*", "'")
    if (residue, name) == ("ILE", "CD"):
        return "CD1"
    return _TERMINAL_OXYGENS.get(name, name) if residue in STANDARD else name


def is_water(atoms: Atoms, runs: Ints | None = None) -> Bools:
    """(n,) true for residues of one oxygen to two hydrogens, under any name, with any extra sites.

    Without hydrogens, water is known by its name or its oxygen's, or as one of several lone
    oxygens. A residue that has carbon is never water.
    """
    if not len(atoms):
        return np.zeros(0, bool)
    runs = residue_runs(atoms) if runs is None else runs
    first = first_rows(runs)
    carbonless = np.bincount(runs, atoms.element == "C") == 0
    if not carbonless.any():
        return np.zeros(len(atoms), bool)
    rows = np.flatnonzero(carbonless[runs])
    element = atoms.element[rows]
    oxygens, hydrogens, known = (
        np.bincount(runs[rows], mask, len(first))[carbonless]
        for mask in (element == "O", element == "H", element != "")
    )
    first = first[carbonless]
    names = atoms.residue_name[first]
    water = each_distinct(WATER.__contains__, names)
    if not water.all():
        plain = ~each_distinct(STANDARD.__contains__, names) & (oxygens > 0)
        water |= plain & (hydrogens == 2 * oxygens) & (known == 3 * oxygens)
        bare = plain & (known == oxygens) & ~each_distinct(_OXIDES.__contains__, names)
        water |= bare & np.isin(atoms.name[first], _WATER_OXYGENS)
        lone = bare & (oxygens == 1)
        for name in set(names[lone].tolist()):
            alike = lone & (names == name)
            namesakes = (atoms.residue_name[first_rows(runs)] == name).sum()
            if namesakes > 1 and alike.sum() == namesakes:
                water |= alike
    carbonless[carbonless] = water
    return np.asarray(carbonless[runs])


def is_marker(atoms: Atoms) -> Bools:
    """PyMOL's pseudoatoms, which carry labels, and the DUM atoms that mark a membrane's planes."""
    marker = atoms.residue_name == "PSD"
    marker[marker] = atoms.name[marker].astype("U2") == "PS"
    return np.asarray(marker | (atoms.residue_name == "DUM"))


def in_polymer(atoms: Atoms, hetero: Bools | bool = False) -> Bools:
    """(n,) true for standard residues, and for others that are bonded into a backbone.

    So selenomethionine and end caps count, but a free amino acid marked `hetero` does not.
    """
    residue = atoms.residue_index
    standard = np.isin(standard_residue_names(atoms), list(POLYMER))
    polymer = np.zeros(len(standard), bool)
    polymer[residue[standard[residue] & np.logical_not(hetero)]] = True
    organic = np.isin(atoms.element, ["C", "N", "O", "P"]) & ~is_water(atoms)
    for names, step in ((CHAIN_TAILS, -1), (CHAIN_HEADS, 1)):
        links = np.isin(atoms.name, names)
        # One spare row, never filled, stands for the residues before the first and after the last.
        link_of = np.full((len(polymer) + 1, 3), np.nan)
        link_of[residue[links]] = atoms.xyz[links]
        distance = np.linalg.norm(atoms.xyz - link_of[residue + step], axis=1)
        polymer[residue[organic & (distance < LONGEST_BOND)]] = True
    return np.asarray(polymer[residue])
