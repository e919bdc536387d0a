"""The one place where files are opened, unpacked and decoded."""

import codecs
import os
import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import BinaryIO, Protocol

import numpy as np

from molpeel.arrays import Floats, Texts
from molpeel.errors import InputError, positive
from molpeel.files.cells import numbers_or_nan
from molpeel.files.names import PathLike as PathLike
from molpeel.files.names import as_path as as_path

_LIMIT_SETTING = "MOLPEEL_MAX_UNPACKED_MB"
_DEFAULT_LIMIT_MB = 1000
_CHUNK = 1 << 22
# How each kind of packed file starts, and the module that unpacks it.
_PACKERS = {
    "gzip": (b"\x1f\x8b", "gzip"),
    "bzip2": (b"BZh[1-9]", "bz2"),
    "xz": (b"\xfd7zXZ", "lzma"),
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # begins with UTF-16's mark, so it comes first
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What word processors and web pages put in place of plain characters.
_PLAIN = {"\ufeff": "", "\u200b": "", "\u00a0": " ", "\u2212": "-"}


class Lines(Protocol):
    """The line that each row of a table came from."""

    def __getitem__(self, row: int, /) -> int | None: ...


@dataclass(frozen=True)
class Text:
    """A text file's content, with plain line ends. Lines are indexed from 0."""

    path: Path
    content: str

    @cached_property
    def lines(self) -> list[str]:
        """The lines, without their ends."""
        return self.content.split("\n")

    def data_lines(self) -> list[tuple[int, str]]:
        """Each line that is not blank, with its index and without a # comment."""
        bare = (line.partition("#")[0].strip() for line in self.lines)
        return [(index, line) for index, line in enumerate(bare) if line]

    def error(self, line: int | None, cause: str) -> InputError:
        """An error that names the file, and the line if there is one."""
        where = "" if line is None else f", line {line + 1}"
        return InputError(f"{self.path}{where}: {cause}")

    def numbers(self, what: str, cells: Sequence[str] | Texts, lines: Lines) -> Floats:
        """The cells as finite numbers."""
        values = numbers_or_nan(cells)
        for row in np.flatnonzero(~np.isfinite(values))[:1]:
            shown = str(cells[row]).strip()[:20]
            raise self.error(lines[row], f"{what} is {shown!r}; give a finite number")
        return values

    def points(self, columns: Sequence[Sequence[str] | Texts], lines: Lines) -> Floats:
        """(n, 3) coordinates from three columns of cells."""
        named = zip("xyz", columns, strict=True)
        return np.column_stack([self.numbers(axis, cells, lines) for axis, cells in named])

    def radii(self, cells: Sequence[str] | Texts, lines: Lines) -> Floats:
        """The cells as finite numbers that are not negative."""
        radii = self.numbers("the radius", cells, lines)
        for row in np.flatnonzero(radii < 0)[:1]:
            raise self.error(lines[row], f"the radius is {radii[row]:g}; give 0 or more")
        return radii


def fields(line: str) -> list[str]:
    """The cells of a row that was typed, or saved by a spreadsheet."""
    line = line.replace('"', "")
    if "," not in line and ";" not in line:
        return line.split()
    words = line.replace(";", " ").split()
    commas_separate = len(words) == 1 or any("," in (word[0], word[-1]) for word in words)
    if commas_separate or any("," in word and "." in word for word in words):
        return line.replace(",", " ").split()
    return [word.replace(",", ".") for word in words]


def suffix_of(path: PathLike) -> str:
    """The suffix that names the format: ".pdb" for "1CRN.PDB.gz"."""
    name = Path(Path(path).name.lower())
    return Path(name.stem).suffix if name.suffix in (".gz", ".bz2", ".xz") else name.suffix


def stamp_of(path: PathLike) -> str:
    """Text that changes when the file does."""
    try:
        status = as_path(path).stat()
    except OSError:
        return ""
    return f"{status.st_size}:{status.st_mtime_ns}"


def read_bytes(path: PathLike) -> bytes:
    """The file's content, unpacked if gzip, bzip2 or xz packed it."""
    try:
        with as_path(path).open("rb") as file:
            for packer, (mark, module) in _PACKERS.items():
                if re.match(mark, file.peek(10)):
                    return _unpacked(file, path, packer, module)
            return file.read()
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file; check the name") from None
    except OSError as error:
        # Windows reports a folder as a lack of permission. Path.is_dir could itself raise.
        if os.path.isdir(path):  # noqa: PTH112
            raise InputError(f"{path}: that is a folder; name a file in it") from None
        raise InputError(f"{path}: cannot read it ({error.strerror}); check the path") from None


def read_text(path: PathLike) -> Text:
    """A text file's content, however it is packed and encoded."""
    return text_of(path, read_bytes(path))


def text_of(path: PathLike, data: bytes) -> Text:
    """The text in those bytes, with a word processor's characters made plain."""
    if data.startswith(b"PK\x03\x04") or data[257:262] == b"ustar":
        raise InputError(
            f"{path}: this is a zip or tar archive, or a workbook; unpack it, or save it as CSV"
        )
    content = _decoded(data)
    if "\0" in content:
        raise InputError(f"{path}: this is not a text file; give a plain, gzip, bzip2 or xz one")
    if not content.isascii():
        for fancy, plain in _PLAIN.items():
            content = content.replace(fancy, plain)
    if "\x1b" in content:  # a terminal's colours, as grep can leave them
        content = re.sub(r"\x1b\[[0-9;]*[mK]", "", content)
    if "\r" in content:
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Text(Path(path), content.removesuffix("\x1a"))


def _unpacked(file: BinaryIO, path: PathLike, packer: str, module: str) -> bytes:
    limit = positive(_LIMIT_SETTING, os.environ.get(_LIMIT_SETTING, _DEFAULT_LIMIT_MB))  # type: ignore[arg-type]
    try:
        library = import_module(module)
    except ImportError:
        raise InputError(f"{path}: this Python cannot unpack {packer}; unpack it first") from None
    chunks, size = [], 0
    try:
        with library.open(file) as packed:
            while size <= limit * 1e6 and (chunk := packed.read(_CHUNK)):
                chunks.append(chunk)
                size += len(chunk)
    except (EOFError, OSError, getattr(library, "LZMAError", zlib.error)):
        raise InputError(
            f"{path}: the {packer} data is cut short or damaged; get it again"
        ) from None
    if size > limit * 1e6:
        raise InputError(
            f"{path}: it unpacks to more than {limit:g} MB; if you trust it, raise {_LIMIT_SETTING}"
        )
    return b"".join(chunks)


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    if (data[:1] == b"\0") != (data[1:2] == b"\0"):  # UTF-16 with no mark
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        # Whichever code page it is, numbers and symbols are ASCII and every byte is one column.
        return data.decode("cp1252", "replace")
