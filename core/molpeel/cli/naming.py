"""A file for each structure of a batch, named by a pattern such as meshes/{name}.ply."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from molpeel.errors import InputError
from molpeel.files.text import as_path, suffix_of

_NAME = "{name}"


def is_for_each(output: str) -> bool:
    """Whether an output is a pattern, or a folder, which stands for one."""
    return _NAME in output or output.endswith(("/", os.sep))


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{folder}: cannot make this folder ({error.strerror}); choose another place"
        ) from None


class Naming:
    """`below` gives each input's path below the folder that was named. `kept` must not change."""

    def __init__(self, outputs: Sequence[str], below: Mapping[str, str], kept: list[str]) -> None:
        self._patterns = [each if _NAME in each else f"{each}{_NAME}.ply" for each in outputs]
        self._names = {file: _without_suffixes(path) for file, path in below.items()}
        self._kept = {_identity(name) for name in (*below, *kept)} if outputs else set()
        owners: dict[str, str] = {}
        for file, name in self._names.items() if outputs else ():
            # Most Mac and Windows disks do not tell upper case from lower.
            if (owner := owners.setdefault(name.casefold(), file)) != file:
                raise InputError(f"{owner} and {file} would both be named {name}; rename one")
            self.outputs(file, None)

    def outputs(self, file: str, model: int | None) -> tuple[str, ...]:
        name = self._names[file] if model is None else f"{self._names[file]}_{model}"
        paths = tuple(pattern.replace(_NAME, name) for pattern in self._patterns)
        for path in paths:
            if _identity(path) in self._kept:
                raise InputError(f"{path} is also an input or the table; write to another folder")
        return paths

    def journal_name(self) -> str:
        """In the folder that holds all the files of the first pattern, which this makes."""
        folder = as_path(self._patterns[0].partition(_NAME)[0] + "x").parent
        make_folder(folder)
        return str(folder / ".molpeel")


def _identity(path: str) -> str:
    return os.path.realpath(as_path(path)).casefold()


def _without_suffixes(path: str) -> str:
    """Without the format's and any compression's: "v1.2" for "v1.2.pdb.gz"."""
    suffix = suffix_of(path)
    return path[: path.lower().rindex(suffix)] if suffix else path
