"""PDB and PQR files.

Their atom lines are parsed here, not by gemmi, which refuses many real files for faults in other
records and reads a damaged coordinate as 0.
"""

import re
from bisect import bisect
from collections.abc import Sequence

import numpy as np

from molpeel.arrays import Bools, Floats, Ints, Texts
from molpeel.atoms import Atoms
from molpeel.atoms.elements import element_from_name, symbol
from molpeel.atoms.residues import AMINO_ACIDS
from molpeel.files.cells import each_distinct, numbers_or_nan, stripped
from molpeel.files.structures.atom_lines import Columns, split_atom_lines
from molpeel.files.structures.records import Assemblies, Records, assemblies_of
from molpeel.files.text import Text

_ATOM = re.compile(r"ATOM[\s\d*]|HETATM|ATOM$", re.IGNORECASE)
_MISPLACED_ATOM = re.compile(r"(?!REM)[^#!;%]{1,12}(ATOM|HETATM) *\d+ .{10,24}\.\d{3}")
_ELEMENT_AND_CHARGE = re.compile(r"( [A-Za-z]|[A-Za-z]{1,2}) *(\d?[+-]\d?|0)? *")
_COORDINATE_RECORDS = ("ATOM", "HETATM", "ANISOU")
_ANISOU_WIDTH = 70
_FIRST_HYBRID_36 = int("A000", 36)


def parse_pdb(text: Text) -> Records:
    lines, marks = _scan(text)
    columns = split_atom_lines(text, lines, pqr=False)
    atoms = _atoms(text, lines, columns)
    return Records(
        atoms.replace(b_factor=_optional(columns["second"], 0.0), left_out=_doubts(text)),
        model=_models(text, lines, marks, atoms),
        conformer=stripped(columns["conformer"]),
        occupancy=_optional(columns["first"], 1.0),
        hetero=_hetero(columns),
        part=atoms.chain,
        after_ter=_after_ter(lines, marks),
        assemblies=lambda: _assemblies(text),
    )


def parse_pqr(text: Text) -> Records:
    lines, marks = _scan(text)
    columns = split_atom_lines(text, lines, pqr=True)
    atoms = _atoms(text, lines, columns).replace(
        charge=text.numbers("the charge", columns["first"], lines),
        radii=text.radii(columns["second"], lines),
    )
    models = _models(text, lines, marks, atoms)
    hetero, after_ter = _hetero(columns), _after_ter(lines, marks)
    return Records(atoms, has_radii=True, model=models, hetero=hetero, after_ter=after_ter)


def _scan(text: Text) -> tuple[list[int], dict[str, list[int]]]:
    """The atom lines, and the lines of the records that may divide models or chains."""
    lines: list[int] = []
    marks: dict[str, list[int]] = {"MODEL": [], "ENDMDL": [], "END": [], "TER": []}
    for index, line in enumerate(text.lines):
        if (record := line[:6]) in ("ANISOU", "REMARK"):
            continue
        if record in ("ATOM  ", "HETATM") or _ATOM.match(line := line.lstrip()):
            lines.append(index)
        elif (record := line[:6].rstrip().upper()) in marks:
            marks[record].append(index)
        elif line.startswith("TER"):  # whatever follows it, even what is left of an atom
            marks["TER"].append(index)
        elif _MISPLACED_ATOM.match(line):
            raise text.error(index, "something comes before ATOM or HETATM; remove it")
    if not lines:
        raise text.error(None, "it has no ATOM or HETATM line; check that it is the right file")
    if _stops_inside_a_line(text, lines):
        raise text.error(len(text.lines) - 1, "the file stops inside this line; get the whole file")
    return lines, marks


def _stops_inside_a_line(text: Text, lines: list[int]) -> bool:
    """A last line with no line end is suspect if it is shorter than lines that keep to columns."""
    last = text.lines[-1]
    if last and any(record.startswith(last) for record in _COORDINATE_RECORDS):
        return True
    if last.startswith("ANISOU"):
        return len(last) < _ANISOU_WIDTH and "  " in last
    if lines[-1] < len(text.lines) - 1 or len(lines) < 4:
        return False
    *widths, width = (len(text.lines[index].rstrip().expandtabs()) for index in lines)
    # The element's second letter and a charge are optional.
    return max(widths) - min(widths) <= 2 and width < min(widths) - 2


def _doubts(text: Text) -> tuple[str, ...]:
    """An archive's entry never ends on an atom, but one that a user has edited may."""
    last = next(line for line in reversed(text.lines) if line.strip())
    cut = last.startswith(_COORDINATE_RECORDS) and "SEQRES " in text.content
    return ("perhaps the rest of the file, which has no END",) if cut else ()


def _atoms(text: Text, lines: Sequence[int], columns: Columns) -> Atoms:
    name, residue_name = stripped(columns["name"]), stripped(columns["residue_name"])
    chain = stripped(columns["chain"])
    if (chain == "").all() and (columns["segment"] != columns["segment"][0]).any():
        chain = stripped(columns["segment"])
    numbers = each_distinct(_residue_number, columns["residue_number"])
    for row in np.flatnonzero(np.isnan(numbers))[:1]:
        cell = str(columns["residue_number"][row])
        raise text.error(lines[row], f"the residue number is {cell!r}; give a whole number")
    return Atoms(
        text.points([columns[axis] for axis in "xyz"], lines),
        0.0,
        element=_elements(columns, residue_name),
        name=name,
        residue_name=residue_name,
        residue_number=numbers,
        insertion_code=stripped(columns["insertion_code"]),
        chain=chain,
    )


def _elements(columns: Columns, residue_name: Texts) -> Texts:
    # By the standard, only a two-letter symbol starts a short name in its first column.
    aligned = np.mean(columns["name"].astype("U1") == " ") > 0.5

    def element(ending: str, name: str, residue: str) -> str:
        # Old files end with a line number where the element now is.
        stated = symbol(found[1]) if (found := _ELEMENT_AND_CHARGE.fullmatch(ending)) else ""
        # Some programs take the name's first two letters, and so put calcium in every residue.
        if stated and (len(stated) == 1 or residue not in AMINO_ACIDS):
            return stated
        two_letters = aligned and name[:1].isalpha() and len(name.strip()) < 4
        return element_from_name(name, residue, bool(two_letters))

    return each_distinct(element, columns["ending"], columns["name"], residue_name)


def _residue_number(cell: str) -> float:
    """Past 9999, writers go on in hybrid-36 (A000), in hexadecimal (271a) or with stars."""
    cell = cell.strip()
    if cell.removeprefix("-").isdecimal() and len(cell) < 10:
        return int(cell)
    if not cell.strip("*"):
        return 0
    if re.fullmatch(r"[A-Za-z][0-9A-Za-z]{3}", cell):
        return int(cell, 36) - _FIRST_HYBRID_36 + 10_000 + cell.islower() * 26 * 36**3
    return int(cell, 16) if re.fullmatch(r"[0-9a-fA-F]{4}", cell) else np.nan


def _optional(cells: Texts, default: float) -> Floats:
    values = numbers_or_nan(cells)
    return np.where(np.isfinite(values), values, default)


def _hetero(columns: Columns) -> Bools:
    return np.isin(columns["record"], ["H", "h"])


def _after_ter(lines: list[int], marks: dict[str, list[int]]) -> Bools:
    return np.asarray(np.diff(np.searchsorted(marks["TER"], lines), prepend=0) > 0)


def _models(text: Text, lines: list[int], marks: dict[str, list[int]], atoms: Atoms) -> Ints:
    def blocks(dividers: list[int]) -> Ints:
        starts = np.unique([bisect(lines, line) for line in [-1, *dividers, lines[-1]]])
        return np.repeat(np.arange(len(starts) - 1), np.diff(starts))

    if marks["MODEL"] or marks["ENDMDL"]:
        model = blocks(marks["MODEL"] + marks["ENDMDL"])
        sizes = np.bincount(model)
        unclosed = max(marks["MODEL"], default=0) > max(marks["ENDMDL"], default=lines[-1])
        if unclosed and sizes[-1] < sizes[0]:
            raise text.error(lines[-1], "the file stops inside a model; get the whole file")
        return model
    # END divides the frames of a trajectory, but also different molecules joined into one file.
    model = blocks(marks["END"])
    sizes = np.bincount(model)
    if (sizes == sizes[0]).all():
        labels = (atoms.name, atoms.residue_number, atoms.chain)
        if all((column.reshape(len(sizes), -1) == column[: sizes[0]]).all() for column in labels):
            return model
    return np.zeros_like(model)


def _assemblies(text: Text) -> Assemblies:
    import gemmi

    remarks = [line.expandtabs()[:72] for line in text.lines if line.startswith("REMARK 350")]
    try:
        return assemblies_of(gemmi.read_pdb_string("\n".join(remarks) + "\n").assemblies)
    except (RuntimeError, ValueError) as error:
        raise text.error(None, f"REMARK 350 is damaged ({error}); mend it") from None
