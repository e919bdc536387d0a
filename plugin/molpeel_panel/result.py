"""A computed task with the slow parts of its display done, on whichever thread."""

from __future__ import annotations

from dataclasses import dataclass

from molpeel.kernels.job import report
from molpeel_host.task import Task
from molpeel_panel.picture import Picture, rendered


@dataclass(frozen=True)
class Result:
    task: Task
    pictures: list[Picture]
    missing: ModuleNotFoundError | None = None  # why there are no pictures


def prepared(task: Task) -> Result:
    for table in task.outcome.tables:
        dict(table.columns)  # Some are computed only when first read.
    pictures = []
    try:
        for figure in task.outcome.figures:
            report("drawing", 0)
            pictures.append(rendered(figure))
    except ModuleNotFoundError as error:
        return Result(task, [], error)
    return Result(task, pictures)
