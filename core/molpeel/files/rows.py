"""Writing long arrays as text."""

from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

_ROWS_AT_ONCE = 50_000


def write_rows(file: BinaryIO, layout: str, *columns: NDArray[Any]) -> None:
    """`layout % row` for each row of the columns side by side."""
    for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
        rows = np.column_stack([c[start : start + _ROWS_AT_ONCE].astype(object) for c in columns])
        file.write((layout * len(rows) % tuple(rows.ravel().tolist())).encode())
