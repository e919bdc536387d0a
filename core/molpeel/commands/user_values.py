"""A user's own numbers, per atom or per residue."""

from __future__ import annotations

import re
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.atoms.properties import residues_by_name
from molpeel.errors import InputError

_FORMS = "give one number a line, or rows such as A,48,0.7"


def user_values(atoms: Atoms, given: Any) -> Floats:
    """(n,) from a file, a sequence with one number per atom or per residue, or a dict.

    The keys of a dict are residues: "A:LYS48", "A:48" or 48. Those not named get NaN.
    """
    if isinstance(given, str | PathLike):
        given = _read(Path(given))
    try:
        numbers = np.array(list(given.values()) if isinstance(given, Mapping) else given, float)
    except (TypeError, ValueError):
        raise InputError("values must be numbers, one for each atom or each residue") from None
    residues = len(atoms.residue_labels)
    if isinstance(given, Mapping):
        by_residue = np.full(residues, np.nan)
        known = residues_by_name(atoms)
        for name, number in zip(given, numbers, strict=True):
            by_residue[known.get(str(name), [])] = number
        if np.isnan(by_residue).all():
            example = atoms.residue_labels[0]
            raise InputError(f"values names no residue of these atoms; use names such as {example}")
        numbers = by_residue[atoms.residue_index]
    if numbers.shape not in ((len(atoms),), (residues,)):
        raise InputError(
            f"values has {numbers.size} numbers; give one for each of the {len(atoms)} atoms "
            f"or of the {residues} residues"
        )
    return numbers if len(numbers) == len(atoms) else numbers[atoms.residue_index]


def _read(path: Path) -> list[float] | dict[str, float]:
    try:
        lines = path.read_text("utf-8-sig", "replace").splitlines()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check the path") from None
    rows = [
        (number, re.split(r"[\s,;]+", line.replace('"', "").strip()))
        for number, line in enumerate(lines, 1)
        if line.strip() and not line.lstrip().startswith("#")
    ]
    names, values = [], []
    for number, (*name, value) in rows:
        try:
            values.append(float(value or "nan"))
        except ValueError:
            if number == rows[0][0]:
                continue  # a header
            raise InputError(f"{path}, line {number}: {value!r} is no number; {_FORMS}") from None
        names.append(":".join(filter(None, name)))
        if bool(names[-1]) != bool(names[0]):
            raise InputError(f"{path}, line {number} is not like the first row; {_FORMS}")
    if any(names) and len(set(names)) < len(names):
        raise InputError(f"{path} names a residue twice; give its chain too, as in A,48,0.7")
    return dict(zip(names, values, strict=True)) if any(names) else values
