"""What a structure's file said of its cell and B-factors, read by the rules of molpeel's readers.

ChimeraX keeps a PDB file's header lines, or an mmCIF file's tables, as the structure's metadata.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from molpeel import Atoms
from molpeel.arrays import Texts
from molpeel.files.structures import mmcif
from molpeel.files.structures.pdb_header import HEADER_RECORDS, Header
from molpeel.files.text import Text


def with_header(atoms: Atoms, structure: Any, place: Any) -> Atoms:
    """`atoms` are some of the structure's, moved by `place`. The cell turns with them."""
    metadata = structure.metadata
    read = _from_tables if any(key.endswith(" data") for key in metadata) else _from_lines
    facts, left_out = read(metadata, structure.atoms.bfactors)
    if structure.num_coordsets > 1 and not facts.get("space_group"):
        facts["box"] = None  # A simulation's box changes, and ChimeraX keeps only the first.
    elif facts.get("box") is not None:
        facts["box"] = facts["box"] @ place.axes()
    return atoms.replace(**facts, left_out=(*atoms.left_out, *left_out))


def _from_lines(metadata: Any, b_factors: Any) -> tuple[dict[str, Any], tuple[str, ...]]:
    records = ("HEADER", *HEADER_RECORDS, "REMARK")
    lines = [line.rstrip("\n") for record in records for line in metadata.get(record, ())]
    marks = {
        record: [index for index, line in enumerate(lines) if line.startswith(record)]
        for record in HEADER_RECORDS
    }
    header = Header(Text(Path(), "\n".join(lines)), marks)
    return {"box": header.box(0), **header.facts(b_factors)}, header.left_out()


def _from_tables(metadata: Any, b_factors: Any) -> tuple[dict[str, Any], tuple[str, ...]]:
    tables: Any = _Tables(metadata)
    return mmcif.stated_facts(tables, b_factors), mmcif.unapplied_symmetry(tables)


class _Tables:
    """One key of the metadata has a table's name and headings, and another has its cells."""

    def __init__(self, metadata: Any) -> None:
        self._metadata = metadata

    def texts(self, tag: str) -> Texts:
        table, _, column = tag.removeprefix("_").lower().partition(".")
        headings = [heading.lower() for heading in self._metadata.get(table, ())[1:]]
        if column not in headings:
            return np.array([], np.str_)
        cells = self._metadata[f"{table} data"][headings.index(column) :: len(headings)]
        return np.array(["" if cell in ("?", ".") else cell for cell in cells], np.str_)
