"""What the names of atoms and residues say about their chemistry."""

import numpy as np

from molpeel.arrays import Bools, Floats, Texts
from molpeel.atoms.atoms import Atoms, residue_label
from molpeel.atoms.residues import NUCLEOTIDES, standard_residue_names

# Kyte and Doolittle, J. Mol. Biol. 157, 105 (1982).
_HYDROPATHY = {
    "ILE": 4.5, "VAL": 4.2, "LEU": 3.8, "PHE": 2.8, "CYS": 2.5, "MET": 1.9, "ALA": 1.8,
    "GLY": -0.4, "THR": -0.7, "SER": -0.8, "TRP": -0.9, "TYR": -1.3, "PRO": -1.6, "HIS": -3.2,
    "GLU": -3.5, "GLN": -3.5, "ASP": -3.5, "ASN": -3.5, "LYS": -3.9, "ARG": -4.5,
}  # fmt: skip
_LETTERS = dict(zip(_HYDROPATHY, "IVLFCMAGTSWYPHEQDNKR", strict=True))

# Common modified residues.
_VARIANTS = {
    "MET": "MSE FME",
    "CYS": "SEC CSO CME",
    "LYS": "MLY M3L",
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
    "nucleotide": " ".join(NUCLEOTIDES),
}
RESIDUE_CLASSES = (*_CLASSES, "other")

# Each group's charge at pH 7, shared among the atoms named.
_CHARGED_GROUPS = (
    ("ASP", "OD1 OD2", -1),
    ("GLU", "OE1 OE2", -1),
    ("LYS LYSH MLY M3L", "NZ", 1),
    ("ARG", "NE NH1 NH2", 1),
    ("HIP HSP", "ND1 NE2", 1),
    ("CYM", "SG", -1),
)
_IONS = {"LI": 1, "NA": 1, "K": 1, "CL": -1, "BR": -1, "IOD": -1, "FE": 3}
_IONS |= dict.fromkeys(("MG", "CA", "MN", "FE2", "CO", "NI", "CU", "ZN", "CD"), 2)

_LONGEST_BOND = 1.8  # Å, to oxygen or nitrogen


def hydrophobicity(atoms: Atoms) -> Floats:
    """(n,) the Kyte–Doolittle hydropathy of each atom's residue; NaN if it is no amino acid."""
    values = [_HYDROPATHY.get(name, np.nan) for name in parent_names(atoms)]
    return np.array(values, np.float64)[atoms.residue_index]


def residue_class(atoms: Atoms) -> Texts:
    """(n,) one of RESIDUE_CLASSES for each atom."""
    known = {name: kind for kind, names in _CLASSES.items() for name in names.split()}
    kinds = [known.get(name, "other") for name in parent_names(atoms)]
    return np.array(kinds, np.str_)[atoms.residue_index]


def has_partial_charge(atoms: Atoms) -> Bools:
    """(n,) whether each atom's residue has any. A column of zeros stands for none."""
    known = atoms.sum_by_residue(np.isfinite(atoms.charge))[atoms.residue_index] > 0
    return np.asarray(known & np.nan_to_num(atoms.charge).any())


def charges(atoms: Atoms) -> Floats:
    """(n,) in e: each residue's own partial charges if it has any, or else formal ones."""
    own, partial = np.nan_to_num(atoms.charge), has_partial_charge(atoms)
    return own if partial.all() else np.where(partial, own, formal_charges(atoms))


def with_united_charges(atoms: Atoms, leaving: Bools) -> Atoms:
    """The partial charges of hydrogens or sites that are `leaving`, moved to the nearest atoms."""
    if not leaving.any() or leaving.all():
        return atoms
    if not (moved := leaving & (np.nan_to_num(atoms.charge) != 0)).any():
        return atoms
    from scipy.spatial import KDTree

    heavy, charge = np.flatnonzero(~leaving), np.where(moved, 0, atoms.charge)
    np.add.at(
        charge, heavy[KDTree(atoms.xyz[heavy]).query(atoms.xyz[moved])[1]], atoms.charge[moved]
    )
    return atoms.replace(charge=charge)


def formal_charges(atoms: Atoms) -> Floats:
    """(n,) in e, at pH 7: side chains, chain ends, the acid groups of ligands, and ions."""
    residue = atoms.residue_index
    amino = np.isfinite(hydrophobicity(atoms))
    charge = _acid_charges(atoms, amino)
    for residues, names, total in _CHARGED_GROUPS:
        group = np.isin(atoms.residue_name, residues.split()) & np.isin(atoms.name, names.split())
        charge[group] = total / atoms.sum_by_residue(group)[residue[group]]

    nitrogens = np.flatnonzero(amino & (atoms.name == "N"))
    for first in nitrogens[np.unique(atoms.chain[nitrogens], return_index=True)[1]]:
        before = atoms.xyz[residue == residue[first] - 1]  # perhaps a cap, such as acetyl
        charge[first] += (np.linalg.norm(before - atoms.xyz[first], axis=1) > _LONGEST_BOND).all()
    last = np.isin(residue, residue[amino & (atoms.name == "OXT")])
    charge[last & np.isin(atoms.name, ("O", "OXT"))] -= 0.5

    alone = np.flatnonzero(np.bincount(residue)[residue] == 1)
    charge[alone] += [_IONS.get(name, 0) for name in atoms.residue_name[alone].tolist()]
    return charge


def _acid_charges(atoms: Atoms, amino: Bools) -> Floats:
    """Phosphates, sulfates and ligands' carboxylates, found by oxygens that have a single bond."""
    from scipy.spatial import KDTree

    charge = np.zeros(len(atoms))
    oxygens = np.flatnonzero(atoms.element == "O")
    centres = np.flatnonzero(np.isin(atoms.element, ("C", "N", "P", "S")))
    if not len(oxygens) or not len(centres):
        return charge
    distance, nearest = KDTree(atoms.xyz[centres]).query(atoms.xyz[oxygens], 2)
    terminal = (distance[:, 0] < _LONGEST_BOND) & (distance[:, 1] > _LONGEST_BOND)
    oxygens, centre = oxygens[terminal], centres[nearest[terminal, 0]]
    element, count = atoms.element[centre], np.bincount(centre)[centre]
    double_bonds = np.select(
        [element == "P", element == "S", (element == "C") & ~amino[centre]], [1, 2, 1], count
    )
    charge[oxygens] = -np.maximum(count - double_bonds, 0) / count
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
        for short in {residue_label("", name, number, code), f"{number}{code}"}:
            for key in (short, f"{chain}:{short}"):
                found.setdefault(key, []).append(index)
    return found


def short_labels(atoms: Atoms, chains: bool = True) -> list[str]:
    """(residues,) names such as "K48", or with `chains` "A:K48" where there are several."""
    first, several = atoms.residue_first_atom, chains and len(np.unique(atoms.chain)) > 1
    columns = (atoms.chain[first], atoms.residue_number[first], atoms.insertion_code[first])
    return [
        residue_label(chain if several else "", _LETTERS.get(name, name), number, code)
        for name, chain, number, code in zip(parent_names(atoms), *columns, strict=True)
    ]


def parent_names(atoms: Atoms) -> list[str]:
    """(residues,) the residue names, with modified amino acids under their standard ones."""
    return [_PARENT.get(name, name) for name in standard_residue_names(atoms).tolist()]
