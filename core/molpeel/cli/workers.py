"""Where a batch's tasks run: in this process, in several, or on a Dask cluster."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import active_children, parent_process

from molpeel.cli.request import Request
from molpeel.cli.tasks import Row, Task, failure, work
from molpeel.errors import InputError

Promise = Callable[[], list[Row]]  # waits for a task's rows

_DIED = "its worker died, perhaps for lack of memory; run this structure alone"
_CONNECT_SECONDS = 10


class Workers:
    """This process alone, with all the threads."""

    ahead = 0  # how many tasks to start beyond the one that is awaited

    def __init__(self, request: Request, threads: int) -> None:
        self.request, self.threads = request, threads

    def start(self, task: Task) -> Promise:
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

    def start(self, task: Task) -> Promise:
        try:
            future = self.pool.submit(work, self.request, task, self.threads)
        except BrokenProcessPool:
            self.pool = _pool(self.count)
            return self.start(task)

        def rows() -> list[Row]:
            try:
                return future.result()
            except BrokenProcessPool:
                return self._alone(task)

        return rows

    def close(self) -> None:
        for process in set(active_children()) - self.others:
            process.terminate()
        self.pool.shutdown(cancel_futures=True)

    def _alone(self, task: Task) -> list[Row]:
        """A worker's death fails every task in the pool. Only a retry tells which caused it."""
        pool = _pool(1)
        try:
            return pool.submit(work, self.request, task, self.threads).result()
        except BrokenProcessPool:
            return failure(self.request, task, _DIED)
        finally:
            pool.shutdown(wait=False)


class Cluster(Workers):
    """Dask itself gives a lost worker's tasks to the others."""

    ahead = 2000

    def __init__(self, request: Request, threads: int, address: str) -> None:
        super().__init__(request, threads)
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs Dask; pip install 'molpeel[cluster]'") from None
        try:
            self.client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"no Dask scheduler answers ({error}); check the address") from None

    def start(self, task: Task) -> Promise:
        from distributed import KilledWorker

        lost = InputError("the Dask scheduler is lost; start it again, and add --resume")
        if self.client.status != "running":
            raise lost
        future = self.client.submit(work, self.request, task, self.threads, pure=False)

        def rows() -> list[Row]:
            try:
                return list(future.result())
            except KilledWorker:
                return failure(self.request, task, _DIED)
            except (CancelledError, OSError):
                raise lost from None

        return rows

    def close(self) -> None:
        self.client.close()


def _pool(count: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(count, initializer=_follow_parent)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
