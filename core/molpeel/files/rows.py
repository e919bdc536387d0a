"""Writing long arrays as text. Formatting each number in Python would take longer than the mesh."""

from collections.abc import Iterable, Sized
from typing import BinaryIO

from molpeel.kernels import text as kernel


def write_rows(file: BinaryIO, layout: str, *columns: Sized, names: Iterable[str] = ()) -> None:
    """`layout % row` for each row of the columns side by side. It knows %d, %f and %s.

    Columns are arrays or memoryviews of numbers. The one for a %s holds places among `names`.
    """
    encoded = [name.encode(errors="replace") for name in names]
    kernel.write_rows(file.write, layout, len(columns[0]), list(columns), encoded)
