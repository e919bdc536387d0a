"""Work on another thread, which touches neither Qt nor the host."""

from __future__ import annotations

import threading

import molpeel
from molpeel_host.task import Task
from molpeel_panel.result import Result, prepared


class Cancelled(BaseException):
    """Like Ctrl-C, it passes through code that catches ordinary errors."""


class Worker(threading.Thread):
    """Read `stage` and `fraction` while it is alive, and the rest afterwards.

    It first joins the cancelled worker that it comes `after`, since the two share a cache.
    """

    def __init__(self, task: Task, after: Worker | None = None) -> None:
        super().__init__(name="molpeel", daemon=True)
        self.task = task
        self.stage = ""
        self.fraction = 0.0
        self.is_cancelled = False
        self.error: Exception | None = None
        self.result: Result | None = None
        self._after = after

    def run(self) -> None:
        if self._after is not None:
            self._after.join()
            self._after = None
        try:
            with molpeel.progress(self._hear):
                self.task.compute()
                self.result = prepared(self.task)
        except Cancelled:
            pass
        except Exception as error:
            self.error = error

    def _hear(self, stage: str, fraction: float) -> None:
        if self.is_cancelled:
            raise Cancelled
        self.stage, self.fraction = stage, fraction
