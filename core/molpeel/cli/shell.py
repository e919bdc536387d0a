"""The program `molpeel`."""

import os
from collections.abc import Sequence

import molpeel
from molpeel.cli.arguments import parse
from molpeel.cli.console import redirect_as_utf8, showing_progress
from molpeel.cli.naming import is_for_each
from molpeel.cli.request import Request
from molpeel.commands.common.outcome import Outcome
from molpeel.commands.common.printing import table_text
from molpeel.errors import InputError
from molpeel.files.atomic import writable
from molpeel.files.tables.writing import json_text, printable
from molpeel.files.text import as_path
from molpeel.kernels.job import thread_count

_ROWS_SHOWN = 25


def run(words: Sequence[str]) -> int:
    arguments = parse(words)
    request = Request.of(arguments)
    _check_outputs(arguments.output, [*arguments.files, *request.other_files().values()])
    first, *others = arguments.files
    many = others or request.model is None or arguments.resume or arguments.scheduler
    many = many or any(map(is_for_each, arguments.output))
    with molpeel.threads(thread_count() if arguments.threads is None else arguments.threads):
        if arguments.over_frames:
            from molpeel.cli.series import run_series

            return run_series(request, arguments)
        if many or os.path.isdir(as_path(first)) or _is_pattern(first):  # noqa: PTH112
            from molpeel.cli.batch import run_batch

            return run_batch(request, arguments)
        with showing_progress(arguments.quiet):
            atoms = request.selected(request.read(first))
            outcome = request.run(atoms)
            for path in arguments.output:
                from molpeel.commands.common.saving import save

                save(outcome, path, request.table, atoms)
    if request.table:
        redirect_as_utf8()
    if arguments.json:
        print(json_text(outcome.report(request.table)), end="")
    elif not (arguments.quiet and arguments.output):
        print(_description(outcome, request.table, arguments.output))
    return 0


def _is_pattern(name: str) -> bool:
    """Windows leaves wildcards to the program."""
    return bool(set(name) & set("*?")) and not os.path.lexists(name)


def _check_outputs(outputs: list[str], inputs: list[str]) -> None:
    """Refuse now what would fail, or do harm, after the work."""
    sources = {os.path.realpath(as_path(name)) for name in inputs}
    for output in outputs:
        if not is_for_each(output) and str(writable(output)) in sources:
            raise InputError(f"{output} is also an input; write to another file")


def _description(outcome: Outcome, table: str | None, written: list[str]) -> str:
    parts = []
    if (table or outcome.tables) and (shown := outcome.table(table)).row_count:
        parts += [table_text(shown, None if table else _ROWS_SHOWN), ""]
    parts += outcome.summary.splitlines()
    if not table and outcome.tables:
        names = [each.name for each in outcome.tables]
        if len(names) > 1 or outcome.tables[0].row_count > _ROWS_SHOWN:
            parts.append(f"--table prints a table in full: {', '.join(names)}")
    if not (outcome.tables or written):
        parts.append("Nothing is written without -o, as in: -o surface.ply")
    parts += [f"Wrote {path}" for path in written]
    return "\n".join(printable(line) for part in parts for line in part.split("\n"))
