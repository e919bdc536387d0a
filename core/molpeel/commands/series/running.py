"""Running a command over frames, in this process."""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

from molpeel.atoms import Atoms
from molpeel.commands.common.declaration import Command
from molpeel.commands.common.outcome import Outcome
from molpeel.commands.series.report import series_outcome
from molpeel.commands.series.statistics import Series, measured
from molpeel.errors import InputError
from molpeel.kernels.job import progress, report


def over_frames(
    command: Command, frames: Iterable[Atoms], given: Mapping[str, Any], count: int = 0
) -> Outcome:
    """The command's series. The frames hold the same atoms, and only one is kept at a time.

    `given` holds the options, with selections made on the first frame. `count`, the number of
    frames, is for reporting progress.
    """
    remaining = iter(frames)
    if (first := next(remaining, None)) is None:
        raise InputError("there is no frame; choose at least one")
    series = Series(first, command.tracker(first, **given))
    for index, atoms in enumerate(chain([first], remaining)):
        if len(atoms) != len(first):
            raise InputError(
                f"frame {index + 1} has {len(atoms):,} atoms and the first has {len(first):,}; "
                "a series needs the same atoms in every frame"
            )
        report("frames", index / max(count, index + 1))
        with progress(lambda stage, fraction: None):  # A frame's own stages would only flicker.
            series.add(measured(series.tracker, index + 1, atoms))
    return series_outcome(series)
