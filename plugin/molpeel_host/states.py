"""The states of a trajectory in a host, without holding the results of them all."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from molpeel.commands.common.outcome import Outcome, Table
from molpeel.commands.common.saving import FIGURE_SUFFIXES, save
from molpeel.files.tables.writing import TABLE_SUFFIXES
from molpeel_host.reading import Reading

Item = TypeVar("Item")


class OnDemand(Sequence[Item]):
    """A sequence that makes an item each time it is asked for, and keeps none."""

    def __init__(self, count: int, make: Callable[[int], Item]) -> None:
        self._count, self._make = count, make

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        chosen = range(self._count)[index]
        return self._make(chosen) if isinstance(chosen, int) else list(map(self._make, chosen))


def hold_the_same_atoms(readings: Sequence[Reading]) -> bool:
    """Whether they differ only in their coordinates. Those made on demand always do."""
    if not isinstance(readings, list):
        return True
    first = readings[0].atoms
    return all(
        np.array_equal(getattr(reading.atoms, column), getattr(first, column))
        for reading in readings[1:]
        for column in ("name", "residue_index")
    )


def save_states(
    series: Outcome | None, outcomes: Iterable[Outcome], count: int, path: Path, table: str | None
) -> None:
    """A table or a series' plot is one file. Anything else is a numbered file for each state."""
    suffix = path.suffix.lower()
    if series and suffix in (*TABLE_SUFFIXES, *FIGURE_SUFFIXES):
        save(series, path, table)
    elif suffix in TABLE_SUFFIXES:
        save(_joined(outcomes, table), path)
    else:
        for state, outcome in enumerate(outcomes, 1):
            save(outcome, path.with_stem(f"{path.stem}_{state:0{len(str(count))}}"), table)


def _joined(outcomes: Iterable[Outcome], table: str | None) -> Outcome:
    """One table of every state's rows. The totals are the row of a command that has no table."""
    rows = []
    for state, outcome in enumerate(outcomes, 1):
        name = table or (outcome.tables[0].name if outcome.tables else None)
        rows += [{"state": state} | row for row in outcome.rows(name)]
    names = dict.fromkeys(name for row in rows for name in row)
    columns = {name: [row.get(name) for row in rows] for name in names or ["state"]}
    return Outcome(outcome.summary, tables=[Table(table or "states", columns)])
