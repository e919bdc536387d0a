"""Refusing, before any work is done, a result that cannot be held."""

import math
import os
import sys
from functools import cache
from pathlib import Path, PurePosixPath

from molpeel.errors import InputError

_MOST_ITEMS = 1e9  # twice as many triangles must still be counted in 32 bits
_USUAL_MEMORY = 16e9  # bytes, for a system that does not say
_PROCESS = Path("/proc/self")
_CONTROL_GROUPS = Path("/sys/fs/cgroup")


def check_memory(count: float, items: str, bytes_each: int, remedy: str) -> None:
    """Raise InputError unless `count` such items fit in the memory that this process may use."""
    limits = {
        "": _physical_memory(),
        "the container's limit": _container_limit(),
        "ulimit": _left_by_ulimit(),
    }
    tightest = min(limits, key=lambda name: limits[name])
    most = min(limits[tightest] / bytes_each, _MOST_ITEMS)
    if not count <= most:
        if tightest:
            remedy += f", or raise {tightest}, which leaves {limits[tightest] / 1e9:.1f} GB"
        raise InputError(
            f"that needs about {count:.2g} {items}, and only {most:.2g} fit in memory; {remedy}"
        )


@cache
def _physical_memory() -> float:
    if sys.platform == "win32":
        import ctypes

        # MEMORYSTATUSEX is 64 bytes: its own size, the load, and then the total.
        status = (ctypes.c_uint64 * 8)(64)
        return status[1] if ctypes.windll.kernel32.GlobalMemoryStatusEx(status) else _USUAL_MEMORY
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (ValueError, OSError):
        return _USUAL_MEMORY


@cache
def _container_limit() -> float:
    """The least limit on this process's control group or any above it, as Docker and Slurm set."""
    files = []
    for line in _content(_PROCESS / "cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        own = PurePosixPath(group.lstrip("/"))
        for folder in (own, *own.parents):
            if not controllers:  # version 2
                files.append(_CONTROL_GROUPS / folder / "memory.max")
            elif "memory" in controllers.split(","):
                files.append(_CONTROL_GROUPS / "memory" / folder / "memory.limit_in_bytes")
    return min((int(text) for text in map(_content, files) if text.isdecimal()), default=math.inf)


def _left_by_ulimit() -> float:
    """What `ulimit -v` and `ulimit -d` allow, less what the process has taken already."""
    if sys.platform == "win32":
        return math.inf
    import resource

    left = math.inf
    for kind, place in ((resource.RLIMIT_AS, 0), (resource.RLIMIT_DATA, 5)):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            pages = _content(_PROCESS / "statm").split()
            taken = int(pages[place]) * resource.getpagesize() if pages else 0
            left = min(left, max(limit - taken, 0))
    return left


def _content(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace").strip()
    except OSError:
        return ""
