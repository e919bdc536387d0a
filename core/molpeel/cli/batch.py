"""Running a command on many structures, into one table."""

import json
import os
import sys
from argparse import Namespace
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path

from molpeel.cli.console import SOME_FAILED, progress_bar, redirect_as_utf8, tell
from molpeel.cli.journal import Journal
from molpeel.cli.poses import read_receptor
from molpeel.cli.request import Request
from molpeel.cli.tasks import Row, Task, structure_files, tasks_for
from molpeel.cli.workers import Cluster, Processes, Promise, Workers
from molpeel.errors import InputError, counted
from molpeel.files.atomic import atomic_path
from molpeel.files.tables.writing import TABLE_SUFFIXES, delimited_text
from molpeel.files.text import as_path, suffix_of
from molpeel.kernels.job import thread_count

_SKIPPED_SHOWN = 5
# By command and table. Columns added later follow `conditions` and `error`, so that none moves.
_LAST_RELEASED_COLUMN = {
    ("interface", None): "cavity_volume",
    ("interface", "pairs"): "contact_surface_b",
    ("interface", "residues"): "apolar_area",
}


def run_batch(request: Request, arguments: Namespace) -> int:
    outputs: list[str] = arguments.output
    for output in outputs:
        if Path(output).suffix.lower() not in TABLE_SUFFIXES:
            raise InputError(f"{output}: many structures give one table; use .csv, .tsv or .json")
    if arguments.resume and not outputs:
        raise InputError("--resume needs the output of the interrupted run; give it with -o")
    files, skipped = structure_files(arguments.files)
    if request.receptor:
        files = [name for name in files if not _same_file(name, request.receptor)]
        read_receptor(request.receptor, request.reading)  # Its faults are no pose's.
    if not files:
        raise InputError("the receptor is the only file; name the ligand's file too")
    redirect_as_utf8()
    keys: list[str] = []
    errors: list[str] = []
    with ExitStack() as stack:
        workers = stack.enter_context(closing(_workers(request, arguments, len(files))))
        journal = Journal(outputs[0], request, arguments.resume) if outputs else None
        if journal:
            stack.callback(journal.close)
        total = None if request.model is None else len(files)
        bar = stack.enter_context(progress_bar(arguments.quiet, total=total, unit=" structures"))

        def rows() -> Iterator[Row]:
            for task, found in _in_order(tasks_for(request, files), workers, journal):
                keys.append(task.key)
                if cause := found[0]["error"]:
                    errors.append(cause if cause.startswith(task.name) else f"{task.name}: {cause}")
                bar.update()
                yield from found

        if journal:
            try:
                columns = _columns(request, rows())
            except KeyboardInterrupt:
                raise KeyboardInterrupt("interrupted; add --resume to go on from here") from None
            if len(errors) == len(keys) and (kept := [*filter(os.path.exists, outputs)]):
                journal.discard()
                raise InputError(f"every structure failed, so {kept[0]} is unchanged; {errors[0]}")
            for output in outputs:
                _write(output, columns, (row for key in keys for row in journal.rows(key)))
            journal.discard()
        else:
            for text in _json_pieces(rows()) if arguments.json else _streamed(request, rows()):
                bar.write(text, sys.stdout, end="")
                sys.stdout.flush()
    if outputs and not arguments.quiet:
        print(
            f"Wrote {', '.join(outputs)}: {len(keys) - len(errors):,} of {len(keys):,} structures"
        )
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


def _workers(request: Request, arguments: Namespace, files: int) -> Workers:
    threads = thread_count()
    if arguments.scheduler:
        return Cluster(request, arguments.threads or 1, arguments.scheduler)
    count = threads if request.model is None else min(threads, files)
    return Processes(request, threads, count) if count > 1 else Workers(request, threads)


def _in_order(
    tasks: Iterable[Task], workers: Workers, journal: Journal | None
) -> Iterator[tuple[Task, list[Row]]]:
    """Each task's rows, in the order of the input, from the journal or else from the workers."""
    waiting: deque[tuple[Task, Promise | None]] = deque()

    def finish() -> tuple[Task, list[Row]]:
        task, promise = waiting.popleft()
        if promise is None:
            assert journal
            return task, journal.rows(task.key)
        rows = promise()
        if journal:
            journal.add(task.key, rows)
        return task, rows

    for task in tasks:
        done = journal and task.key in journal.succeeded
        waiting.append((task, None if done else workers.start(task)))
        if len(waiting) > workers.ahead:
            yield finish()
    while waiting:
        yield finish()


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
