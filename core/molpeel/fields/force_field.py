"""Every atom with its charge and radius in a force field, from PDB2PQR."""

from dataclasses import dataclass
from pathlib import Path
from string import ascii_letters, digits
from tempfile import TemporaryDirectory

import numpy as np

from molpeel.arrays import Bools, Floats, Ints, Texts
from molpeel.atoms import Atoms
from molpeel.atoms.atom_types import AtomTypes
from molpeel.atoms.partial_charges import best_charges
from molpeel.atoms.properties import has_partial_charge
from molpeel.atoms.residues import STANDARD_NAME, is_water
from molpeel.errors import InputError, counted
from molpeel.fields.programs import run_program

_CHAIN_NAMES = ascii_letters + digits
_AMBER_NAMES = {"HSD": "HID", "HSE": "HIE", "HSP": "HIP", "MSE": "MET"}
_AMBER_NAMES |= {name: name for name in ("HID", "HIE", "HIP", "ASH", "GLH", "LYN", "CYM")}
_OLD_ATOM_NAMES = {"SE": "SD", "OT1": "O", "OT2": "OXT", "OC1": "O", "OC2": "OXT"}
_BACKBONES = (("N", "CA", "C"), ("C1'", "C3'", "C4'"))
_LARGEST_COORDINATE = 999.0  # Å, in the columns of a PDB file


@dataclass(frozen=True)
class ChargedAtoms:
    """Atoms as a Poisson–Boltzmann solver needs them, with the hydrogens added."""

    xyz: Floats  # (m, 3)
    radii: Floats  # (m,)
    charge: Floats  # (m,) in e
    row: Ints  # (m,) the given atom that it is, or the first of its residue
    source: str  # where the charges came from, for results to state


def charged_atoms(types: AtomTypes, rows: Ints) -> ChargedAtoms:
    """These atoms with PDB2PQR's AMBER charges and radii. Water is left to the solvent.

    Residues that have partial charges and hydrogens, as from a PQR file, keep their own.
    Ligands, caps and stubs of residues, which PDB2PQR does not know, get Gasteiger's charges.
    """
    atoms = types.atoms
    hydrogen = atoms.element == "H"
    is_complete = atoms.sum_by_residue(hydrogen & np.isfinite(atoms.charge)) > 0
    own = has_partial_charge(atoms) & (is_complete[atoms.residue_index] | ~types.standard)
    known = ~own & (types.standard | (atoms.residue_name == "MSE")) & _has_backbone(atoms)
    rows = rows[~is_water(atoms)[rows]]
    sent, kept = rows[known[rows] & ~hydrogen[rows]], rows[~known[rows]]
    if not len(sent) and not best_charges(types)[kept].any():
        raise InputError("these atoms have no charges, nor names that tell them; give a PQR file")
    parts = [(atoms.xyz[kept], atoms.radii[kept], best_charges(types)[kept], kept)]
    sources = ["the atoms' own charges"] if own[kept].any() else []
    if len(sent):
        names, table, place = _from_pdb2pqr(atoms[sent])
        real = _undo_capped_ends(types, sent, kept, names, table, atoms.residue_index[sent[place]])
        parts.append((table[real, :3], table[real, 4], table[real, 3], sent[place[real]]))
        sources.append("PDB2PQR's AMBER charges")
    if ligand_atoms := int((~own[kept]).sum()):
        sources.append(f"Gasteiger's charges on {counted(ligand_atoms, 'other atom')}")
    xyz, radii, charge, row = map(np.concatenate, zip(*parts, strict=True))
    return ChargedAtoms(xyz, radii, charge, row, " and ".join(sources))


def _has_backbone(atoms: Atoms) -> Bools:
    """(n,) whether PDB2PQR can complete each atom's residue, unlike a bare phosphate."""
    names = np.char.replace(atoms.name, "*", "'")
    counts = [atoms.sum_by_residue(np.isin(names, backbone)) for backbone in _BACKBONES]
    return np.asarray(np.max(counts, axis=0)[atoms.residue_index] >= 3)


def _undo_capped_ends(
    types: AtomTypes, sent: Ints, kept: Ints, names: Texts, table: Floats, residue: Ints
) -> Bools:
    """Which of PDB2PQR's atoms are real. It charges the ends of a chain, as it sees no caps.

    A capped end loses the atoms that were added to it, and its charge in `table`.
    """
    atoms, real = types.atoms, np.ones(len(names), bool)
    bonded = types.neighbours[sent]
    for row, side in np.argwhere(np.isin(bonded, kept)):
        own, end = residue == atoms.residue_index[sent[row]], atoms.name[sent[row]]
        if end == "N" and (own & (names == "H2")).any():
            added = np.flatnonzero(own & np.isin(names, ("H", "H2", "H3")))
            to_cap = np.linalg.norm(table[added, :3] - atoms.xyz[bonded[row, side]], axis=1)
            added, bearer, excess = added[to_cap.argsort()[:2]], "N", 1
        elif end == "C" and (own & (names == "OXT")).any():
            added, bearer, excess = np.flatnonzero(own & (names == "OXT")), "O", -1
        else:
            continue
        real[added] = False
        table[own & (names == bearer), 3] += table[added, 3].sum() - excess
    return real


def _from_pdb2pqr(atoms: Atoms) -> tuple[Texts, Floats, Ints]:
    """Each atom's name; its x, y, z, charge and radius; and the first row of its residue."""
    centre = np.round(atoms.xyz.mean(axis=0))
    text, first_rows = _pdb_text(atoms.replace(xyz=atoms.xyz - centre))
    with TemporaryDirectory(prefix="molpeel-") as folder:
        Path(folder, "in.pdb").write_text(text, encoding="ascii", errors="replace")
        # Without debumping, the heavy atoms stay where the surfaces have them.
        options = ["--ff=AMBER", "--keep-chain", "--whitespace", "--nodebump", "in.pdb", "out.pqr"]
        pqr = run_program("pdb2pqr", options, Path(folder), "out.pqr").read_text(encoding="utf-8")
    lines = [line.split() for line in pqr.splitlines() if line.startswith(("ATOM", "HETATM"))]
    numbers = np.array([fields[-5:] for fields in lines], np.float64).reshape(-1, 5)
    # A number of four digits touches the chain's name.
    rows = np.array([first_rows["".join(fields[4:-5])] for fields in lines], np.intp)
    if len(lost := np.setdiff1d(list(first_rows.values()), rows)):
        label = atoms.residue_labels[atoms.residue_index[lost[0]]]
        raise InputError(f"pdb2pqr has no charges for {label}; mend it, or give a PQR file")
    numbers[:, :3] += centre
    return np.array([fields[2] for fields in lines], np.str_), numbers, rows


def _pdb_text(atoms: Atoms) -> tuple[str, dict[str, int]]:
    """The atoms with new names for their chains and residues, and each residue's first row."""
    lines: list[str] = []
    first_rows: dict[str, int] = {}
    chain, number = -1, 0
    for row in range(len(atoms)):
        before = row - 1
        if not row or _starts_chain(atoms, row):
            lines += ["TER"] if row else []
            chain, number = chain + 1, 0
        if not number or atoms.residue_index[row] != atoms.residue_index[before]:
            number += 1
        too_far = np.abs(atoms.xyz[row]).max() > _LARGEST_COORDINATE
        if chain >= len(_CHAIN_NAMES) or number > 9999 or too_far:
            raise InputError("these atoms are too many for pdb2pqr; choose fewer chains")
        first_rows.setdefault(f"{_CHAIN_NAMES[chain]}{number}", row)
        given, name = str(atoms.residue_name[row]), str(atoms.name[row]).replace("*", "'")
        residue = _AMBER_NAMES.get(given) or STANDARD_NAME.get(given, given)
        x, y, z = atoms.xyz[row]
        lines.append(
            f"ATOM  {(row + 1) % 100_000:5}  {_OLD_ATOM_NAMES.get(name, name):3.3} {residue:>3.3} "
            f"{_CHAIN_NAMES[chain]}{number:4}    {x:8.3f}{y:8.3f}{z:8.3f}  1.00  0.00"
        )
    return "\n".join([*lines, "TER", "END", ""]), first_rows


def _starts_chain(atoms: Atoms, row: int) -> bool:
    """Two units may share a chain's name. Then the numbers fall back, with no bond between."""
    if atoms.chain[row] != atoms.chain[row - 1]:
        return True
    if atoms.residue_number[row] >= atoms.residue_number[row - 1]:
        return False
    before = atoms.xyz[max(row - 30, 0) : row]
    return bool(np.linalg.norm(before - atoms.xyz[row], axis=1).min() > 2.0)
