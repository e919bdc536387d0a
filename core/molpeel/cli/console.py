"""What every program shows: one-line errors and progress."""

import codecs
import errno
import io
import os
import sys
import time
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import molpeel
from molpeel.errors import InputError
from molpeel.files.names import printable

SOME_FAILED, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141

_PATIENCE = 0.5  # seconds of work before a bar appears


def exit_status(program: str, run: Callable[[Sequence[str]], int], words: Sequence[str]) -> int:
    """Run a program. Whatever a user can cause ends in one line, not in a traceback."""
    codecs.register_error("molpeel-plain", _plain_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="molpeel-plain")
    try:
        status = run(words)
        sys.stdout.flush()
        return status
    except InputError as error:
        tell(f"{program}: {error}")
        return BAD_INPUT
    except MemoryError:
        tell(f"{program}: there is not enough memory; choose fewer atoms or a coarser mesh")
        return BAD_INPUT
    except KeyboardInterrupt as interrupt:
        tell(f"{program}: {str(interrupt) or 'interrupted'}")
        return INTERRUPTED
    except OSError as error:
        # Python would try the lost output again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if _is_closed_pipe(error):
            return PIPE_CLOSED
        tell(f"{program}: {error}")
        return BAD_INPUT


def _is_closed_pipe(error: OSError) -> bool:
    if sys.platform == "win32" and error.errno == errno.EINVAL:  # how Windows mostly reports it
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def redirect_as_utf8() -> None:
    """A table that goes to a file or a pipe is the same in every locale."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="molpeel-plain")


def _plain_letters(error: UnicodeError) -> tuple[str, int]:
    """Å² becomes A2 on a terminal that lacks those."""
    assert isinstance(error, UnicodeEncodeError)
    letter = unicodedata.normalize("NFKD", error.object[error.start])[0]
    return letter if letter.isascii() else "?", error.start + 1


def tell(line: str) -> None:
    """Say something that is no part of the result."""
    print(printable(line), file=sys.stderr)


def progress_bar(quiet: bool, **settings: Any) -> Any:
    """A tqdm bar. It shows only on a terminal."""
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # its thread would make forking unsafe
    return tqdm(disable=quiet or None, leave=False, **settings)


@contextmanager
def showing_progress(quiet: bool) -> Iterator[None]:
    """Show the stages of long work inside the block."""
    start, bar = time.monotonic(), None

    def listen(stage: str, fraction: float) -> None:
        nonlocal bar
        if time.monotonic() - start > _PATIENCE:
            if bar is None:
                bar = progress_bar(quiet, total=1, desc=stage, bar_format="{l_bar}{bar}| {elapsed}")
            bar.n = min(fraction, 1)
            bar.set_description(stage)

    try:
        with molpeel.progress(listen):
            yield
    finally:
        if bar is not None:
            bar.close()
