"""Tables as CSV, TSV and JSON."""

import csv
import io
import json
import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from molpeel.files.names import printable as printable

TABLE_SUFFIXES = (".csv", ".tsv", ".json")

_FORMULA_STARTS = ("=", "+", "-", "@")


def plain(value: Any) -> Any:
    """The value in JSON's own types. A number that is not finite becomes None."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def json_text(value: Any) -> str:
    """The value as indented JSON, with null for a number that is not finite."""
    return json.dumps(plain(value), indent=1) + "\n"


def delimited_text(rows: Iterable[Iterable[Any]], suffix: str = ".csv") -> str:
    """The rows as CSV, or as TSV for that suffix."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t" if suffix == ".tsv" else ",", lineterminator="\n")
    writer.writerows([_cell(plain(value)) for value in row] for row in rows)
    return text.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, list):
        value = " ".join(map(str, value))
    if not isinstance(value, str):
        return value
    if value.lstrip().startswith(_FORMULA_STARTS):
        # A spreadsheet would run this as a formula; the apostrophe marks it as text.
        return f"'{printable(value)}"
    return printable(value)
