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


def named_values(
    atoms: Atoms, names: Iterable[object], numbers: Floats
) -> tuple[Floats, list[str]]:
    """Give each atom the number that names it, or names its residue.

    Parameters
    ----------
    atoms : Atoms
    names : iterable
        Residues, as "A:LYS48", "A:K48", "A:48" or 48, or atoms, as "A:48 CA". "A:48 C 2" is the
        residue's second atom of that name.
    numbers : (k,) array of float

    Returns
    -------
    values : (n,) array of float
        NaN for an atom that is not named.
    unused : list of str
        The names that no atom has, in their order.

    Raises
    ------
    InputError
        If nothing is named, or most residues have other names under these numbers.
    """
    known, texts = _residues(atoms), [str(name) for name in names]
    by_residue = np.full(len(atoms.residue_labels), np.nan)
    by_atom: dict[int, float] = {}
    matches, mismatches, unused = 0, [], []
    present = _atom_keys(atoms) if any(" " in name for name in texts) else {}
    for name, number in zip(texts, numbers.tolist(), strict=True):
        label, *atom = name.split(" ")
        if residues := known.get(label) or known.get(_in_capitals(label)):
            matches += 1
        elif others := known.get(_RESIDUE_NAME.sub("", label)):
            mismatches.append(f"{label} is {atoms.residue_labels[others[0]]} here")
        if atom:
            keys = [(residue, atom[0], "".join(atom[1:]) or "1") for residue in residues or ()]
            named = [present[key] for key in keys if key in present]
            by_atom |= dict.fromkeys(named, number)
        else:
            named = residues or []
            by_residue[named] = number
        if not named:
            unused.append(name)
    if len(mismatches) > matches > 0:
        raise InputError(
            f"values numbers its residues in another way ({mismatches[0]}); renumber them"
        )
    values = by_residue[atoms.residue_index]
    values[list(by_atom)] = list(by_atom.values())
    if np.isnan(values).all():
        example = atoms.residue_labels[0]
        raise InputError(f"values names no residue of these atoms; use names such as {example}")
    return values, unused


def _atom_keys(atoms: Atoms) -> dict[tuple[int, str, str], int]:
    """Each atom's row, by its residue, its name, and which of that name it is there, from "1"."""
    seen: Counter[tuple[int, str]] = Counter()
    rows = {}
    for row, key in enumerate(zip(atoms.residue_index.tolist(), atoms.name.tolist(), strict=True)):
        seen[key] += 1
        rows[(*key, str(seen[key]))] = row
    return rows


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
