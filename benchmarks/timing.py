"""What every benchmark shares: MSMS, its clock and its row of results."""

import shutil
import sys
import sysconfig
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Floats


@dataclass(frozen=True)
class Row:
    """One comparison. The ratio is `theirs / ours`, so more is better."""

    job: str
    structure: str
    ours: float
    peer: str
    theirs: float
    target: float | None = None  # the least ratio wanted
    unit: str = "s"


def best_time(work: Callable[[], object], runs: int = 9, budget: float = 3.0) -> float:
    """The shortest wall time of up to `runs` runs. No run starts after `budget` seconds."""
    times: list[float] = []
    while len(times) < runs and sum(times) < budget:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def times_in_turn(*works: Callable[[], object], rounds: int) -> Floats:
    """(rounds, works) wall times. Taken in turn, all meet any drift in the machine's speed."""
    return np.array([[best_time(work, runs=1) for work in works] for _ in range(rounds)])


def real_msms() -> str:
    found = shutil.which("msms", path=sysconfig.get_path("scripts")) or shutil.which("msms")
    return found or sys.exit(
        "This benchmark needs msms on the PATH, or micromamba for `make bench`"
    )
