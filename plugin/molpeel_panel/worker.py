"""Work on another thread, which touches neither Qt nor the host."""

from __future__ import annotations

import threading

import molpeel
from molpeel_host.task import Task
from molpeel_panel.picture import Picture, rendered


class Cancelled(BaseException):
    """Like Ctrl-C, it passes through code that catches ordinary errors."""


class Worker(threading.Thread):
    """Read `stage` and `fraction` while it is alive, and the rest afterwards."""

    def __init__(self, task: Task) -> None:
        super().__init__(name="molpeel", daemon=True)
        self.task = task
        self.stage = ""
        self.fraction = 0.0
        self.is_cancelled = False
        self.error: Exception | None = None
        self.pictures: list[Picture] = []

    def run(self) -> None:
        try:
            with molpeel.progress(self._hear):
                self.task.compute()
                outcome = self.task.frames[0].outcome
                for table in outcome.tables:
                    dict(table.columns)  # Some are computed only when first read.
                for figure in outcome.figures:
                    self._hear("drawing", 0)
                    self.pictures.append(rendered(figure))
        except Cancelled:
            pass
        except Exception as error:
            self.error = error

    def _hear(self, stage: str, fraction: float) -> None:
        if self.is_cancelled:
            raise Cancelled
        self.stage, self.fraction = stage, fraction
