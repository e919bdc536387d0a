"""The radii that Lawrence and Colman's Sc is defined with. Each includes the atom's hydrogens."""

from functools import cache

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.atoms.residues import STANDARD_NAME

_BY_ELEMENT = {"H": 0.0, "D": 0.0, "C": 1.85, "N": 1.65, "O": 1.60, "S": 1.90, "P": 2.15}

_BARE_CARBON, _CH, _CH2, _CH3 = 1.80, 1.85, 1.90, 1.95
_RING_CH, _NH2, _NH3, _OH = 1.90, 1.70, 1.75, 1.70

_EVERY_AMINO_ACID = {"C": _BARE_CARBON, "CA": _CH, "CB": _CH2}
_RING = dict.fromkeys(("CD1", "CD2", "CE1", "CE2", "CE3", "CZ", "CZ2", "CZ3", "CH2"), _RING_CH)
_RING["CG"] = _BARE_CARBON
_SIDE_CHAINS: dict[str, dict[str, float]] = {
    "ALA": {"CB": _CH3},
    "ARG": {"CG": _CH2, "CD": _CH2, "CZ": _BARE_CARBON, "NH1": _NH2, "NH2": _NH2},
    "ASN": {"CG": _BARE_CARBON, "ND2": _NH2},
    "ASP": {"CG": _BARE_CARBON},
    "CYS": {},
    "GLN": {"CG": _CH2, "CD": _BARE_CARBON, "NE2": _NH2},
    "GLU": {"CG": _CH2, "CD": _BARE_CARBON},
    "GLY": {"CA": _CH2},
    "HIS": _RING,
    "ILE": {"CB": _CH, "CG1": _CH2, "CG2": _CH3, "CD1": _CH3, "CD": _CH3},
    "LEU": {"CG": _CH, "CD1": _CH3, "CD2": _CH3},
    "LYS": {"CG": _CH2, "CD": _CH2, "CE": _CH2, "NZ": _NH3},
    "MET": {"CG": _CH2, "CE": _CH3},
    "PHE": _RING,
    "PRO": {"CG": _CH2, "CD": _CH2},
    "SER": {"OG": _OH},
    "THR": {"CB": _CH, "CG2": _CH3, "OG1": _OH},
    "TRP": _RING | {"CD2": _BARE_CARBON, "CE2": _BARE_CARBON},
    "TYR": _RING | {"CZ": _BARE_CARBON, "OH": _OH},
    "VAL": {"CB": _CH, "CG1": _CH3, "CG2": _CH3},
}
_VARIANTS = STANDARD_NAME | {"MSE": "MET"}


def united_radii(atoms: Atoms) -> Floats:
    """(n,) radii by name in amino acids, and by element elsewhere.

    Hydrogens get 0. Metals, halogens and spheres of no known element keep the radius they have.
    """
    columns = atoms.residue_name.tolist(), atoms.name.tolist(), atoms.element.tolist()
    radii = np.array(list(map(_radius, *columns)), np.float64)
    return np.where(np.isnan(radii) | (atoms.radii == 0), atoms.radii, radii)


@cache
def _radius(residue: str, name: str, element: str) -> float:
    side_chain = _SIDE_CHAINS.get(_VARIANTS.get(residue, residue))
    if side_chain is None:
        return _BY_ELEMENT.get(element.upper(), np.nan)
    by_element = _BY_ELEMENT.get(element.upper() or name.lstrip("123")[:1], np.nan)
    return side_chain.get(name) or _EVERY_AMINO_ACID.get(name, by_element)
