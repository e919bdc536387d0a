"""One structure's share of a batch."""

import glob
import os
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import filterfalse
from pathlib import Path
from typing import Any

import molpeel
from molpeel.atoms import Atoms
from molpeel.cli.naming import Naming, make_folder
from molpeel.cli.request import Request
from molpeel.commands.common.saving import save
from molpeel.errors import InputError
from molpeel.files.structures.reading import is_structure_name
from molpeel.files.tables.writing import plain
from molpeel.files.text import as_path, stamp_of

Row = dict[str, Any]


@dataclass(frozen=True)
class Task:
    name: str  # as the user gave it
    path: str  # absolute, since a cluster's workers are in another folder
    stamp: str  # changes when the file does
    model: int | None = None  # set when every model is wanted, and then so is one of the next two
    atoms: Atoms | None = None
    error: str = ""
    outputs: tuple[str, ...] = ()  # the files to write for it, as the user would name them
    files: tuple[str, ...] = ()  # the same, absolute

    @property
    def key(self) -> str:
        return "|".join([self.name, self.stamp, str(self.model), *self.outputs])

    def work(self, request: Request, threads: int) -> list[Row]:
        return work(request, self, threads)

    def lost(self, request: Request) -> list[Row]:
        cause = "its worker died, perhaps for lack of memory; run this structure alone"
        return failure(request, self, cause)


def structure_files(names: list[str]) -> tuple[dict[str, str], list[str]]:
    """The files named or matched, and those at any depth in the folders named, once each.

    Each comes with its path below that folder. Then the other files in those folders, whose names
    are not those of structures.
    """
    found: dict[str, str] = {}
    skipped: list[str] = []
    for name in names:
        for match in matching_files(name):
            if os.path.isdir(as_path(match)):  # noqa: PTH112
                inside = _in_folder(as_path(match))
                for file in filter(is_structure_name, inside):
                    found.setdefault(file, Path(file).relative_to(as_path(match)).as_posix())
                skipped += filterfalse(is_structure_name, inside)
            else:
                found.setdefault(match, Path(match).name)
    return found, [name for name in dict.fromkeys(skipped) if name not in found]


def matching_files(name: str) -> list[str]:
    """Windows leaves wildcards to the program. A name that matches nothing stands for itself."""
    matches = [] if os.path.lexists(name) else sorted(glob.glob(name))  # noqa: PTH207
    return matches or [name]


def tasks_for(request: Request, files: Iterable[str], naming: Naming) -> Iterator[Task]:
    def named(task: Task) -> Task:
        outputs = naming.outputs(task.name, task.model)
        absolute = tuple(str(as_path(output).absolute()) for output in outputs)
        return replace(task, outputs=outputs, files=absolute)

    for name in files:
        path = as_path(name).absolute()
        task = Task(name, str(path), stamp_of(path))
        if request.model is not None:
            yield named(task)
            continue
        # Reading here, once, lets the models of one long file spread over the workers.
        try:
            for model, atoms in enumerate(molpeel.read_models(name, **request.file_options), 1):
                yield named(replace(task, model=model, atoms=atoms))
        except InputError as error:
            yield replace(task, error=str(error))


def work(request: Request, task: Task, threads: int) -> list[Row]:
    """The task's rows of the table. Whatever goes wrong becomes a row too."""
    if task.error:
        return failure(request, task, task.error)
    try:
        with molpeel.threads(threads):
            atoms = request.selected(request.read(task.path) if task.atoms is None else task.atoms)
            outcome = request.run(atoms)
            rows = outcome.rows(request.table)
            if request.table and not rows:
                rows = [dict.fromkeys(outcome.table(request.table).columns)]
            for file in task.files:
                make_folder(Path(file).parent)
                save(outcome, file, request.table, atoms)
    except InputError as error:
        return failure(request, task, str(error).replace(task.path, task.name))
    except Exception as error:
        return failure(request, task, f"{type(error).__name__}: {error}")
    conditions = outcome.summary.rpartition("\n")[2]
    ending = {"conditions": conditions, "error": ""}
    if task.outputs:
        ending["output"] = " ".join(task.outputs)
    return [plain(_labels(request, task) | row | ending) for row in rows]


def failure(request: Request, task: Task, cause: str) -> list[Row]:
    return [_labels(request, task) | {"error": " ".join(cause.split())}]


def _labels(request: Request, task: Task) -> Row:
    # In an ASCII locale, the other letters of a name arrive as escaped bytes.
    name = task.name.encode(errors=sys.getfilesystemencodeerrors()).decode(errors="replace")
    return {"file": name} | ({"model": task.model} if request.model is None else {})


def _in_folder(folder: Path) -> list[str]:
    found = [
        str(path)
        for path in sorted(folder.rglob("*"))
        if not path.is_dir()
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]
    if not any(map(is_structure_name, found)):
        raise InputError(f"{folder}: there is no structure file in it; check the folder")
    return found
