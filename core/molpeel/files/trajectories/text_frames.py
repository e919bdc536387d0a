"""PDB and GRO files of many frames, parsed one frame at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from molpeel.errors import InputError
from molpeel.files.structures.gro import parse_gro
from molpeel.files.structures.pdb import parse_pdb
from molpeel.files.structures.records import Records
from molpeel.files.text import text_of
from molpeel.files.trajectories.coordinates import Coordinates


@dataclass(frozen=True)
class _Block:
    end: int  # the byte after it
    atom_count: int
    is_closed: bool
    label: bytes = b""  # of its first atom; END also parts molecules that were joined in one file


class TextFramesReader:
    def __init__(self, path: Path, ends: list[int], truncated: bool) -> None:
        self._path, self._starts = path, [0, *ends]
        self.frame_count, self.truncated = len(ends), truncated
        self.first = self._records(0)
        self.atom_count = len(self.first.atoms)

    @staticmethod
    def of(path: Path) -> TextFramesReader | None:
        """None unless it is plainly laid out as frames of one size. It is then parsed whole."""
        if path.suffix.lower() not in (".pdb", ".gro") or not path.is_file():
            return None
        with path.open("rb") as file:
            blocks = list(_gro_blocks(file) if path.suffix.lower() == ".gro" else _pdb_blocks(file))
        if len(blocks) < 2 or any(block.label not in (b"", blocks[0].label) for block in blocks):
            return None
        *whole, last = blocks
        count = blocks[0].atom_count
        truncated = not last.is_closed and last.atom_count < count
        whole += [] if truncated else [last]
        if any(block.atom_count != count for block in whole):
            return None
        reader = TextFramesReader(path, [block.end for block in whole], truncated)
        return reader if reader.atom_count == count and reader.first.model_count == 1 else None

    def read(self, index: int) -> Coordinates:
        try:
            records = self._records(index)
        except InputError as error:  # Its line numbers count from the frame's start.
            raise ValueError(str(error).removeprefix(f"{self._path}, ")) from None
        if len(records.atoms) != self.atom_count:
            raise ValueError(f"it has {len(records.atoms):,} atoms, not {self.atom_count:,}")
        box = self.first.boxes[0] if records.boxes[0] is None else records.boxes[0]
        return Coordinates(records.atoms.xyz, box, records.times[0])

    def close(self) -> None:
        pass

    def _records(self, index: int) -> Records:
        start, end = self._starts[index : index + 2]
        with self._path.open("rb") as file:
            file.seek(start)
            text = text_of(self._path, file.read(end - start))
        return parse_gro(text) if self._path.suffix.lower() == ".gro" else parse_pdb(text)


def _pdb_blocks(file: BinaryIO) -> Iterator[_Block]:
    """A last line that is shorter than the first atom's, and has no line end, is no atom."""
    count, width, label, is_open = 0, 0, b"", False
    for line in file:
        if line.startswith((b"ATOM", b"HETATM")):
            width, is_open = width or len(line.rstrip()), True
            if line.endswith(b"\n") or len(line) >= width:
                count, label = count + 1, label or line[12:27] + line[72:76].strip()
        elif line.startswith(b"MODEL"):
            is_open = True
        elif line.startswith(b"END") and is_open:
            yield _Block(file.tell(), count, True, label)
            count, label, is_open = 0, b"", False
    if is_open:
        yield _Block(file.tell(), count, False, label)


def _gro_blocks(file: BinaryIO) -> Iterator[_Block]:
    """A frame whose box is missing or cut short counts as having no atoms."""
    width = 0
    while title := file.readline():
        stated = file.readline().strip()
        if not stated.isdigit() or len(stated) > 9:
            rest = file.read(1 << 16).strip()
            if title.strip() or stated or rest:
                yield _Block(file.tell(), 0, is_closed=bool(rest))
            return
        box = next(islice(file, int(stated), None), b"")
        width = width or len(box.rstrip())
        is_whole = box.endswith(b"\n") or len(box) >= width > 0
        yield _Block(file.tell(), int(stated) if is_whole else 0, is_whole)
