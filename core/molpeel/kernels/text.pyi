from collections.abc import Callable
from typing import Any

# Tables and columns are arrays or memoryviews.

def write_rows(
    write: Callable[[memoryview], object],
    layout: str,
    rows: int,
    tables: list[Any],
    names: list[bytes],
    /,
) -> None: ...
def msms_labels(
    triangles: Any, kinds: Any, atoms: Any, creases: Any, /
) -> tuple[memoryview, memoryview]:
    """(v, 3) face, atom and type; and (t, 5) three corners, type and face. All count from 1."""
