"""The partial charge and the AutoDock type that end each atom line of a PDBQT file."""

import re
from collections.abc import Sequence

import numpy as np

from molpeel.arrays import Floats, Texts
from molpeel.atoms.elements import symbol
from molpeel.files.cells import each_distinct
from molpeel.files.text import Text

_ENDING = re.compile(r"([-+]?\d?\.\d{3,4})\s*([A-Za-z][A-Za-z0-9]{0,2})\s*$")
_IN_COLUMNS = re.compile(r".{66}[ \d]{4}[-+ ]\d\.\d{3} [A-Za-z]")
_LONGEST_ENDING = 24

# A is an aromatic carbon. A or S after an element marks an acceptor, and D a donor.
_ELEMENTS = {"A": "C", "NA": "N", "NS": "N", "OA": "O", "OS": "O", "SA": "S", "HD": "H", "HS": "H"}
_RING_CARBON = re.compile(r"CG\d?|[GJQZ]|GA")  # where a macrocycle is cut open
_DUMMY = re.compile(r"G\d|W|TZ")  # what closes that ring, hydration sites, and zinc's sites


def has_autodock_ending(line: str) -> bool:
    """Whether an atom line has a charge and a type in PDBQT's columns."""
    return bool(_IN_COLUMNS.match(line))


def split_autodock_endings(text: Text, lines: Sequence[int]) -> tuple[Text, Floats, Texts, Floats]:
    """The text without the endings, and each atom's charge, element and mass (0 or unknown)."""
    plain, charges, types = list(text.lines), [], []
    for index in lines:
        line = plain[index].rstrip()
        if not (found := _ENDING.search(line, max(len(line) - _LONGEST_ENDING, 0))):
            raise text.error(
                index, "this line does not end in a charge and an AutoDock type; add them"
            )
        plain[index] = line[: found.start()]
        charges.append(float(found[1]))
        types.append(found[2])
    kinds = np.array(types)
    mass = each_distinct(lambda kind: 0.0 if _DUMMY.fullmatch(kind) else np.nan, kinds)
    return (
        Text(text.path, "\n".join(plain)),
        np.array(charges),
        each_distinct(_element, kinds),
        mass,
    )


def _element(kind: str) -> str:
    if _DUMMY.fullmatch(kind):
        return ""
    return "C" if _RING_CARBON.fullmatch(kind) else _ELEMENTS.get(kind) or symbol(kind)
