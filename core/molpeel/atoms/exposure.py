"""How exposed each residue is, against the most that it could be."""

from collections.abc import Callable

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.residues import LONGEST_BOND, STANDARD_NAME

# What is left of a neighbour once it is cut down to glycine, or to its sugar and phosphate.
_BACKBONE = "N CA C O P OP1 OP2 O1P O2P O5' C5' C4' O4' C3' O3' C2' C1'".split()  # noqa: SIM905
_LINKS = (("C", "N"), ("O3'", "P"))

# Å², the theoretical maxima in table 1 of Tien and others, PLoS ONE 8, e80635 (2013).
_TIEN = {
    "ALA": 129, "ARG": 274, "ASN": 195, "ASP": 193, "CYS": 167, "GLN": 225, "GLU": 223,
    "GLY": 104, "HIS": 224, "ILE": 197, "LEU": 201, "LYS": 236, "MET": 224, "PHE": 240,
    "PRO": 159, "SER": 155, "THR": 172, "TRP": 285, "TYR": 263, "VAL": 174,
}  # fmt: skip
_TIEN_PROBE = 1.4  # Å


def relative_exposure(
    atoms: Atoms, atom_sas_area: Floats, probe: float, sasa: Callable[[Atoms, float], Floats]
) -> Floats:
    """(residues,) each residue's accessible area over its area in Gly-X-Gly, from 0 to 1.

    The tripeptide is cut out of the structure itself and measured by `sasa`. So unlike a
    table of maxima, it holds for any radii, any probe and any kind of residue.
    """
    residue, count = atoms.residue_index, len(atoms.residue_first_atom)
    joined_to_next = np.isin(np.arange(count), _joined_to_next(atoms))
    backbone = np.isin(atoms.name, _BACKBONE)
    before = np.flatnonzero(backbone & joined_to_next[residue])
    after = np.flatnonzero(backbone & joined_to_next[residue - 1])
    rows = np.concatenate([np.arange(len(atoms)), before, after])
    owner = np.concatenate([residue, residue[before] + 1, residue[after] - 1])

    # Every tripeptide gets its own cell of a lattice, so that one call measures them all.
    offsets = atoms.xyz[rows] - atoms.xyz[atoms.residue_first_atom[owner]]
    spacing = 2 * (np.abs(offsets).max() + atoms.radii.max() + probe) + 1
    side = int(count ** (1 / 3)) + 1
    cells = np.column_stack(np.unravel_index(owner, (side, side, side)))
    alone = sasa(Atoms(offsets + spacing * cells, atoms.radii[rows]), probe)

    most = atoms.sum_by_residue(alone[: len(atoms)])
    exposed = atoms.sum_by_residue(atom_sas_area)
    return np.minimum(np.divide(exposed, most, out=np.zeros(count), where=most > 0), 1)


def tien_exposure(atoms: Atoms, atom_sas_area: Floats, probe: float) -> Floats:
    """(residues,) each residue's accessible area over the maximum of Tien and others.

    It can pass 1. It is NaN where their table says nothing: for other residues and other probes.
    """
    maxima = _TIEN if probe == _TIEN_PROBE else {}
    standard = STANDARD_NAME | {"MSE": "MET"}
    names = atoms.residue_name[atoms.residue_first_atom].tolist()
    most = np.array([maxima.get(standard.get(name, name), np.nan) for name in names])
    return np.asarray(atoms.sum_by_residue(atom_sas_area) / most)


def _joined_to_next(atoms: Atoms) -> Ints:
    """The residues that have a backbone bond to the one that follows."""

    def places(name: str) -> Floats:
        found = np.full((len(atoms.residue_first_atom), 3), np.nan)
        found[atoms.residue_index[atoms.name == name]] = atoms.xyz[atoms.name == name]
        return found

    gaps = [np.linalg.norm(places(tail)[:-1] - places(head)[1:], axis=1) for tail, head in _LINKS]
    return np.flatnonzero(np.fmin(*gaps) < LONGEST_BOND)
