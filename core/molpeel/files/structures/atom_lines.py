"""Splitting the ATOM lines of PDB and PQR files, in their columns or out of them."""

import re
from collections.abc import Sequence

import numpy as np

from molpeel.arrays import Bools, Texts
from molpeel.atoms.residues import AMINO_ACIDS
from molpeel.files.text import Text

Columns = dict[str, Texts]

# "first" and "second" are the occupancy and the B-factor, or the charge and the radius.
_SPANS = {
    "record": (0, 1),
    "name": (12, 16),
    "conformer": (16, 17),
    "residue_name": (17, 21),
    "chain": (21, 22),
    "residue_number": (22, 26),
    "insertion_code": (26, 27),
    "x": (30, 38),
    "y": (38, 46),
    "z": (46, 54),
    "first": (54, 60),
    "second": (60, 66),
    "segment": (72, 76),
    "ending": (76, 80),
}
_WIDTH = 80
_DECIMAL_POINTS = (34, 42, 50)
_NEVER_FOUR_LETTERS = ["ALA", "GLY", "ILE", "LEU", "VAL", "HOH", "  A", "  G", " DA", " DG"]

_LABELS = re.compile(
    r"""(?P<record>[AH])(?:TOM|ETATM) \s* \S+ \s+ (?P<name>\S{1,4}) (?:\s+|(?<=\S{4}))
    (?P<residue_name>\S+) \s+ (?:(?P<chain>\S+)\s+|(?P<joined_chain>[A-Z]))?
    (?P<residue_number>-?\d+) (?P<insertion_code>[A-Z]?) \s*""",
    re.VERBOSE | re.IGNORECASE,
)
_FIRST_DECIMAL = re.compile(r"[-+]?\d*\.\d")
# Numbers that fill their columns touch. A sign parts them, or else three decimals do.
_TOUCHING = re.compile(r"(?<=\d)(?=-)|(?<=\.\d{3})(?=\d{3,4}\.)|(?<=\.\d\d)(?=\d{3}\.\d\d\b)")
_ELEMENT = re.compile(r"[A-Za-z]{1,2}(\d?[+-]\d?|0)?")
_LONGEST_LABELS = 80


def split_atom_lines(text: Text, lines: Sequence[int], pqr: bool) -> Columns:
    """The cells of those lines, by field."""
    rows = [text.lines[index] for index in lines]
    if "\t" in text.content:
        rows = [row.expandtabs() for row in rows]
    letters = np.array(rows, f"U{_WIDTH}").view("U1").reshape(len(rows), _WIDTH)
    in_place = (letters[:, _DECIMAL_POINTS] == ".").all(axis=1) & (letters[:, 53] != "")
    in_place &= (letters[:, 29] == " ") & (letters[:, 0] != " ")
    columns = _fixed(letters, in_place)
    loose = np.flatnonzero(~in_place | pqr).tolist()
    cells = [_loose(text, lines[row], rows[row], in_place[row], pqr) for row in loose]
    for field in _SPANS if loose else ():
        merged = columns[field].tolist()
        for row, found in zip(loose, cells, strict=True):
            merged[row] = found.get(field, merged[row] if in_place[row] else "")
        columns[field] = np.array(merged)
    return columns


def _fixed(letters: Texts, in_place: Bools) -> Columns:
    def cut(start: int, stop: int) -> Texts:
        return np.ascontiguousarray(letters[:, start:stop]).view(f"U{stop - start}").ravel()

    spans = dict(_SPANS)
    # Column 21 is spare. Some writers give it to the residue's name, and some to the chain's.
    if np.isin(cut(17, 20)[in_place & (letters[:, 20] != " ")], _NEVER_FOUR_LETTERS).any():
        spans |= {"residue_name": (17, 20), "chain": (20, 22)}
    columns = {field: cut(*span) for field, span in spans.items()}
    five_digits = (letters[:, 26] >= "0") & (letters[:, 26] <= "9")
    columns["residue_number"] = np.where(five_digits, cut(22, 27), columns["residue_number"])
    columns["insertion_code"] = np.where(five_digits, "", columns["insertion_code"])
    return columns


def _loose(text: Text, line: int, row: str, in_place: bool, pqr: bool) -> dict[str, str]:
    """The cells of a line whose fields are parted by spaces."""
    if in_place:
        head, numbers = row[:30], [row[30:38], row[38:46], row[46:54], *_words(row[54:])]
    else:
        row = " ".join(row.split())
        first = _FIRST_DECIMAL.search(row, 0, _LONGEST_LABELS)
        start = first.start() if first else len(row)
        head, numbers = row[:start], _words(row[start:])
    words = [k for k, cell in enumerate(numbers) if k >= 3 and cell[0].isalpha()]
    segment, ending = (numbers[words[0]], numbers[words[-1]]) if words else ("", "")
    numbers = numbers[: words[0]] if words else numbers
    if pqr or (len(words) == 1 and _ELEMENT.fullmatch(segment)):
        segment = ""
    labels = _LABELS.fullmatch(head)
    if len(numbers) < (5 if pqr else 3) or not (labels or in_place):
        wanted = "x, y, z, the charge and the radius" if pqr else "x, y and z"
        raise text.error(
            line,
            f"this line is cut short or damaged; give the atom's number and name, "
            f"the residue's name and number, {wanted}",
        )
    # With more numbers, or one lost, nothing says which are the coordinates.
    decimals = [number for number in numbers if "." in number]
    if len(numbers) > 5 if pqr else len(decimals) not in (3, 5):
        raise text.error(
            line, f"this line has {len(numbers)} numbers after the residue's; mend its columns"
        )
    cells = dict(zip(("x", "y", "z", "first", "second"), numbers, strict=False))
    cells |= {"ending": ending[:4], "segment": segment}
    if labels:
        cells |= labels.groupdict("") | {"conformer": ""}
        cells["chain"] += cells["joined_chain"]
        residue = cells["residue_name"]
        if residue[1:] in AMINO_ACIDS:
            cells |= {"conformer": residue[0], "residue_name": residue[1:]}
    return cells


def _words(numbers: str) -> list[str]:
    return _TOUCHING.sub(" ", numbers).split()
