"""PDB, PQR and PDBQT files.

Their atom lines are parsed here, not by gemmi, which refuses many real files for faults in other
records and reads a damaged coordinate as 0.
"""

import re
from bisect import bisect
from collections.abc import Sequence
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints, Texts
from molpeel.atoms import Atoms
from molpeel.atoms.elements import symbol
from molpeel.atoms.identify.ensembles import copies_over_the_first, unmarked_models
from molpeel.files.cells import each_distinct, numbers_or_nan, stripped
from molpeel.files.structures.assemblies import with_models_joined
from molpeel.files.structures.atom_lines import Columns, split_atom_lines
from molpeel.files.structures.autodock import has_autodock_ending, split_autodock_endings
from molpeel.files.structures.pdb_header import HEADER_RECORDS, Header, assemblies_of
from molpeel.files.structures.records import Records
from molpeel.files.text import Text, suffix_of

Marks = dict[str, list[int]]

ASSEMBLY_SUFFIX = re.compile(r"\.pdb\d+")
_ATOM = re.compile(r"ATOM[\s\d*]|HETATM|ATOM$", re.IGNORECASE)
_MISPLACED_ATOM = re.compile(r"(?!REM)[^#!;%]{1,12}(ATOM|HETATM) *\d+ .{10,24}\.\d{3}")
_ELEMENT_AND_CHARGE = re.compile(r"( [A-Za-z]|[A-Za-z]{1,2}) *(\d?[+-]\d?|0)? *")
_COORDINATE_RECORDS = ("ATOM", "HETATM", "ANISOU")
_ANISOU_WIDTH = 70
_FIRST_HYBRID_36 = int("A000", 36)


def parse_pdb(text: Text) -> Records:
    """Every model of a PDB file. One whose lines end as in PDBQT is read as that."""
    lines, marks = _scan(text)
    if has_autodock_ending(text.lines[lines[0]]):
        return parse_pdbqt(text)
    columns = split_atom_lines(text, lines, pqr=False)
    atoms = _atoms(text, lines, columns).replace(b_factor=_optional(columns["second"], 0.0))
    return _records(text, lines, marks, columns, atoms, occupancy=_optional(columns["first"], 1.0))


def parse_pqr(text: Text) -> Records:
    """Every model of a PQR file, with its charges and radii."""
    lines, marks = _scan(text)
    columns = split_atom_lines(text, lines, pqr=True)
    atoms = _atoms(text, lines, columns).replace(
        charge=text.numbers("the charge", columns["first"], lines),
        radii=text.radii(columns["second"], lines),
    )
    return _records(text, lines, marks, columns, atoms, has_radii=True, conformer="")


def parse_pdbqt(text: Text) -> Records:
    """Each pose as a model, with its charges and the elements of AutoDock's types."""
    lines, marks = _scan(text)
    plain, charge, element, mass = split_autodock_endings(text, lines)
    columns = split_atom_lines(plain, lines, pqr=False)
    atoms = _atoms(text, lines, columns).replace(element=element, charge=charge)
    occupancy = _optional(columns["first"], 1.0)
    return _records(text, lines, marks, columns, atoms, occupancy=occupancy, mass=mass, segment="")


def _records(
    text: Text, lines: list[int], marks: Marks, columns: Columns, atoms: Atoms, **known: Any
) -> Records:
    header, names = Header(text, marks), columns["name"]
    atoms = atoms.replace(
        left_out=(*_doubts(text), *header.left_out()), **header.facts(atoms.b_factor)
    )
    # By the standard, only a two-letter symbol starts a short name in its first column.
    indented = names.astype("U1") == " "
    wide = ~indented & (np.char.str_len(atoms.name) < 4) if indented.mean() > 0.5 else False
    after_ter = np.zeros(len(lines) + 1, bool)
    after_ter[[bisect(lines, line) for line in marks["TER"]]] = True
    known = {
        "conformer": stripped(columns["conformer"]),
        "segment": stripped(columns["segment"]),
        "hetero": (columns["record"] == "H") | (columns["record"] == "h"),
        "after_ter": after_ter[:-1],
        "wide_name": wide & ~np.char.isdigit(names.astype("U1")),
    } | known
    model = _models(text, lines, marks, atoms, columns["segment"])
    if not model[-1]:
        model = unmarked_models(atoms, np.broadcast_to(known["conformer"], len(atoms)))
        if model[-1]:
            note = f"the atoms come {model[-1] + 1} times in one place, and were taken as models"
            atoms = atoms.replace(notes=(note,))
    elif _is_one_assembly(text, atoms, model):
        return Records(with_models_joined(atoms, model), **known)
    starts = [lines[row] for row in np.flatnonzero(np.diff(model, prepend=-1))]
    return Records(
        atoms,
        model=model,
        part=atoms.chain,
        boxes=[header.box(line) for line in starts],
        times=[header.time(line) for line in starts],
        assemblies=lambda: assemblies_of(text),
        **known,
    )


def _is_one_assembly(text: Text, atoms: Atoms, model: Ints) -> bool:
    """The models of an assembly file are copies, but that of an NMR entry has its ensemble."""
    named = ASSEMBLY_SUFFIX.fullmatch(suffix_of(text.path))
    return bool(named) and not len(copies_over_the_first(atoms, model))


def _scan(text: Text) -> tuple[list[int], Marks]:
    """The atom lines, and the lines of the records that divide the atoms or describe them."""
    starts = np.array(text.lines, "U6")
    is_atom = (starts == "ATOM  ") | (starts == "HETATM")
    marks: Marks = {name: [] for name in ("MODEL", "ENDMDL", "END", "TER", *HEADER_RECORDS)}
    for index in np.flatnonzero(~is_atom & (starts != "REMARK") & (starts != "ANISOU")).tolist():
        line = text.lines[index].lstrip()
        if _ATOM.match(line):
            is_atom[index] = True
        elif (record := line[:6].rstrip().upper()) in marks:
            marks[record].append(index)
        elif line.startswith("TER"):  # whatever follows it, even what is left of an atom
            marks["TER"].append(index)
        elif ("ATOM" in line or "HETATM" in line) and _MISPLACED_ATOM.match(line):
            raise text.error(index, "something comes before ATOM or HETATM; remove it")
    lines: list[int] = np.flatnonzero(is_atom).tolist()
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
    numbers = each_distinct(_residue_number, columns["residue_number"])
    for row in np.flatnonzero(np.isnan(numbers))[:1]:
        cell = str(columns["residue_number"][row])
        raise text.error(lines[row], f"the residue number is {cell!r}; give a whole number")
    return Atoms(
        text.points([columns[axis] for axis in "xyz"], lines),
        0.0,
        element=each_distinct(_element, columns["ending"]),
        name=stripped(columns["name"]),
        residue_name=stripped(columns["residue_name"]),
        residue_number=numbers,
        insertion_code=stripped(columns["insertion_code"]),
        chain=stripped(columns["chain"]),
    )


def _element(ending: str) -> str:
    """Old files end with a line number where the element now is."""
    return symbol(found[1]) if (found := _ELEMENT_AND_CHARGE.fullmatch(ending)) else ""


def _residue_number(cell: str) -> float:
    """Past 9999, writers go on in hybrid-36 (A000), in hexadecimal (271a) or with stars."""
    cell = cell.strip()
    if cell.removeprefix("-").isdecimal() and len(cell) < 10:
        return int(cell)
    if not cell.strip("*"):
        return 0
    if re.fullmatch(r"[A-Za-z][0-9A-Za-z]{3}", cell):
        capitals_before = 26 * 36**3 if cell.islower() else 0
        return 10_000 + capitals_before + int(cell, 36) - _FIRST_HYBRID_36
    return int(cell, 16) if re.fullmatch(r"[0-9a-fA-F]{4}", cell) else np.nan


def _optional(cells: Texts, default: float) -> Floats:
    values = numbers_or_nan(cells)
    return np.where(np.isfinite(values), values, default)


def _models(text: Text, lines: list[int], marks: Marks, atoms: Atoms, segment: Texts) -> Ints:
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
        labels = (atoms.name, atoms.residue_number, atoms.chain, segment)
        if all((column.reshape(len(sizes), -1) == column[: sizes[0]]).all() for column in labels):
            return model
    return np.zeros_like(model)
