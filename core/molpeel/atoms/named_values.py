"""Numbers that name their residues or atoms."""

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms.atoms import Atoms, residue_label
from molpeel.atoms.properties import parent_names, residues_by_name, short_labels
from molpeel.errors import InputError

_RESIDUE_NAME = re.compile(r"(?<![^:])[^:]*?[A-Za-z_](?=-?\d+[A-Za-z]?$)")


def named_values(atoms: Atoms, names: Iterable[object], numbers: Floats) -> Floats:
    """Give each atom the number that names it, or names its residue.

    Parameters
    ----------
    atoms : Atoms
    names : iterable
        Residues, as "A:LYS48", "A:K48", "A:48" or 48, or atoms, as "A:48 CA". "A:48 C 2" is the
        residue's second atom of that name. Those that the atoms lack are passed over.
    numbers : (k,) array of float

    Returns
    -------
    (n,) array of float
        NaN for an atom that is not named.

    Raises
    ------
    InputError
        If nothing is named, or most residues have other names under these numbers.
    """
    known = _residues(atoms)
    by_residue = np.full(len(atoms.residue_labels), np.nan)
    by_atom: dict[tuple[int, str, str], float] = {}
    matches, mismatches = 0, []
    for name, number in zip(names, numbers.tolist(), strict=True):
        label, *atom = str(name).split(" ")
        if residues := known.get(label) or known.get(_in_capitals(label)):
            matches += 1
        elif others := known.get(_RESIDUE_NAME.sub("", label)):
            mismatches.append(f"{label} is {atoms.residue_labels[others[0]]} here")
        for residue in residues or ():
            if atom:
                by_atom[residue, atom[0], "".join(atom[1:]) or "1"] = number
            else:
                by_residue[residue] = number
    if len(mismatches) > matches > 0:
        raise InputError(
            f"values numbers its residues in another way ({mismatches[0]}); renumber them"
        )
    values = by_residue[atoms.residue_index]
    if by_atom:
        seen: Counter[tuple[int, str]] = Counter()
        for row, key in enumerate(
            zip(atoms.residue_index.tolist(), atoms.name.tolist(), strict=True)
        ):
            seen[key] += 1
            values[row] = by_atom.get((*key, str(seen[key])), values[row])
    if np.isnan(values).all():
        example = atoms.residue_labels[0]
        raise InputError(f"values names no residue of these atoms; use names such as {example}")
    return values


def _residues(atoms: Atoms) -> dict[str, list[int]]:
    """Also under their standard names and their letters: HIS57 and H57 for HIE57."""
    known, first = residues_by_name(atoms), atoms.residue_first_atom
    columns = (atoms.chain[first], atoms.residue_number[first], atoms.insertion_code[first])
    rows = zip(parent_names(atoms), short_labels(atoms, chains=False), *columns, strict=True)
    for index, (parent, short, chain, number, code) in enumerate(rows):
        for label in (short, residue_label("", parent, number, code)):
            known.setdefault(label, []).append(index)
            known.setdefault(f"{chain}:{label}", []).append(index)
    return known


def _in_capitals(label: str) -> str:
    return _RESIDUE_NAME.sub(lambda name: name[0].upper(), label)
