"""Running a command over the frames of a trajectory."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path

from molpeel.cli.console import progress_bar, redirect_as_utf8, tell
from molpeel.cli.frame_ranges import FrameRange, Measurer, Source, keep_open, unpacked
from molpeel.cli.journal import Journal, advising_resume, in_order
from molpeel.cli.naming import is_for_each
from molpeel.cli.request import Request
from molpeel.cli.tasks import matching_files
from molpeel.cli.workers import workers_for
from molpeel.commands.common.outcome import Outcome, Table
from molpeel.commands.common.saving import FIGURE_SUFFIXES, save
from molpeel.commands.series.report import series_outcome, table_names
from molpeel.commands.series.statistics import Measured, Series
from molpeel.errors import InputError, counted, one_of
from molpeel.files.atomic import atomic_path
from molpeel.files.tables.writing import TABLE_SUFFIXES, delimited_text, json_text, printable
from molpeel.files.text import as_path, stamp_of
from molpeel.files.trajectories.formats import is_trajectory_name
from molpeel.files.trajectories.trajectory import Trajectory

# A range is a fraction of a second's work, and does not depend on the number of workers.
_ATOMS_IN_A_RANGE, _MOST_FRAMES_IN_A_RANGE = 50_000, 50


def run_series(request: Request, arguments: Namespace) -> int:
    _check(request, arguments)
    topology, *parts = _files(arguments.files)
    outputs: list[str] = arguments.output
    redirect_as_utf8()
    with ExitStack() as stack:
        trajectory = stack.enter_context(closing(Trajectory(topology, parts, request.file_options)))
        frames = _chosen_frames(arguments, trajectory)
        paths = tuple(str(as_path(name).absolute()) for name in (topology, *parts))
        source = Source(paths, tuple(map(stamp_of, paths)), frames[0])
        measurer = Measurer(request, trajectory, frames[0])
        tables = table_names(measurer.tracker)
        shown = one_of("table", request.table or tables[0], tables)
        keep_open(request, source, measurer)
        trajectory.close()  # Forked workers would share its place in the file.

        journal = Journal(outputs[0], request, arguments.resume) if outputs else None
        if journal:
            stack.callback(journal.close)
        series = Series(measurer.first, measurer.tracker)
        streamed = shown == "frames" and not outputs and not arguments.json
        bar = stack.enter_context(progress_bar(arguments.quiet, total=len(frames), unit=" frames"))
        size = min(max(_ATOMS_IN_A_RANGE // len(measurer.first), 1), _MOST_FRAMES_IN_A_RANGE)
        starts = range(0, len(frames), size)
        workers = stack.enter_context(closing(workers_for(request, arguments, len(starts))))
        ranges = (FrameRange(source, frames[start : start + size]) for start in starts)
        with advising_resume(journal):
            for _, rows in in_order(ranges, workers, journal):
                if cause := rows[0]["error"]:
                    raise InputError(cause)
                found = list(filter(None, map(unpacked, rows)))
                if streamed and found:
                    bar.write(_lines(found, heading=not series.count), sys.stdout, end="")
                    sys.stdout.flush()
                for frame in found:
                    series.add(frame)
                bar.update(len(rows))
            outcome = series_outcome(series)
            written = [_write(outcome, path, request.table) for path in outputs]
        if journal:
            journal.discard()
    if series.count < len(frames):
        tell(f"molpeel: skipped {counted(len(frames) - series.count, 'frame')} with no coordinates")
    if arguments.json:
        print(json_text(outcome.report(request.table)), end="")
    elif not outputs:
        if not streamed:
            sys.stdout.writelines(_table_lines(outcome.table(shown), ".csv"))
        for line in outcome.summary.splitlines():
            tell(line)
    elif not arguments.quiet:
        print("\n".join(map(printable, [*outcome.summary.splitlines(), *written])))
    if arguments.quiet and outputs:
        for note in trajectory.notes:
            tell(f"molpeel: warning: {note}")
    return 0


def _check(request: Request, arguments: Namespace) -> None:
    if arguments.command.track is None:
        raise InputError(f"{request.command} does not run over frames; give it one structure")
    if request.model not in (None, 1) or request.receptor:
        raise InputError("--model and --receptor do not fit a trajectory; use --frames and --units")
    if arguments.resume and not arguments.output:
        raise InputError("--resume needs the output of the interrupted run; give it with -o")
    for output in arguments.output:
        if is_for_each(output):
            raise InputError(f"{output}: frames give no file each; name a table or a plot")
        if Path(output).suffix.lower() not in (suffixes := (*TABLE_SUFFIXES, *FIGURE_SUFFIXES)):
            raise InputError(f"{output}: frames give tables and plots; use {', '.join(suffixes)}")


def _files(names: list[str]) -> list[str]:
    """The topology, wherever it was named, and then the trajectory's parts."""
    files = sorted(chain.from_iterable(map(matching_files, names)), key=is_trajectory_name)
    if is_trajectory_name(files[0]):
        raise InputError(
            f"{files[0]}: a trajectory does not name its atoms; "
            "give a GRO, PDB, PSF, PRMTOP or TPR file before it"
        )
    if is_trajectory_name(files[-1]) and not is_trajectory_name(files[1]):
        raise InputError(f"{files[0]} and {files[1]} are both topologies; give one")
    return files


def _chosen_frames(arguments: Namespace, trajectory: Trajectory) -> range:
    """Counted from 0. The first has coordinates."""
    typed, step, count = arguments.frames or "all", arguments.step, trajectory.frame_count
    if step is not None and step < 1:
        raise InputError(f"step is {step}; give a whole number from 1")
    first, colon, last = (":" if typed == "all" else typed).partition(":")
    first, last = first or "1", (last or str(count)) if colon else first
    if not (first.isdecimal() and last.isdecimal() and 1 <= int(first) <= min(int(last), count)):
        raise InputError(f"frames is {typed!r}; give all, or FIRST:LAST from 1 to {count}")
    frames = range(int(first) - 1, min(int(last), count), step or 1)
    for skipped, index in enumerate(frames):
        if trajectory.frame(index) is not None:
            return frames[skipped:]
    raise InputError("none of the chosen frames has coordinates; choose others")


def _lines(frames: list[Measured], heading: bool) -> str:
    rows = [frame.row.values() for frame in frames]
    return delimited_text([frames[0].row, *rows] if heading else rows)


def _table_lines(table: Table, suffix: str) -> Iterator[str]:
    for row in chain([table.columns], zip(*table.columns.values(), strict=True)):
        yield delimited_text([row], suffix)


def _write(outcome: Outcome, output: str, table: str | None) -> str:
    """A file whose name ends in a table's gets that table, so one run can write them all."""
    path = Path(output)
    named = (each.name for each in outcome.tables if path.stem.lower().endswith(each.name))
    table = table or next(named, None)
    if (suffix := path.suffix.lower()) in (".csv", ".tsv"):
        with atomic_path(output) as draft, draft.open("w", encoding="utf-8", newline="") as file:
            file.writelines(_table_lines(outcome.table(table), suffix))
    else:
        save(outcome, output, table)
    return f"Wrote {output}: {table or ('all tables' if suffix == '.json' else 'frames')}"
