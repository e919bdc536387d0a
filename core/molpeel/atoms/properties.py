"""What the names of atoms and residues say about their chemistry."""

import numpy as np

from molpeel.arrays import Floats, Texts
from molpeel.atoms.atoms import Atoms

# Kyte and Doolittle, J. Mol. Biol. 157, 105 (1982).
_HYDROPATHY = {
    "ILE": 4.5, "VAL": 4.2, "LEU": 3.8, "PHE": 2.8, "CYS": 2.5, "MET": 1.9, "ALA": 1.8,
    "GLY": -0.4, "THR": -0.7, "SER": -0.8, "TRP": -0.9, "TYR": -1.3, "PRO": -1.6, "HIS": -3.2,
    "GLU": -3.5, "GLN": -3.5, "ASP": -3.5, "ASN": -3.5, "LYS": -3.9, "ARG": -4.5,
}  # fmt: skip

# Modified residues, and the force fields' names for protonation states.
_VARIANTS = {
    "MET": "MSE FME",
    "CYS": "CYX CYM SEC CSO CME",
    "HIS": "HID HIE HIP HSD HSE HSP",
    "ASP": "ASH",
    "GLU": "GLH",
    "LYS": "LYN MLY M3L",
    "PRO": "HYP",
    "SER": "SEP",
    "THR": "TPO",
    "TYR": "PTR",
}
_PARENT = {variant: parent for parent, names in _VARIANTS.items() for variant in names.split()}

_CLASSES = {
    "aliphatic": "ALA VAL LEU ILE MET PRO GLY CYS",
    "aromatic": "PHE TRP TYR",
    "polar": "SER THR ASN GLN HIS",
    "positive": "LYS ARG",
    "negative": "ASP GLU",
    "nucleotide": "A C G U T I DA DC DG DT DU DI",
}
RESIDUE_CLASSES = (*_CLASSES, "other")

# Each group's charge at pH 7, shared among the atoms named.
_CHARGED_GROUPS = (
    ("ASP", "OD1 OD2", -1),
    ("GLU", "OE1 OE2", -1),
    ("LYS MLY M3L", "NZ", 1),
    ("ARG", "NE NH1 NH2", 1),
    ("HIP HSP", "ND1 NE2", 1),
    ("CYM", "SG", -1),
    ("SEP TPO PTR", "O1P O2P O3P OP1 OP2 OP3", -2),
    (_CLASSES["nucleotide"], "OP1 OP2 O1P O2P", -1),
)
_IONS = {"LI": 1, "NA": 1, "K": 1, "CL": -1, "BR": -1, "IOD": -1, "FE": 3}
_IONS |= dict.fromkeys(("MG", "CA", "MN", "FE2", "CO", "NI", "CU", "ZN", "CD"), 2)


def hydrophobicity(atoms: Atoms) -> Floats:
    """(n,) the Kyte–Doolittle hydropathy of each atom's residue; NaN if it is no amino acid."""
    values = [_HYDROPATHY.get(name, np.nan) for name in _parent_names(atoms)]
    return np.array(values, np.float64)[atoms.residue_index]


def residue_class(atoms: Atoms) -> Texts:
    """(n,) one of RESIDUE_CLASSES for each atom."""
    known = {name: kind for kind, names in _CLASSES.items() for name in names.split()}
    kinds = [known.get(name, "other") for name in _parent_names(atoms)]
    return np.array(kinds, np.str_)[atoms.residue_index]


def has_partial_charges(atoms: Atoms) -> bool:
    """Hosts fill the column with zeros where a file had no charges, so zeros count as none."""
    return bool(np.nan_to_num(atoms.charge).any())


def charges(atoms: Atoms) -> Floats:
    """(n,) in e: the atoms' own partial charges if they have any, or else formal ones."""
    return np.nan_to_num(atoms.charge) if has_partial_charges(atoms) else formal_charges(atoms)


def formal_charges(atoms: Atoms) -> Floats:
    """(n,) in e, at pH 7: side chains, the ends of chains, phosphates and common ions."""
    residue = atoms.residue_index
    charge = np.zeros(len(atoms))
    for residues, names, total in _CHARGED_GROUPS:
        group = np.isin(atoms.residue_name, residues.split()) & np.isin(atoms.name, names.split())
        charge[group] = total / atoms.sum_by_residue(group)[residue[group]]

    amino = np.isfinite(hydrophobicity(atoms))
    nitrogens = np.flatnonzero(amino & (atoms.name == "N"))
    charge[nitrogens[np.unique(atoms.chain[nitrogens], return_index=True)[1]]] += 1
    last = np.isin(residue, residue[amino & (atoms.name == "OXT")])
    charge[last & np.isin(atoms.name, ("O", "OXT"))] -= 0.5

    alone = np.flatnonzero(np.bincount(residue)[residue] == 1)
    charge[alone] += [_IONS.get(name, 0) for name in atoms.residue_name[alone].tolist()]
    return charge


def sequence_place(atoms: Atoms) -> Floats:
    """(n,) from 0 at the first residue of a chain to 1 at its last; NaN outside the polymers."""
    first = atoms.residue_first_atom
    polymer = residue_class(atoms)[first] != "other"
    place = np.full(len(first), np.nan)
    for chain in np.unique(atoms.chain[first]):
        members = polymer & (atoms.chain[first] == chain)
        place[members] = np.linspace(0, 1, members.sum())
    return place[atoms.residue_index]


def residues_by_name(atoms: Atoms) -> dict[str, list[int]]:
    """The residue indices for each way to name them: "A:LYS48", "A:48", "LYS48" and "48"."""
    first = atoms.residue_first_atom
    columns = (atoms.chain, atoms.residue_name, atoms.residue_number, atoms.insertion_code)
    found: dict[str, list[int]] = {}
    for index, row in enumerate(zip(*(column[first].tolist() for column in columns), strict=True)):
        chain, name, number, code = row
        for short in {f"{name}{number}{code}", f"{number}{code}"}:
            for key in (short, f"{chain}:{short}"):
                found.setdefault(key, []).append(index)
    return found


def _parent_names(atoms: Atoms) -> list[str]:
    names = atoms.residue_name[atoms.residue_first_atom].tolist()
    return [_PARENT.get(name, name) for name in names]
