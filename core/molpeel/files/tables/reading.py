"""Tables as people type them and spreadsheets save them."""

import csv
import json
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from molpeel.files.cells import number_or_nan
from molpeel.files.tables.writing import delimited_text
from molpeel.files.text import PathLike, Text, fields, read_text, suffix_of

Row = tuple[int, list[str]]  # a line's index, and its cells

_MISSING = {"", "-", "--", "—", "–", ".", "?", "n/a", "na", "n.a.", "nan", "nd", "n.d.", "none"}
_MISSING |= {"null", "<na>"}
_EXCEL_ERROR = r"#(?:N/A|NV|DIV/0!|VALUE!|NUM!|REF!|NAME\?|NULL!)"
_COMMENT = re.compile(rf"(?!{_EXCEL_ERROR})#.*")
_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\s]*', re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"(?<!\S)[-+]?\d+,\d+(?:[eE][-+]?\d+)?%?(?!\S)")
_QUOTED = re.compile(r'(?<![^,;\t\n])"[^"]*(?:""[^"]*)*"(?![^,;\t\n])')
_UNIT = re.compile(r"\(.*\)|\[.*\]")
_SMALL_WORDS = {"and", "by", "each", "for", "my", "of", "per", "the", "with"}  # of a title
_MOST_TITLE_ROWS = 50


@dataclass(frozen=True)
class Sheet:
    """A table's rows, and what its columns are.

    Attributes
    ----------
    headings : list of str
        As written. Empty if no row has a known heading; `rows` then starts with any titles.
    roles : list of str
        For each heading, what it stands for, or "".
    rows : list
        The index of each line, and its cells. Under headings, each row has a cell for each.
    """

    text: Text
    headings: list[str]
    roles: list[str]
    rows: list[Row]

    def cells(self, column: int) -> list[str]:
        """Those of one column."""
        return [cells[column] for _, cells in self.rows]

    def is_numeric(self, column: int) -> bool:
        """Whether most of a column's cells that are not missing are numbers."""
        found = [is_number(cell) for cell in self.cells(column) if not is_missing(cell)]
        return 2 * sum(found) > len(found)

    def check_decimal_marks(self, column: int) -> None:
        """Among numbers with points, 1,200 may be over a thousand."""
        numbers = [(line, cells[column]) for line, cells in self.rows if is_number(cells[column])]
        if any("." in cell for _, cell in numbers):
            for line, cell in numbers:
                if re.search(r"[1-9]\d*,\d{3}$", cell):
                    raise self.text.error(line, f"{cell!r} is unclear; write it without a comma")

    def number(self, line: int, cell: str) -> float:
        """A cell's value, or NaN for a missing one. Anything else raises InputError."""
        if not is_missing(cell) and not is_number(cell):
            raise self.text.error(line, f"{cell[:20]!r} is no number; mend it, or leave it empty")
        return _value(cell)


def read_sheet(path: PathLike, roles: Mapping[str, str], commented: bool = False) -> Sheet:
    """Read a table, whatever parts its cells and whatever comes above its headings.

    Parameters
    ----------
    path : str or path
    roles : mapping
        What each known heading stands for. Its keys are as `heading_key` gives them.
    commented : bool, optional
        Whether the headings may be in a comment, as NumPy and gnuplot write them.

    Returns
    -------
    Sheet
    """
    text = read_text(path)
    if suffix_of(path) == ".json":
        text = _from_json(text)
    elif suffix_of(path) == ".xvg":  # GROMACS's, whose lines for the plot start with @
        text = Text(text.path, re.sub("(?m)^@", "#", text.content))
    # A spreadsheet's cell may hold several lines.
    text = Text(text.path, _QUOTED.sub(lambda cell: cell[0].replace("\n", " "), text.content))
    lines = [(index, line) for index, line in enumerate(text.lines) if line.strip(' \t,;"')]
    if lines and (stated := _SEPARATOR.fullmatch(lines[0][1])):
        delimiter, lines = stated[1], lines[1:]
    else:
        delimiter = _delimiter([line for _, line in lines if not _is_comment(line)])
    rows = [(index, _cells(line, delimiter)) for index, line in lines if not _is_comment(line)]
    rows = [(index, cells) for index, cells in rows if any(cells)]
    heading, widths = _heading_row(rows, roles), {len(cells) for _, cells in rows}
    if not heading and commented and len(widths) == 1:
        above = [(i, _cells(line.lstrip("# "), delimiter)) for i, line in lines if i < rows[0][0]]
        heading = _heading_row([row for row in above[-1:] if len(row[1]) in widths], roles)
    if not heading:
        return Sheet(text, [], [], _without_headings(text, rows))
    start, headings = heading
    known = [roles.get(heading_key(cell), "") for cell in headings]
    rows = [(index, cells) for index, cells in rows if index > start and cells != headings]
    return Sheet(text, headings, known, [_fitted(text, row, known, delimiter) for row in rows])


def heading_key(heading: str) -> str:
    """A heading without case, spaces, marks or unit: "residuenumber" for "Residue number"."""
    return re.sub(r"[\W_]", "", _UNIT.sub("", heading).lower())


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or says that it has no value."""
    return cell.lower() in _MISSING or bool(re.fullmatch(_EXCEL_ERROR, cell))


def is_number(cell: str) -> bool:
    """Whether a cell is a finite number, with a decimal point or a decimal comma."""
    return bool(np.isfinite(_value(cell)))


def usual_width(rows: list[Row]) -> int:
    """The commonest number of cells. The later rows win a tie, since titles come first."""
    widths = Counter(len(cells) for _, cells in reversed(rows))
    return widths.most_common(1)[0][0] if widths else 0


def _from_json(text: Text) -> Text:
    """As CSV, a list of rows, or the table of residues or else of atoms in molpeel's report."""
    try:
        rows = json.loads(text.content)
        if isinstance(rows, dict):
            rows = rows["tables"].get("residues") or rows["tables"]["atoms"]
        cells = [[row.get(name) for name in rows[0]] for row in rows]
        return Text(text.path, delimited_text([list(rows[0]), *cells]))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise text.error(None, "it holds no table of residues or atoms; give one as CSV") from None


def _value(cell: str) -> float:
    if "_" in cell:  # Python would read 1_0 as 10.
        return np.nan
    return number_or_nan(cell.removesuffix("%").replace(",", "."))


def _is_comment(line: str) -> bool:
    """A heading of its own, as in "#,chain,score", is none."""
    return bool(_COMMENT.match(line.strip())) and not re.match("#[,;\t]", line)


def _delimiter(lines: list[str]) -> str:
    """That of most of the last rows, or "" for spaces."""
    last = [_COMMENT.sub("", re.sub('"[^"]*"', "0", line)) for line in lines[-200:]]
    last = [line for line in last if re.search(r"\d", line)] or last
    for delimiter in "\t;|,":
        if delimiter == ",":
            last = [_DECIMAL_COMMA.sub("0", line) if " " in line.strip() else line for line in last]
        if last and 2 * sum(delimiter in line for line in last) >= len(last):
            # Tabs that only align a typed table do not come equally often in each row.
            aligning = delimiter == "\t" and any(re.search(" \t|\t ", line) for line in last)
            aligning &= len({line.count("\t") for line in last}) > 1
            return "" if aligning else delimiter
    return ""


def _cells(line: str, delimiter: str) -> list[str]:
    if not delimiter.strip(" "):
        words = re.findall(r'"[^"]*"|\S+', _COMMENT.sub("", line))
        return [word.strip('"') for word in words if not _UNIT.fullmatch(word)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except (csv.Error, ValueError):
        cells = line.split(delimiter)
    # An apostrophe in front marks a cell as text.
    return [_COMMENT.sub("", cell).strip().removeprefix("'") for cell in cells]


def _heading_row(rows: list[Row], roles: Mapping[str, str]) -> Row | None:
    """The row with the most known headings. A title may have some too, but it comes earlier."""
    best, most, width = None, 1, usual_width(rows)
    for index, cells in rows[:_MOST_TITLE_ROWS]:
        known = sum(heading_key(cell) in roles for cell in cells)
        is_sentence = not _SMALL_WORDS.isdisjoint(cell.lower() for cell in cells)
        if is_sentence or (known < 2 and (any(map(is_number, cells)) or len(cells) < width)):
            continue
        if known >= most and not (best and best[1] == cells):
            best, most = (index, cells), known
    return best


def _without_headings(text: Text, rows: list[Row]) -> list[Row]:
    """A typed table may part its cells in several ways. A saved one may have empty columns."""
    width = usual_width(rows)
    data = [cells for _, cells in rows if any(map(is_number, cells))]
    if any(len(cells) != width or any(" " in cell for cell in cells) for cells in data):
        typed = [(index, fields(_COMMENT.sub("", text.lines[index]))) for index, _ in rows]
        return [row for row in typed if row[1]]
    used = [column for column in range(width) if not data or any(cells[column] for cells in data)]
    return [
        (index, [cells[column] for column in used] if len(cells) == width else cells)
        for index, cells in rows
    ]


def _fitted(text: Text, row: Row, roles: list[str], delimiter: str) -> Row:
    """The row with a cell for each heading."""
    index, cells = row
    extra = cells[len(roles) :]
    is_remark = "#" in text.lines[index] or not (delimiter or all(map(is_number, extra)))
    if any(extra) and not is_remark:
        raise text.error(
            index,
            f"this row has {len(cells)} cells under {len(roles)} headings; "
            "give each column a heading, and put quotes round a decimal comma",
        )
    if not delimiter:
        # Spaces cannot show which cell is empty, but these two often are.
        for role in ("insertion", "chain"):
            if len(cells) < len(roles) and role in roles:
                cells = [*cells[: roles.index(role)], "", *cells[roles.index(role) :]]
        if len(cells) < len(roles) and sum(map(is_number, cells)) > 1:
            raise text.error(index, "this row lacks a cell; write n/a where there is no value")
    return index, (cells + [""] * len(roles))[: len(roles)]
