"""The names that users give. It imports no NumPy, so that a program can start without it."""

import os
from pathlib import Path

from molpeel.errors import InputError

PathLike = str | os.PathLike[str]


def as_path(path: PathLike) -> Path:
    try:
        return Path(os.path.expanduser(path))  # noqa: PTH111 (Path's own raises for "~name")
    except (TypeError, ValueError):
        raise InputError(f"{path!r:.60} is no file name; give a path") from None


def printable(text: str) -> str:
    """The text without control characters, which a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else "?" for c in text)
