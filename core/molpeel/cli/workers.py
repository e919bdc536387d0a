"""Where a batch's tasks run: in this process, in several, or on a Dask cluster."""

from __future__ import annotations

import math
import os
import time
from argparse import Namespace
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import active_children
from pkgutil import resolve_name
from typing import Any, Protocol

import molpeel
from molpeel.cli.console import tell
from molpeel.cli.request import Request
from molpeel.cli.tasks import Row
from molpeel.cli.worker_start import follow_parent
from molpeel.errors import InputError, not_negative
from molpeel.kernels.job import thread_count

Promise = Callable[[], list[Row]]  # waits for a task's rows

_CONNECT_SECONDS = 10
_WAIT_SETTING = "MOLPEEL_WORKER_WAIT"
_WAIT_SECONDS = 30  # for a cluster's first worker
_LOOK_SECONDS = 1  # between looks at a cluster that gives no result


class Share(Protocol):
    """A task: one structure of a batch, or one range of a trajectory's frames."""

    @property
    def key(self) -> str:
        """Names it in a journal."""

    @property
    def files(self) -> tuple[str, ...]:
        """Those that it writes."""

    def work(self, request: Request, threads: int) -> list[Row]:
        """Its rows. The first has an "error", which is empty if all went well."""

    def lost(self, request: Request) -> list[Row]:
        """Its rows if it has killed its worker."""


def work(request: Request, task: Share, threads: int) -> list[Row]:
    """What a worker runs."""
    return task.work(request, threads)


def workers_for(request: Request, arguments: Namespace, tasks: int | None) -> Workers:
    """As many as there are cores, or tasks if their number is known."""
    threads = thread_count()
    if arguments.scheduler:
        return Cluster(request, arguments.threads or 1, arguments.scheduler)
    count = min(threads, tasks or threads)
    return Processes(request, threads, count) if count > 1 else Workers(request, threads)


class Workers:
    """This process alone, with all the threads."""

    ahead = 0  # how many tasks to start beyond the one that is awaited

    def __init__(self, request: Request, threads: int) -> None:
        self.request, self.threads = request, threads

    def start(self, task: Share) -> Promise:
        return lambda: work(self.request, task, self.threads)

    def close(self) -> None:
        pass


class Processes(Workers):
    """Parsing holds the interpreter's lock, so many small files want a process for each core."""

    def __init__(self, request: Request, threads: int, count: int) -> None:
        super().__init__(request, max(1, threads // count))
        self.count, self.ahead = min(count, 61), 16 * count  # Windows allows 61
        self.others = set(active_children())
        self.pool = _pool(self.count)

    def start(self, task: Share) -> Promise:
        try:
            future = self.pool.submit(work, self.request, task, self.threads)
        except BrokenProcessPool:
            self.pool = _pool(self.count)
            return self.start(task)

        def rows() -> list[Row]:
            try:
                return _awaited(future)
            except BrokenProcessPool:
                return self._alone(task)

        return rows

    def close(self) -> None:
        for process in set(active_children()) - self.others:
            process.terminate()
        self.pool.shutdown(cancel_futures=True)

    def _alone(self, task: Share) -> list[Row]:
        """A worker's death fails every task in the pool. Only a retry tells which caused it."""
        pool = _pool(1)
        try:
            return _awaited(pool.submit(work, self.request, task, self.threads))
        except BrokenProcessPool:
            return task.lost(self.request)
        finally:
            pool.shutdown(wait=False)


class Cluster(Workers):
    """Dask itself gives a lost worker's tasks to the others."""

    ahead = 2000

    def __init__(self, request: Request, threads: int, address: str) -> None:
        super().__init__(request.with_absolute_paths(), threads)
        self.patience = not_negative(_WAIT_SETTING, os.environ.get(_WAIT_SETTING, _WAIT_SECONDS))  # type: ignore[arg-type]
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs Dask; pip install 'molpeel[cluster]'") from None
        try:
            self.client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"no Dask scheduler answers ({error}); check the address") from None
        try:
            self._check_versions()
        except BaseException:
            self.close()
            raise

    def start(self, task: Share) -> Promise:
        from distributed import KilledWorker

        lost = InputError("the Dask scheduler is lost; start it again, and add --resume")
        if self.client.status != "running":
            raise lost
        future = self.client.submit(work, self.request, task, self.threads, pure=False)

        def rows() -> list[Row]:
            try:
                return self._result(future)
            except KilledWorker:
                return task.lost(self.request)
            except (CancelledError, OSError):
                raise lost from None
            except (ImportError, RuntimeError) as error:
                self._check_versions()  # A worker may have joined since.
                raise InputError(f"the Dask cluster failed ({error}); see its logs") from None

        return rows

    def close(self) -> None:
        self.client.close()

    def _check_versions(self) -> None:
        """The question is put with a function of Python's own, which needs no molpeel there."""
        question = (resolve_name, "molpeel:__version__")
        try:
            versions = {"scheduler": self.client.run_on_scheduler(*question)}
        except (ImportError, AttributeError) as error:
            versions = {"scheduler": error}
        answers = self.client.run(*question, on_error="return")
        versions |= {f"worker {address}": answer for address, answer in answers.items()}
        for place, version in versions.items():
            if version != molpeel.__version__:
                found = f"molpeel {version}" if isinstance(version, str) else "no molpeel"
                raise InputError(
                    f"the Dask {place} has {found}; "
                    f"install molpeel {molpeel.__version__} for the scheduler and every worker"
                )

    def _result(self, future: Any) -> list[Row]:
        """Wait for it, but not in silence while the cluster has no workers."""
        from distributed import TimeoutError as NotYet

        start, told = time.monotonic(), False
        while True:
            try:
                rows = list(future.result(timeout=_LOOK_SECONDS))
            except NotYet:
                if self.client.nthreads():
                    self.patience = math.inf  # Workers that come and go are the cluster's affair.
                elif time.monotonic() - start > self.patience:
                    raise InputError(
                        f"the Dask cluster has no workers after {self.patience:g} s; "
                        f"start some with 'dask worker', or raise {_WAIT_SETTING}"
                    ) from None
                elif not told:
                    tell("molpeel: the Dask cluster has no workers; waiting for one")
                    told = True
            else:
                self.patience = math.inf
                return rows


def _awaited(future: Future[list[Row]]) -> list[Row]:
    """In short waits, since on Windows Ctrl-C cannot break into one."""
    while not future.done():
        wait([future], timeout=0.1)
    return future.result()


def _pool(count: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(count, initializer=follow_parent)
