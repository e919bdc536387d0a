"""How kernels run: on how many threads, and who hears of their progress."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from molpeel.errors import InputError

Listener = Callable[[str, float], object]

_MOST_THREADS = 1024
_threads: ContextVar[int | None] = ContextVar("threads", default=None)
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def threads(count: int) -> Iterator[None]:
    """Set the number of threads inside a `with` block. Results never depend on it.

    Parameters
    ----------
    count : int
        From 1 to 1024. Outside any such block it is MOLPEEL_THREADS, or else every core.

    Returns
    -------
    context manager
        It holds for the thread or task that enters it.
    """
    token = _threads.set(_checked("the number of threads", str(count)))
    try:
        yield
    finally:
        _threads.reset(token)


@contextmanager
def progress(listener: Listener) -> Iterator[None]:
    """Hear of the progress of long work inside a `with` block.

    Parameters
    ----------
    listener : callable
        Called as `listener(stage, fraction)`, with a few words and the share of that stage that
        is done, from 0 to 1. An exception from it stops the work and reaches the caller.

    Returns
    -------
    context manager
        It holds for the thread or task that enters it.
    """
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def thread_count() -> int:
    """The count set by `threads`, else MOLPEEL_THREADS, else every core that we may use."""
    if (count := _threads.get()) is not None:
        return count
    if setting := os.environ.get("MOLPEEL_THREADS"):
        return _checked("MOLPEEL_THREADS", setting)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def report(stage: str, fraction: float) -> None:
    """Tell the listener. Running this Python code is also what lets Ctrl-C stop a kernel."""
    if (listener := _listener.get()) is not None:
        listener(stage, fraction)


def _checked(name: str, text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= _MOST_THREADS):
        raise InputError(f"{name} is {text}; give a whole number from 1 to {_MOST_THREADS}")
    return int(text)
