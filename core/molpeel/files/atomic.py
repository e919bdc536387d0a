"""Writing a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from molpeel.errors import InputError
from molpeel.files.names import PathLike, as_path


@contextmanager
def atomic_path(path: PathLike, durable: bool = True) -> Iterator[Path]:
    """A path to write to, with the same suffix. It replaces `path` if the block ends well.

    Unless it is `durable`, only a file that replaces another waits for the disk.
    """
    target = writable(path)
    draft = target.with_name(f".{os.urandom(6).hex()}{''.join(target.suffixes[-2:])[-30:]}")
    try:
        yield draft
        if durable or target.exists():
            # Otherwise a power cut could leave the new name on a file whose content never arrived.
            with draft.open("r+b") as file:
                os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode & 0o777)
        draft.replace(target)
    except OSError as error:
        if os.name == "nt" and isinstance(error, PermissionError) and error.filename2:
            raise InputError(
                f"{path}: it is open in another program, or read-only; close it and run again"
            ) from None
        raise InputError(
            f"{path}: cannot write it ({error.strerror or error}); choose another place"
        ) from None
    finally:
        if os.path.lexists(draft):
            if os.name == "nt":
                draft.chmod(0o600)  # Windows deletes no read-only file.
            draft.unlink()


def write_text(path: PathLike, text: str) -> None:
    """Write UTF-8 text, whole or not at all."""
    with atomic_path(path) as draft:
        draft.write_bytes(text.encode(errors="replace"))


def writable(path: PathLike) -> Path:
    """The file that writing to `path` would replace, with links followed."""
    target = Path(os.path.realpath(as_path(path)))
    if not os.path.isdir(target.parent):  # noqa: PTH112 (Path's own raises for a long name)
        raise InputError(f"{path}: its folder does not exist; make the folder first")
    if os.path.exists(target) and not target.is_file():  # noqa: PTH110
        raise InputError(f"{path}: that is a folder or a device; name a file")
    return target
