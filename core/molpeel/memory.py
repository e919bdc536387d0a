"""Refusing, before any work is done, a result that cannot be held."""

import os

from molpeel.errors import InputError

_MOST_ITEMS = 1e9  # twice as many triangles must still be counted in 32 bits


def check_memory(count: float, items: str, bytes_each: int, remedy: str) -> None:
    """Raise InputError unless `count` such items fit in this machine's memory."""
    most = min(_memory() / bytes_each, _MOST_ITEMS)
    if not count <= most:
        raise InputError(
            f"that needs about {count:.2g} {items}, and only {most:.2g} fit in memory; {remedy}"
        )


def _memory() -> float:
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):  # Windows does not say
        return 16e9
