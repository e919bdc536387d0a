"""Tables as text for people."""

import math
from numbers import Real
from typing import Any

from molpeel.commands.common.outcome import Table
from molpeel.files.tables.writing import plain, printable


def cell_text(value: Any) -> str:
    """Two decimals, or three for a number below 1. What is unknown is blank."""
    value = plain(value)
    if isinstance(value, list):
        return " ".join(map(cell_text, value))
    if isinstance(value, float):
        return f"{value + 0.0:.{3 if 0 < math.fabs(value) < 1 else 2}f}"
    return "" if value is None else printable(str(value))


def table_text(table: Table, most_rows: int | None = None) -> str:
    """Aligned columns under their names, with a last line for any rows past `most_rows`."""
    columns = []
    for name, values in table.columns.items():
        cells = [printable(name), *(cell_text(value) for value in values[:most_rows])]
        width = max(map(len, cells))
        numeric = any(isinstance(value, Real) for value in values[:most_rows])
        columns.append([cell.rjust(width) if numeric else cell.ljust(width) for cell in cells])
    lines = ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]
    if (hidden := table.row_count - (len(lines) - 1)) > 0 and lines:
        lines.append(f"... and {hidden:,} more")
    return "\n".join(lines)
