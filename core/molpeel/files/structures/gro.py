"""GRO files, of GROMACS. Each frame is a title, a count, the atoms and a box, all in nm."""

import re
from collections.abc import Iterator

import numpy as np

from molpeel.arrays import Floats, Texts
from molpeel.atoms import Atoms
from molpeel.files.cells import each_distinct, number_or_nan, stripped
from molpeel.files.structures.records import Records
from molpeel.files.structures.unit_cells import time_in, usable_box
from molpeel.files.text import Text

_LABELS_WIDTH = 20
_DIGITS_BEFORE_POINT = 4
_WIDEST_NUMBER = 20
_BOX_ORDER = (0, 4, 8, 1, 2, 3, 5, 6, 7)  # the place in the matrix of each number on the last line
_COUNT = re.compile(r"\s*[0-9]{1,9}\s*")
_NUMBER = r"\s*([-+]?\d*\.\d+(?:[eE][-+]?\d+)?)"
# With spaces lost, a name still runs into an atom's number once that has five digits.
_LOOSE = re.compile(r"\s*(-?\d+)\s*(\S{1,5})\s+(\S{1,5}?)(?:\s+\d+|\d{5})\s" + 3 * _NUMBER)


def parse_gro(text: Text) -> Records:
    """Each frame as a model, with its box and its time, in Å and ps."""
    titles, frames, boxes = zip(*_frames(text), strict=True)
    lines = [index for frame in frames for index in frame]
    number, residue, name, *axes = _columns(text, lines)
    numbers = each_distinct(number_or_nan, number)
    for row in np.flatnonzero(~(np.abs(numbers) < 1e9))[:1]:
        raise text.error(lines[row], "the residue number is damaged; give a whole number")
    for row in np.flatnonzero(name == "")[:1]:
        raise text.error(lines[row], "the atom has no name, so its element is unknown; name it")
    xyz = _in_angstroms(text.points(axes, lines))
    return Records(
        Atoms(xyz, 0.0, name=name, residue_name=residue, residue_number=numbers),
        model=np.repeat(np.arange(len(frames)), [len(frame) for frame in frames]),
        boxes=boxes,
        times=[time_in(title) for title in titles],
    )


def looks_like_gro(text: Text) -> bool:
    """Whether the text starts with a title, a count and an atom."""
    lines = text.content[:1000].split("\n")
    return len(lines) > 2 and bool(_COUNT.fullmatch(lines[1]) and _LOOSE.match(lines[2]))


def _frames(text: Text) -> Iterator[tuple[str, list[int], Floats | None]]:
    """Each frame's title, atom lines and box. A title may be blank, or look like anything."""
    lines = text.lines
    rows = [index for index, line in enumerate(lines) if line.strip() and line[0] != "#"]
    if not rows:
        raise text.error(None, "it has no atoms; check that it is the right file")
    place = 0
    while place < len(rows):
        counts = [k for k in rows[place : place + 2] if _COUNT.fullmatch(lines[k])]
        if not counts:
            cause = "there are more atoms than the count above" if place else "it has no count"
            raise text.error(rows[place], f"{cause}; give a title, and then the number of atoms")
        title, count = lines[rows[place]], int(lines[counts[-1]])
        place += 1 if counts[-1] == rows[place] else 2
        frame = rows[place : place + count + 1]
        if not count or len(frame) <= count:
            raise text.error(
                counts[-1],
                f"it announces {count} atoms and a box, and has {len(frame)} lines for them; "
                "get the whole file",
            )
        yield title, frame[:-1], _box(text, frame[-1])
        place += count + 1


def _box(text: Text, line: int) -> Floats | None:
    # Numbers that fill their ten columns touch.
    cells = re.sub(r"(\.\d{5})(?=-|\d+\.)", r"\1 ", text.lines[line]).split()
    numbers = [number_or_nan(cell) for cell in cells]
    if len(numbers) not in (3, 9) or np.isnan(numbers).any():
        raise text.error(line, "the box should be here, as 3 or 9 numbers; mend it or the count")
    matrix = np.zeros(9)
    matrix[list(_BOX_ORDER[: len(numbers)])] = numbers
    return usable_box(_in_angstroms(matrix.reshape(3, 3)))


def _columns(text: Text, lines: list[int]) -> list[Texts]:
    """The residue's number and name, the atom's name, and x, y and z."""
    rows = [text.lines[index] for index in lines]
    # The format's precision is free: the distance between decimal points gives the columns' width.
    point = _LABELS_WIDTH + _DIGITS_BEFORE_POINT
    width = min(max(rows[0].find(".", point + 1) - point, 1), _WIDEST_NUMBER)
    end = _LABELS_WIDTH + 3 * width
    letters = (
        np.array(rows, f"U{max(end, point + 2 * width + 1)}").view("U1").reshape(len(rows), -1)
    )
    if (letters[:, [point, point + width, point + 2 * width]] == ".").all() and (
        letters[:, end - 1] != ""
    ).all():
        spans = [(0, 5), (5, 10), (10, 15)]
        spans += [(start, start + width) for start in range(_LABELS_WIDTH, end, width)]
        cells = [np.ascontiguousarray(letters[:, a:b]).view(f"U{b - a}").ravel() for a, b in spans]
        return [*map(stripped, cells[:3]), *cells[3:]]
    found = []
    for index, row in zip(lines, rows, strict=True):
        if not (match := _LOOSE.match(row)):
            raise text.error(
                index,
                "this line is cut short or damaged; give the residue's number and name, "
                "the atom's name and number, x, y and z",
            )
        found.append(match.groups())
    return [np.array(column) for column in zip(*found, strict=True)]


def _in_angstroms(nanometres: Floats) -> Floats:
    """Rounded, so that 0.123 nm is the very number that 1.23 Å is."""
    return np.round(10 * np.clip(nanometres, -1e100, 1e100), 9)
