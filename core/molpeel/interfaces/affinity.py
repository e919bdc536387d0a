"""Residue contacts by class, and PRODIGY's estimate of the binding free energy from them.

Vangone and Bonvin, eLife 4, e07454 (2015). The classes, radii and weights are the model's own.
"""

import math
from collections import Counter

import numpy as np

from molpeel.arrays import Ints
from molpeel.atoms.properties import parent_names
from molpeel.atoms.valence import State
from molpeel.interfaces.bonds import Bonds
from molpeel.interfaces.residues import Residues
from molpeel.interfaces.units import Units
from molpeel.kernels import surface as kernel

CONTACT_CLASSES = (
    "charged_charged", "charged_polar", "charged_apolar", "polar_polar", "polar_apolar",
    "apolar_apolar", "other",
)  # fmt: skip

# Each amino acid's accessible area in Ala-X-Ala, in Å², as NACCESS has it.
_GREATEST_AREA = {
    "ALA": 107.95, "ARG": 238.76, "ASN": 143.94, "ASP": 140.39, "CYS": 134.28, "GLN": 178.50,
    "GLU": 172.25, "GLY": 80.10, "HIS": 182.88, "ILE": 175.12, "LEU": 178.63, "LYS": 200.81,
    "MET": 194.15, "PHE": 199.48, "PRO": 136.13, "SER": 116.50, "THR": 139.27, "TRP": 249.36,
    "TYR": 212.76, "VAL": 151.44,
}  # fmt: skip
_CLASS = dict.fromkeys(_GREATEST_AREA, "apolar")
_CLASS |= dict.fromkeys(("ASP", "GLU", "HIS", "LYS", "ARG"), "charged")
_CLASS |= dict.fromkeys(("ASN", "GLN", "SER", "THR"), "polar")
# On the surface, the model counts four of them otherwise.
_SURFACE_CLASS = _CLASS | dict.fromkeys(("CYS", "HIS", "TRP", "TYR"), "polar")
_ORDER = ("charged", "polar", "apolar")

_PER_CONTACT = {
    "charged_charged": -0.09459,
    "charged_apolar": -0.10007,
    "polar_polar": 0.19577,
    "polar_apolar": -0.22671,
}
_PER_SURFACE_PERCENT = {"apolar": 0.18681, "charged": 0.13810}
_CONSTANT = -15.9433  # kcal/mol
_PROBE, _ON_SURFACE = 1.4, 0.05  # Å; relative exposure


def residue_pairs(units: Units, residues: Residues, close: Bonds, within: float) -> Ints:
    """(k, 2) the pairs of residues that have heavy atoms `within` that many Å."""
    heavy = (units.atoms.element[close.atoms] != "H").all(axis=1)
    pairs = residues.of_atom[close.atoms[heavy & (close.distance <= within)]].astype(np.int64)
    keys = np.unique(pairs[:, 0] * len(residues) + pairs[:, 1])
    return np.column_stack(np.divmod(keys, len(residues)))


def contact_classes(units: Units, residues: Residues, pairs: Ints) -> dict[str, int]:
    """How many pairs of residues are in each class. "other" has a nucleotide or a ligand."""
    names = _standard_names(units, residues)
    counts = dict.fromkeys(CONTACT_CLASSES, 0)
    for a, b in pairs.tolist():
        if names[a] in _CLASS and names[b] in _CLASS:
            counts["_".join(sorted((_CLASS[names[a]], _CLASS[names[b]]), key=_ORDER.index))] += 1
        else:
            counts["other"] += 1
    return counts


def estimated_dg(units: Units, residues: Residues, counts: dict[str, int]) -> float:
    """In kcal/mol. It is NaN unless most contacts are between amino acids."""
    if 2 * counts["other"] >= sum(counts.values()):
        return math.nan
    surface = _surface_classes(units, residues)
    total = sum(surface.values())
    return (
        _CONSTANT
        + sum(weight * counts[name] for name, weight in _PER_CONTACT.items())
        + sum(weight * 100 * surface[name] / total for name, weight in _PER_SURFACE_PERCENT.items())
    )


def _surface_classes(units: Units, residues: Residues) -> Counter[str]:
    """How many amino acids of each class are on the surface of the complex."""
    atoms, names = units.atoms, _standard_names(units, residues)
    greatest = np.array([_GREATEST_AREA.get(name, np.nan) for name in names])
    rows = units.rows[np.isfinite(greatest[residues.of_atom[units.rows]])]
    rows = rows[atoms.element[rows] != "H"]
    element, planar = atoms.element[rows], units.types.has(State.PLANAR)[rows]
    radii = np.select(
        [element == "C", atoms.name[rows] == "NZ", element == "N", element == "O"],
        [np.where(planar, 1.76, 1.87), 1.50, 1.65, 1.40],
        1.85,
    )
    areas = kernel.sasa(atoms.xyz[rows], radii, _PROBE)
    exposed = np.bincount(residues.of_atom[rows], areas, len(residues)) >= _ON_SURFACE * greatest
    return Counter(_SURFACE_CLASS[names[residue]] for residue in np.flatnonzero(exposed))


def _standard_names(units: Units, residues: Residues) -> list[str]:
    names = parent_names(units.atoms)
    return [names[index] for index in residues.index_in_atoms.tolist()]
