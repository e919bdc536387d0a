"""XYZ, MOL2 and SDF files. Each frame or molecule in a file is a model."""

import re
from dataclasses import dataclass

import numpy as np

from molpeel.atoms import Atoms
from molpeel.atoms.elements import SYMBOLS, element_from_labels, symbol
from molpeel.files.cells import number_or_nan
from molpeel.files.structures.records import Records
from molpeel.files.text import Text, fields

_LIGAND = "UNL"  # the Protein Data Bank's name for an unknown ligand
_DUMMIES = ("LP", "EP", "DU", "X", "XX", "BQ")  # types and symbols of what is no atom
_FLAT = 1e-3  # Å
_COUNTS = re.compile(r"[ \d]{2}\d[ \d]{2}\d[ \d]*(V2000)?\s*|.*V[23]000\s*", re.IGNORECASE)


@dataclass(frozen=True)
class _Atom:
    line: int
    model: int
    xyz: list[str]
    element: str
    name: str
    residue_name: str = _LIGAND
    residue_number: int = 1
    charge: float = np.nan
    mass: float = np.nan


def parse_xyz(text: Text) -> Records:
    """Frames of a count, a title and lines of `element x y z`. The first two may be absent."""
    rows = [(index, cells) for index, line in text.data_lines() if (cells := fields(line))]
    counts = [k for k, (_, cells) in enumerate(rows) if len(cells) == 1 and _is_count(cells[0])]
    if counts[:1] != [0]:
        return _records(text, [_xyz_atom(text, index, cells, 0) for index, cells in rows])
    atoms: list[_Atom] = []
    place = model = 0
    while place < len(rows):
        line, cells = rows[place]
        if len(cells) > 1 or not _is_count(cells[0]):
            raise text.error(line, "there are more atoms than the count above; mend the count")
        count = int(cells[0])
        following = rows[place + 1 : place + count + 2]
        # A title can look like an atom, and a blank one is already gone.
        full = len(following) > count and len(following[-1][1]) >= 4
        titled = bool(following) and (full or not _is_xyz_atom(following[0][1]))
        if titled and following[0][0] > line + 1 and _is_xyz_atom(following[0][1]):
            titled = False
        first = 1 if titled else 0
        frame = following[first : first + count]
        _check_count(text, line, count, len(frame))
        atoms += [_xyz_atom(text, index, cells, model) for index, cells in frame]
        place, model = place + 1 + first + count, model + 1
    return _records(text, atoms)


def parse_mol2(text: Text) -> Records:
    """Molecules with SYBYL's atom types or a force field's, and their charges."""
    sections: list[tuple[str, list[tuple[int, list[str]]]]] = []
    for index, line in text.data_lines():
        if line.upper().startswith("@<TRIPOS>"):
            sections.append((line[9:].upper(), []))
        elif sections:
            sections[-1][1].append((index, line.split()))
    atoms: list[_Atom] = []
    counts: list[tuple[int, int]] = []
    for title, rows in sections:
        if title == "MOLECULE":  # its name, which may be blank, and then the counts
            counts = [(i, int(row[0])) for i, row in rows[:2] if all(map(_is_count, row))][-1:]
        elif title == "ATOM":
            for index, count in counts:
                _check_count(text, index, count, len(rows))
            model = atoms[-1].model + 1 if atoms else 0
            sybyl = _are_sybyl_types({cells[5] for _, cells in rows if len(cells) > 5})
            atoms += [_mol2_atom(text, index, cells, model, sybyl) for index, cells in rows]
    return _records(text, atoms)


def parse_sdf(text: Text) -> Records:
    """V2000 and V3000 molfiles, alone or joined by $$$$."""
    molecules: list[list[tuple[int, str]]] = [[]]
    for index, line in enumerate(text.lines):
        if line.startswith("$$$$"):
            molecules.append([])
        elif line.strip() and not line.startswith("#"):
            molecules[-1].append((index, line.expandtabs()))
    atoms: list[_Atom] = []
    notes: dict[str, None] = {}
    for model, rows in enumerate(filter(None, molecules)):
        found = [k for k, (_, line) in enumerate(rows[:4]) if _COUNTS.fullmatch(line)]
        if not found:
            raise text.error(rows[0][0], "this molecule has no counts line; give a whole molfile")
        start = next((k for k in found if "V" in rows[k][1].upper()), found[0])
        read = _v3000_atoms if "V3000" in rows[start][1].upper() else _v2000_atoms
        lines = read(text, rows[start:])
        for index, cells in lines:
            if len(cells) < 4:
                raise text.error(index, "this line is cut short; give x, y, z and an element")
            atoms.append(_Atom(index, model, cells[:3], symbol(cells[3]), cells[3]))
        tagged = any(line[20:22] == "2D" for _, line in rows[:start])
        if all(abs(number_or_nan(cells[2])) < _FLAT for _, cells in lines):
            if tagged:
                raise text.error(
                    rows[0][0], "this molecule is a 2D drawing; give it 3D coordinates"
                )
            if len(lines) > 3:
                notes["a molecule lies flat at z = 0, and may be a 2D drawing"] = None
        elif tagged:
            notes["the coordinates are 3D, so the file's 2D tag was ignored"] = None
    return _records(text, atoms, tuple(notes))


def _v2000_atoms(text: Text, rows: list[tuple[int, str]]) -> list[tuple[int, list[str]]]:
    line, counts = rows[0]
    cell = counts[:3] if re.match(r"[ \d]{2}\d[ \d]{2}\d", counts) else counts.split()[0]
    if not _is_count(cell := cell.strip()):
        raise text.error(line, "the counts line is damaged; give a whole molfile")
    atoms = rows[1 : 1 + int(cell)]
    _check_count(text, line, int(cell), len(atoms))
    # Numbers that fill their ten columns touch.
    return [(index, re.sub(r"(\.\d{4})(?=-|\d+\.)", r"\1 ", row).split()) for index, row in atoms]


def _v3000_atoms(text: Text, rows: list[tuple[int, str]]) -> list[tuple[int, list[str]]]:
    atoms: list[tuple[int, list[str]]] | None = None
    carried = ""
    for index, line in rows:
        row = carried + re.sub(r"^M\s+V30 ?", "", line.rstrip())
        carried = row[:-1] if row.endswith("-") else ""
        cells = row.split()
        if cells == ["BEGIN", "ATOM"]:
            atoms = []
        elif atoms is not None and cells == ["END", "ATOM"]:
            return atoms
        elif atoms is not None and not carried:
            atoms.append((index, cells[2:5] + cells[1:2]))
    raise text.error(rows[-1][0], "the molecule stops before END ATOM; get the whole file")


def _is_count(cell: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,9}", cell))


def _is_xyz_atom(cells: list[str]) -> bool:
    return len(cells) >= 4 and not np.isnan([number_or_nan(cell) for cell in cells[1:4]]).any()


def _check_count(text: Text, line: int, stated: int, found: int) -> None:
    if stated != found:
        raise text.error(line, f"it announces {stated} atoms and has {found}; get the whole file")


def _xyz_atom(text: Text, line: int, cells: list[str], model: int) -> _Atom:
    if len(cells) < 4:
        raise text.error(line, "this line is cut short; give an element, x, y and z")
    name = cells[0]
    if _is_count(name) and 1 <= int(name) <= len(SYMBOLS):
        name = SYMBOLS[int(name) - 1]
    if not name[0].isalpha():
        raise text.error(line, f"{name[:20]!r} is no element; name a file of radii .xyzr")
    letters = name.rstrip("0123456789")
    return _Atom(line, model, cells[1:4], symbol(letters), name, mass=_mass(letters))


def _mass(kind: str) -> float:
    return 0.0 if kind.upper() in _DUMMIES else np.nan


def _are_sybyl_types(types: set[str]) -> bool:
    """Those start with a symbol. Force fields' types, such as ca, CT and NA, only look like one."""
    if any("." in kind for kind in types):
        return True
    return all(symbol(kind) == kind or _mass(kind) == 0 for kind in types)


def _mol2_atom(text: Text, line: int, cells: list[str], model: int, sybyl: bool) -> _Atom:
    if len(cells) < 6:
        raise text.error(line, "this line is cut short; give a number, a name, x, y, z and a type")
    name, kind = cells[1], cells[5]
    number, label, charge = (*cells[6:9], *("1", _LIGAND, "")[len(cells[6:9]) :])
    residue = re.fullmatch(r"(\w{3}|[A-Za-z]+)(-?[0-9]{1,9})", label)  # as in LYS48
    if residue:
        label, number = residue.groups()
    kind = kind.partition(".")[0]
    element = symbol(kind) if sybyl else _force_field_element(kind, name, label)
    sequence = int(number) if _is_count(number.removeprefix("-")) else 1
    labels = (element, name, label, sequence)
    return _Atom(line, model, cells[2:5], *labels, number_or_nan(charge), _mass(kind))


def _force_field_element(kind: str, name: str, residue: str) -> str:
    """A type starts with its element. Empty where the atom's name agrees, to be settled by that."""
    by_type, by_name = element_from_labels("", kind), element_from_labels(residue, name)
    if kind.endswith(("+", "-")):
        return element_from_labels("ION", kind)
    return "" if len(by_type) < 2 and by_name in (by_type, symbol(kind)) else by_type


def _records(text: Text, found: list[_Atom], notes: tuple[str, ...] = ()) -> Records:
    if not found:
        raise text.error(None, "it has no atoms; check that it is the right file")
    axes = [[atom.xyz[axis] for atom in found] for axis in range(3)]
    atoms = Atoms(
        text.points(axes, [atom.line for atom in found]),
        0.0,
        element=[atom.element for atom in found],
        name=[atom.name for atom in found],
        residue_name=[atom.residue_name for atom in found],
        residue_number=[atom.residue_number for atom in found],
        charge=[atom.charge for atom in found],
        notes=notes,
    )
    model = np.unique([atom.model for atom in found], return_inverse=True)[1]
    return Records(atoms, model=model, mass=[atom.mass for atom in found])
