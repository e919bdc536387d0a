"""A million atoms, a partial surface, and how soon Ctrl-C is heard."""

import math
import multiprocessing
import signal
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

import molpeel
from benchmarks.structures import structure
from benchmarks.timing import Row, best_time, times_in_turn

_ATOMS = 1_000_000


def run() -> Iterator[Row]:
    source = structure("1aon")
    one = source.spheres()
    many = _copies(one)
    name = f"{len(many):,} atoms"
    together, apart = times_in_turn(
        lambda: molpeel.surface(many).area,
        lambda: [molpeel.surface(one).area for _ in range(len(many) // len(one))],
        rounds=4,
    ).min(axis=0)
    ours, theirs = together / len(many), apart / len(many)
    yield Row("Areas, per atom", name, ours * 1e6, source.name, theirs * 1e6, 1 / 1.5, "µs")
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        yield Row("Peak memory, per atom", name, pool.apply(_memory, [one]), "limit", 1000, 1, "B")
    yield Row("Ctrl-C during a mesh", name, _slowest_stop(many), "limit", 1, 1)

    site = np.linalg.norm(one.xyz - one.xyz[min(1000, len(one) - 1)], axis=1) < 8
    partial = best_time(lambda: molpeel.surface(one, only=site))
    yield Row(f"Areas of {site.sum()} atoms", source.name, partial, "all atoms", theirs * len(one))


def _copies(one: molpeel.Atoms) -> molpeel.Atoms:
    count = math.ceil(_ATOMS / len(one))
    side = math.ceil(count ** (1 / 3))
    cells = np.column_stack(np.unravel_index(np.arange(count), (side, side, side)))
    xyz = cells[:, None] * (np.ptp(one.xyz, axis=0) + 10) + one.xyz
    return molpeel.Atoms(xyz.reshape(-1, 3), np.tile(one.radii, count))


def _memory(one: molpeel.Atoms) -> float:
    """The most that the resident size rises, in a new process."""

    def kilobytes(field: str) -> int:
        return int(Path("/proc/self/status").read_text().split(f"{field}:")[1].split()[0])

    atoms = _copies(one)
    before = kilobytes("VmRSS")
    molpeel.surface(atoms)
    return 1024 * (kilobytes("VmHWM") - before) / len(atoms)


def _slowest_stop(atoms: molpeel.Atoms) -> float:
    """The longest wait from the signal to the KeyboardInterrupt, over ten moments of a run."""
    whole = best_time(lambda: molpeel.surface(atoms).mesh(3), runs=1)
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    waits = []
    for delay in np.linspace(0.01, 0.9, 10) * whole:
        due = time.perf_counter() + delay
        with suppress(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, delay)
            molpeel.surface(atoms).mesh(3)
            signal.pause()
        waits.append(time.perf_counter() - due)
    signal.signal(signal.SIGALRM, previous)
    return float(max(waits))
