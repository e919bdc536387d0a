"""A file of a user's own numbers, per atom or per residue."""

import re
from collections import Counter
from dataclasses import replace

from molpeel.atoms.atoms import residue_label
from molpeel.atoms.residues import POLYMER
from molpeel.files.tables.reading import (
    Sheet,
    heading_key,
    is_missing,
    is_number,
    read_sheet,
    usual_width,
)
from molpeel.files.text import PathLike

Values = list[float] | dict[str, float]

_HEADINGS = {
    "chain": "chain chainid chainname chains asymid authasymid",
    "residue": "residue res resi resid resnum resno resnr resseq resnumber residuenumber "
    "residuenum residueno residueid residueindex authseqid seqid seqnum position pos site "
    "resn resname residuename restype residuetype aa aminoacid compid authcompid label",
    # These are the residue's, in this order, unless an earlier kind of column has that.
    "number": "number num",
    "counter": "no nr id index",
    "insertion": "insertion insertioncode icode inscode ins",
    "atom": "atom atomname name",
    "other": "serial atomid atomnumber atomindex unnamed0 file model frame unit element radius "
    "rank replicate",
    "value": "value values score",
}
_ROLES = {heading: role for role, listed in _HEADINGS.items() for heading in listed.split()}
_ROLES |= {
    source + heading: role  # as in "PDB chain" and "Sequence position"
    for source in ("pdb", "auth", "seq", "sequence", "aa", "aminoacid")
    for heading, role in _ROLES.items()
    if role in ("chain", "residue", "number")
}
_PLACES = ("residue", "number", "counter")
_NUMBER = re.compile(r"(-?\d{1,9})(?:[.,]0*)?([A-Za-z]?)")
_LABEL = re.compile(r"(?:(.*):)?(\w*?[A-Za-z_])?[ -]??(-?\d{1,9})([A-Za-z]?)")
_FORMS = "give one number a line, rows such as A,48,0.7, or headings such as chain,number,value"


def read_column(path: PathLike, column: str = "") -> tuple[str, Values]:
    """Read one column of numbers from a table.

    Parameters
    ----------
    path : str or path
    column : str, optional
        Its heading. By default the one headed value or score, or else the first of numbers.

    Returns
    -------
    heading : str
        Empty if the table has none.
    values : list or dict
        The numbers in order, or by names such as "A:LYS48" and "A:LYS48 CA" if the rows name
        residues or atoms. A missing one is NaN.

    Raises
    ------
    InputError
        If there is no such column, a cell is no number, or a residue has two values.
    """
    roles = _ROLES | {heading_key(column): "value"} if column else _ROLES
    sheet = read_sheet(path, _ROLES if heading_key(column) in _ROLES else roles, commented=True)
    if not sheet.rows:
        raise sheet.text.error(None, f"it has no values; {_FORMS}")
    if not sheet.headings:
        sheet = _by_position(sheet)
    chosen = _value_column(sheet, column)
    sheet.check_decimal_marks(chosen)
    names = _Names(sheet, chosen)
    if names.number is None:
        # A row of units may follow the headings.
        rows, first = sheet.rows, sheet.rows[0][1]
        if not any(map(is_number, first)) and not is_missing(first[chosen]):
            rows = rows[1:]
        return sheet.headings[chosen], [sheet.number(line, cells[chosen]) for line, cells in rows]

    named: dict[str, float] = {}
    repeats: Counter[str] = Counter()
    for line, cells in sheet.rows:
        if not (key := names.of(line, cells)):
            continue
        value = sheet.number(line, cells[chosen])
        repeats[key] += 1
        if names.atom is not None and repeats[key] > 1:
            key = f"{key} {repeats[key]}"
        if named.setdefault(key, value) != value and not is_missing(cells[chosen]):
            raise sheet.text.error(
                line, f"residue {key} is named twice; give its chain too, or keep one of its rows"
            )
    return sheet.headings[chosen], named


class _Names:
    """The columns that say which residue or atom a row is about."""

    def __init__(self, sheet: Sheet, value: int) -> None:
        def columns(*roles: str) -> list[int]:
            return [k for role in roles for k in _with_role(sheet, role) if k != value]

        self.sheet = sheet
        self.chain = next(iter(columns("chain")), None)
        self.insertion = next(iter(columns("insertion")), None)
        texts = [k for k in columns("residue", "atom") if not _mostly(_NUMBER, sheet.cells(k))]
        names = [k for k in texts if sheet.roles[k] == "residue" or _names_residues(sheet.cells(k))]
        self.atom = next((k for k in texts if k not in names), None)
        numbers = [k for k in columns(*_PLACES) if _mostly(_NUMBER, sheet.cells(k))]
        labels = [k for k in names if _mostly(_LABEL, sheet.cells(k)) and not self._is_own(k)]
        self.number = next(iter(labels + numbers), None)
        self.name = next((k for k in names if k != self.number and k not in labels), None)
        # Under a heading that is not known, the residue comes just before its value.
        before = value - 1
        unknown = before in (0, 1) and sheet.headings[before] and not sheet.roles[before]
        if self.number is None and unknown and _mostly(_LABEL, sheet.cells(before)):
            self.number = before
            if before == 1 and not sheet.roles[0]:
                self.chain = 0
        self.has_chains = self.chain is not None and any(sheet.cells(self.chain))

    def of(self, line: int, cells: list[str]) -> str:
        """Such as "A:LYS48 CA". Empty for a row of units, or of totals."""
        chain, name, place, code, atom = (
            "" if column is None else cells[column]
            for column in (self.chain, self.name, self.number, self.insertion, self.atom)
        )
        if not re.search(r"\d", place) or place.startswith(("(", "[")):
            return ""
        if found := _NUMBER.fullmatch(place):
            number, own_code = found.groups()
        elif found := _LABEL.fullmatch(place):
            own_chain, own_name, number, own_code = found.groups("")
            chain, name = own_chain or chain, own_name.removesuffix("_") or name
        else:
            raise self.sheet.text.error(line, f"{place[:20]!r} is no residue's number; mend it")
        code = own_code or ("" if is_missing(code) else code)
        label = residue_label(chain, name, int(number), code)
        if self.has_chains and not chain:
            label = f":{label}"
        return label if self.atom is None else f"{label} {atom}"

    def _is_own(self, column: int) -> bool:
        """In molpeel's tables, a residue's name may end in digits, as SO4 does."""
        return self.sheet.headings[column : column + 2] == ["residue", "number"]


def _with_role(sheet: Sheet, role: str) -> list[int]:
    return [column for column, each in enumerate(sheet.roles) if each == role]


def _mostly(pattern: re.Pattern[str], cells: list[str]) -> bool:
    found = [bool(pattern.fullmatch(cell)) for cell in cells if cell]
    return 2 * sum(found) > len(found)


def _names_residues(cells: list[str]) -> bool:
    return 2 * sum(len(cell) > 2 and cell.upper() in POLYMER for cell in cells) > len(cells)


def _value_column(sheet: Sheet, wanted: str) -> int:
    numeric = [column for column in range(len(sheet.headings)) if sheet.is_numeric(column)]
    if wanted:
        for key in (str, heading_key):
            found = [k for k, heading in enumerate(sheet.headings) if key(heading) == key(wanted)]
            if len(found) > 1:
                raise sheet.text.error(None, f"two columns are headed {wanted!r}; rename one")
            if found:
                return found[0]
        offered = ", ".join(filter(None, (sheet.headings[column] for column in numeric)))
        remedy = f"choose from {offered}" if offered else "give its columns headings"
        raise sheet.text.error(None, f"it has no column {wanted!r}; {remedy}")
    if stated := _with_role(sheet, "value"):
        return stated[0]
    free = [k for k in numeric if not sheet.roles[k]]
    headed = [k for k in free if sheet.headings[k]] or free
    if not headed:
        raise sheet.text.error(None, f"it has no column of values; {_FORMS}")
    return headed[-1] if set(_PLACES).isdisjoint(sheet.roles) else headed[0]


def _by_position(sheet: Sheet) -> Sheet:
    """With no known headings, the value comes last, after its residue."""
    width, rows = usual_width(sheet.rows), list(sheet.rows)
    headings = [""] * width
    while len(rows) > 1 and _is_title(rows[0][1], width):
        cells = rows.pop(0)[1]
        headings = cells if len(cells) == width else headings
    for line, cells in rows:
        if len(cells) != width:
            raise sheet.text.error(line, f"this row is not like the others; {_FORMS}")
    sheet = replace(sheet, headings=headings, rows=rows)
    naming = range(width - 1)
    roles = {k: "residue" for k in naming if _names_residues(sheet.cells(k))}
    others = [k for k in naming if k not in roles]
    numbers = [k for k in others if _mostly(_LABEL, sheet.cells(k)) or sheet.is_numeric(k)]
    if others and (not numbers or len(others) > 2):
        raise sheet.text.error(rows[0][0], f"its columns cannot be told apart; {_FORMS}")
    roles |= dict.fromkeys(others, "chain") | dict.fromkeys(numbers[-1:], "residue")
    return replace(sheet, roles=[*(roles[k] for k in naming), "value"])


def _is_title(cells: list[str], width: int) -> bool:
    if len(cells) != width:
        return not all(map(is_number, cells))
    return not is_number(cells[-1]) and not is_missing(cells[-1])
