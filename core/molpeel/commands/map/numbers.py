"""A map's table of residues, and its grid as files."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.colours.colouring import Colouring
from molpeel.commands.common.outcome import Deferred, Table
from molpeel.maps.atlas import Atlas
from molpeel.mesh.measures import vertex_areas

GRID_VERSION = 1


def residue_table(
    atoms: Atoms, atlas: Atlas, colouring: Colouring, places: Callable[[Ints], dict[str, Floats]]
) -> Table:
    """Each residue on the map: its area, the `places` of a vertex in it, and its mean value."""
    shown = np.flatnonzero(atlas.residue_areas > 0)

    def columns() -> dict[str, Any]:
        found = {"residue": atoms.residue_labels[shown], "area": atlas.residue_areas[shown]}
        found |= places(atlas.label_vertices[shown])
        if not colouring.palette.names:
            sums = np.bincount(atlas.residue + 1, vertex_areas(atlas.mesh) * colouring.values)
            found["value"] = sums[shown + 1] / atlas.residue_areas[shown]
        return {name: column.tolist() for name, column in found.items()}

    order = np.argsort(atoms.residue_index, kind="stable")
    members = np.split(order, np.cumsum(np.bincount(atoms.residue_index)))
    return Table("residues", Deferred(columns), [members[residue] for residue in shown])


def grid_exports(atoms: Atoms, grid: Callable[[], Any]) -> dict[str, Callable[[Path], None]]:
    """Writers, by suffix, for the MapGrid or DiscGrid that `grid` makes."""

    def write_arrays(path: Path) -> None:
        made = grid()
        with path.open("wb") as file:
            np.savez_compressed(
                file,
                **made._asdict(),
                version=GRID_VERSION,
                residue=np.append(atoms.residue_index, -1)[made.atom],
                residue_labels=atoms.residue_labels,
            )

    return {".txt": lambda path: np.savetxt(path, grid().values, "%.6g"), ".npz": write_arrays}
