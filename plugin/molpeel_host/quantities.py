"""The numbers of an Outcome that can be written onto atoms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from molpeel import InputError
from molpeel.arrays import Floats
from molpeel.commands.common.outcome import Outcome, Table
from molpeel_host.reading import Reading

ByModel = dict[str, dict[int, float]]  # a value by the host's name of an object and place in it


def mean_values(states: Iterable[tuple[Reading, Outcome]], quantity: str) -> ByModel:
    """Each measured atom's mean over the states in which it has a value; else NaN."""
    sums: dict[str, Floats] = {}  # for each place: the sum, the values summed, the times measured
    for reading, outcome in states:
        values = _atom_values(outcome, len(reading.atoms), quantity)
        is_known = np.isfinite(values)
        terms = np.column_stack([np.where(is_known, values, 0), is_known, np.ones(len(values))])
        for model, size in reading.sizes.items():
            rows = reading.model == model
            sums.setdefault(model, np.zeros((size + 1, 3)))[reading.index[rows]] += terms[rows]
    means = {}
    for model, found in sums.items():
        places = np.flatnonzero(found[:, 2])
        with np.errstate(invalid="ignore"):
            mean = found[places, 0] / found[places, 1]
        means[model] = dict(zip(places.tolist(), mean.tolist(), strict=True))
    return means


def _atom_values(outcome: Outcome, count: int, quantity: str) -> Floats:
    """(count,) a value for each atom, NaN where it has none.

    A quantity is one of the outcome's own, or a column of a table, as COLUMN or TABLE.COLUMN.
    The table with the most rows comes first. By default, it is the first of the outcome's own.
    """
    if not quantity and outcome.atom_values:
        return next(iter(outcome.atom_values.values()))
    if quantity in outcome.atom_values:
        return outcome.atom_values[quantity]
    for table, column, numbers in _columns(outcome):
        if quantity in (column, f"{table.name}.{column}"):
            assert table.atoms is not None
            values = np.full(count, np.nan)
            values[np.concatenate(table.atoms)] = np.repeat(numbers, list(map(len, table.atoms)))
            return values
    offered = dict.fromkeys([*outcome.atom_values, *(name for _, name, _ in _columns(outcome))])
    if not offered:
        raise InputError("the result has no value for each atom or residue; leave out store")
    raise InputError(f"quantity is {quantity!r}; choose one of {', '.join(offered)}")


def _columns(outcome: Outcome) -> Iterator[tuple[Table, str, Floats]]:
    """The columns of numbers in the tables whose rows share no atom."""
    for table in sorted(outcome.tables, key=lambda table: -len(table.atoms or ())):
        if table.atoms and np.bincount(np.concatenate(table.atoms)).max(initial=0) == 1:
            for name, column in table.columns.items():
                cells = np.array([np.nan if cell is None else cell for cell in column], object)
                if not any(isinstance(cell, str | list | tuple) for cell in cells):
                    yield table, name, cells.astype(np.float64)
