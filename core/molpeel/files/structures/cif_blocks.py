"""The data blocks of an mmCIF file, as columns of text. gemmi parses them."""

import re
from typing import Any, Protocol

import numpy as np

from molpeel.arrays import Floats, Texts
from molpeel.errors import InputError
from molpeel.files.text import Text

AXES = ("_atom_site.Cartn_x", "_atom_site.Cartn_y", "_atom_site.Cartn_z")
NO_ATOMS = "it has no _atom_site.Cartn_x; give an mmCIF file of coordinates"
NO_AXIS = "_atom_site lacks Cartn_y or Cartn_z; get the whole file"


class Block(Protocol):
    """A data block, of text or binary."""

    def texts(self, tag: str) -> Texts:
        """The column, with "" for a missing value. It has no rows if the tag is absent."""

    def points(self) -> Floats:
        """(n, 3) the atoms' coordinates."""

    def error(self, cause: str) -> InputError: ...


def text_blocks(text: Text) -> list[Block]:
    """Those that hold atoms."""
    import gemmi

    try:
        document = gemmi.cif.read_string(text.content)
    except (RuntimeError, ValueError) as error:
        place = re.match(r"\w*:(\d+)\S*(?: in \S+)? (.*)", str(error))
        line, cause = (int(place[1]) - 1, place[2]) if place else (None, str(error))
        cause = " ".join(cause.split())[:120]
        raise text.error(
            line, f"the mmCIF is cut short or damaged ({cause}); get it again"
        ) from None
    if blocks := [block for block in document if len(block.find_values(AXES[0]))]:
        return [_TextBlock(text, block) for block in blocks]
    raise text.error(None, NO_ATOMS)


class _TextBlock:
    def __init__(self, text: Text, block: Any) -> None:
        self._text, self._block = text, block

    def texts(self, tag: str) -> Texts:
        from gemmi import cif

        cells = list(self._block.find_values(tag))
        plain = {cell: cif.as_string(cell) for cell in set(cells)}
        if len(plain) == 1:
            return np.full(len(cells), plain[cells[0]])
        place = {cell: index for index, cell in enumerate(plain)}
        index = np.fromiter(map(place.__getitem__, cells), np.intp, len(cells))
        return np.array(list(plain.values()), np.str_)[index]

    def points(self) -> Floats:
        axes = [list(self._block.find_values(tag)) for tag in AXES]
        if len(set(map(len, axes))) > 1:
            raise self.error(NO_AXIS)
        return self._text.points(axes, _RowLines(self._text))

    def error(self, cause: str) -> InputError:
        return self._text.error(None, cause)


class _RowLines:
    """The line of each row of _atom_site. It is sought only to word an error."""

    def __init__(self, text: Text) -> None:
        self.text = text

    def __getitem__(self, row: int) -> int | None:
        lines = self.text.data_lines()
        tags = [k for k, (_, line) in enumerate(lines) if line.lower().startswith("_atom_site.")]
        if not tags:
            return None
        rows = lines[tags[-1] + 1 :]
        cells = np.cumsum([len(line.split()) for _, line in rows])
        place = np.searchsorted(cells, row * len(tags), "right")
        return rows[place][0] if place < len(rows) else None
