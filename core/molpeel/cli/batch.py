"""Running a command on many structures, into one table."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path

from molpeel.cli.console import SOME_FAILED, progress_bar, redirect_as_utf8, tell
from molpeel.cli.journal import Journal, advising_resume, in_order
from molpeel.cli.naming import Naming, is_for_each
from molpeel.cli.poses import read_receptor
from molpeel.cli.request import Request
from molpeel.cli.tasks import Row, structure_files, tasks_for
from molpeel.cli.workers import workers_for
from molpeel.errors import InputError, counted
from molpeel.files.atomic import atomic_path
from molpeel.files.tables.writing import TABLE_SUFFIXES, delimited_text
from molpeel.files.text import as_path, suffix_of

_SKIPPED_SHOWN = 5
# By command and table. Columns added later follow `conditions` and `error`, so that none moves.
_LAST_RELEASED_COLUMN = {
    ("area", "residues"): "exposure",
    ("area", "atoms"): "sas_area",
    ("interface", None): "cavity_volume",
    ("interface", "pairs"): "contact_surface_b",
    ("interface", "residues"): "apolar_area",
}


def run_batch(request: Request, arguments: Namespace) -> int:
    patterns = list(filter(is_for_each, arguments.output))
    outputs = [output for output in arguments.output if output not in patterns]
    for output in outputs:
        if Path(output).suffix.lower() not in TABLE_SUFFIXES:
            raise InputError(
                f"{output}: many structures give one table; use .csv, .tsv or .json, "
                f"or a file for each with -o 'FOLDER/{{name}}{Path(output).suffix}'"
            )
    if arguments.resume and not arguments.output:
        raise InputError("--resume needs the output of the interrupted run; give it with -o")
    files, skipped = structure_files(arguments.files)
    if request.receptor:
        files = {name: files[name] for name in files if not _same_file(name, request.receptor)}
        read_receptor(request.receptor, request.reading)  # Its faults are no pose's.
    if not files:
        raise InputError("the receptor is the only file; name the ligand's file too")
    naming = Naming(patterns, files, [*outputs, *request.other_files().values()])
    redirect_as_utf8()
    keys: list[str] = []
    errors: list[str] = []
    with ExitStack() as stack:
        total = None if request.model is None else len(files)
        workers = stack.enter_context(closing(workers_for(request, arguments, total)))
        journal = None
        if arguments.output:
            name = naming.journal_name() if patterns else outputs[0]
            journal = stack.enter_context(closing(Journal(name, request, arguments.resume)))
        bar = stack.enter_context(progress_bar(arguments.quiet, total=total, unit=" structures"))

        def rows() -> Iterator[Row]:
            for task, found in in_order(tasks_for(request, files, naming), workers, journal):
                keys.append(task.key)
                if cause := found[0]["error"]:
                    errors.append(cause if cause.startswith(task.name) else f"{task.name}: {cause}")
                bar.update()
                yield from found

        if journal and outputs:
            with advising_resume(journal):
                columns = _columns(request, rows())
            if len(errors) == len(keys) and (kept := [*filter(os.path.exists, outputs)]):
                journal.discard()
                raise InputError(f"every structure failed, so {kept[0]} is unchanged; {errors[0]}")
            for output in outputs:
                _write(output, columns, (row for key in keys for row in journal.rows(key)))
            if not patterns:  # With those, it stays as the record of how each file was made.
                journal.discard()
        else:
            with advising_resume(journal):
                for text in _json_pieces(rows()) if arguments.json else _streamed(request, rows()):
                    bar.write(text, sys.stdout, end="")
                    sys.stdout.flush()
    if outputs and not arguments.quiet:
        done = f"{len(keys) - len(errors):,} of {len(keys):,} structures"
        print(f"Wrote {', '.join(arguments.output)}: {done}")
    _tell_of_skipped(skipped, outputs)
    if errors:
        tell(
            f"molpeel: {len(errors):,} of {len(keys):,} structures failed; the first is {errors[0]}"
        )
    return SOME_FAILED if errors else 0


def _same_file(first: str, second: str) -> bool:
    return os.path.realpath(as_path(first)) == os.path.realpath(as_path(second))


def _tell_of_skipped(skipped: list[str], outputs: list[str]) -> None:
    own = [*outputs, *(f"{output}.partial" for output in outputs)]
    if others := [name for name in skipped if not any(_same_file(name, each) for each in own)]:
        examples = {suffix_of(name): name for name in reversed(others)}
        tell(
            f"molpeel: warning: skipped {counted(len(others), 'file')} with no structure's suffix, "
            f"such as {', '.join(sorted(examples.values())[:_SKIPPED_SHOWN])}"
        )


def _columns(request: Request, rows: Iterable[Row]) -> list[str]:
    names = dict.fromkeys(name for row in rows for name in row)
    ending = [name for name in ("conditions", "error") if name in names]
    rest = [name for name in names if name not in ending]
    last = _LAST_RELEASED_COLUMN.get((request.command, request.table))
    place = rest.index(last) + 1 if last in rest else len(rest)
    return [*rest[:place], *ending, *rest[place:]]


def _write(path: str, columns: list[str], rows: Iterable[Row]) -> None:
    suffix = Path(path).suffix.lower()
    whole = ({name: row.get(name) for name in columns} for row in rows)
    lines = chain([columns], (row.values() for row in whole))
    pieces = (delimited_text([line], suffix) for line in lines)
    with atomic_path(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        file.writelines(_json_pieces(whole) if suffix == ".json" else pieces)


def _json_pieces(rows: Iterable[Row]) -> Iterator[str]:
    for number, row in enumerate(rows):
        yield f"{',' if number else '['}{json.dumps(row)}\n"
    yield "]\n"


def _streamed(request: Request, rows: Iterator[Row]) -> Iterator[str]:
    """CSV. The first row without an error names the columns, so any before it must wait."""
    first: list[Row] = []
    for row in rows:
        first.append(row)
        if not row["error"]:
            break
    columns = _columns(request, first)
    yield delimited_text([columns])
    for row in chain(first, rows):
        yield delimited_text([[row.get(name) for name in columns]])
