"""OpenDX grids, as APBS writes them."""

import re
from pathlib import Path

import numpy as np

from molpeel.fields.grid import Grid
from molpeel.files.text import Text


def parse_dx(text: Text) -> Grid:
    """An OpenDX grid, as APBS writes it."""
    rows = text.data_lines()
    start = next((k for k, (_, line) in enumerate(rows) if re.search(r"data\s+follows", line)), 0)

    def triples(word: str) -> list[np.ndarray]:
        found = [(i, line.split()[-3:]) for i, line in rows[:start] if word in line.split()[:-3]]
        return [text.numbers(word, cells, [index] * 3) for index, cells in found]

    counts, origin, steps = triples("counts"), triples("origin"), triples("delta")
    if not counts or len(origin) != 1 or len(steps) != 3:
        raise text.error(None, "its counts, origin, deltas or data are missing; give a DX grid")
    if (counts[0] < 1).any() or (counts[0] % 1).any() or np.linalg.matrix_rank(steps) < 3:
        raise text.error(None, "its counts or deltas span no volume; give a 3D grid")
    data = rows[start + 1 :]
    words = ("attribute", "object", "component", "end")
    data = data[: next((k for k, (_, line) in enumerate(data) if line.startswith(words)), None)]
    cells = [line.split() for _, line in data]
    lines = np.repeat([index for index, _ in data], [len(row) for row in cells]).tolist()
    shape = [int(count) for count in counts[0]]
    if len(lines) != (size := shape[0] * shape[1] * shape[2]):
        raise text.error(
            rows[start + len(data)][0],
            f"the grid has {len(lines):,} of its {size:,} values; get the whole file",
        )
    values = text.numbers("a value", [cell for row in cells for cell in row], lines)
    return Grid(values.reshape(shape), origin[0], np.array(steps))


def write_dx(path: Path, grid: Grid) -> None:
    """Write an OpenDX grid, to eight digits."""
    counts = " ".join(map(str, grid.values.shape))
    values = grid.values.ravel()
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write(f"object 1 class gridpositions counts {counts}\n")
        for word, row in (("origin", grid.origin), *(("delta", step) for step in grid.steps)):
            file.write(f"{word} {row[0]:.12g} {row[1]:.12g} {row[2]:.12g}\n")
        file.write(f"object 2 class gridconnections counts {counts}\n")
        file.write(f"object 3 class array type double rank 0 items {values.size} data follows\n")
        for start in range(0, values.size, 300_000):
            part = values[start : start + 300_000].tolist()
            lines, rest = divmod(len(part), 3)
            layout = "%.8g %.8g %.8g\n" * lines
            if rest:
                layout += " ".join(["%.8g"] * rest) + "\n"
            file.write(layout % tuple(part))
        file.write(
            'attribute "dep" string "positions"\n'
            'object "regular positions regular connections" class field\n'
            'component "positions" value 1\n'
            'component "connections" value 2\n'
            'component "data" value 3\n'
        )
