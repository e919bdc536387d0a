"""XYZR and XYZRN files: one sphere a line."""

import re

import numpy as np

from molpeel.atoms import Atoms
from molpeel.files.cells import number_or_nan
from molpeel.files.structures.records import Records
from molpeel.files.text import Text, fields

_STRUCTURE_LINE = re.compile(r"\n(ATOM +\d|HETATM *\d|_atom_site\.)")


def parse_xyzr(text: Text) -> Records:
    """One model of spheres, with their radii."""
    return Records(spheres_of(text, sphere_rows(text)), has_radii=True)


def sphere_rows(text: Text) -> dict[int, list[str]]:
    """By line, the cells of `x y z radius`, and in XYZRN also a flag and a name."""
    if found := _STRUCTURE_LINE.search(f"\n{text.content}"):
        raise text.error(
            text.content.count("\n", 0, found.start()),
            "this is a PDB, PQR or mmCIF file, not a file of spheres; "
            "give x, y, z and a radius on each line, or run 'molpeel surface' on the structure",
        )
    rows = {index: cells for index, line in text.data_lines() if (cells := fields(line))}
    for index, cells in list(rows.items())[:3]:  # a title, or the columns' names
        if not np.isnan([number_or_nan(cell) for cell in cells[:2]]).all():
            break
        del rows[index]
    if not rows:
        raise text.error(None, "it has no spheres; give x, y, z and a radius on each line")
    for index, cells in rows.items():
        if len(cells) < 4:
            raise text.error(index, f"it has {len(cells)} of 4 values; give x, y, z and a radius")
        if len(cells) > 4 and abs(number_or_nan(cells[4])) % 1 > 0:
            raise text.error(index, "it has five numbers; give only x, y, z and a radius")
    return rows


def spheres_of(text: Text, rows: dict[int, list[str]]) -> Atoms:
    """The spheres of the rows that `sphere_rows` gives."""
    lines = list(rows)
    *axes, radii = ([cells[column] for cells in rows.values()] for column in range(4))
    return Atoms(
        text.points(axes, lines),
        text.radii(radii, lines),
        name=[_name(*cells[4:6]) for cells in rows.values()],
    )


def _name(flag: str = "1", name: str = "") -> str:
    """Some files have the name with no flag before it."""
    return flag if np.isnan(number_or_nan(flag)) else name
