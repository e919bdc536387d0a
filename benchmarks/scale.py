"""A million atoms, a partial surface, one very large sphere, and how soon Ctrl-C is heard.

`python -m benchmarks.scale` measures ten million atoms, which needs 5 GB.
"""

import math
import multiprocessing
import signal
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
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
        rounds=2,
    ).min(axis=0)
    ours, theirs = together / len(many), apart / len(many)
    yield Row("Areas, per atom", name, ours * 1e6, source.name, theirs * 1e6, 1 / 1.5, "µs")
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        yield Row("Peak memory, per atom", name, pool.apply(_memory, [one]), "limit", 400, 1, "B")
    yield Row("Ctrl-C during a mesh", name, _slowest_stop(many), "limit", 1, 1)

    site = np.linalg.norm(one.xyz - one.xyz[min(1000, len(one) - 1)], axis=1) < 8
    part = best_time(lambda: molpeel.surface(one, only=site))
    yield Row(f"Areas of {site.sum()} atoms", source.name, part, "all atoms", theirs * len(one))

    for radius in (8, 1000):
        resting = one.xyz[one.xyz[:, 2].argmin()] - [0, 0, radius]
        mixed = molpeel.Atoms(np.vstack([one.xyz, resting]), np.append(one.radii, radius))
        works = (partial(molpeel.surface, atoms) for atoms in (mixed, one))
        beside, alone = times_in_turn(*works, rounds=5).min(axis=0)
        job = f"Areas beside a sphere of radius {radius} Å"
        yield Row(job, source.name, beside, "without it", alone)


def _copies(one: molpeel.Atoms, least: int = _ATOMS) -> molpeel.Atoms:
    count = math.ceil(least / len(one))
    side = math.ceil(count ** (1 / 3))
    cells = np.column_stack(np.unravel_index(np.arange(count), (side, side, side)))
    xyz = cells[:, None] * (np.ptp(one.xyz, axis=0) + 10) + one.xyz
    return molpeel.Atoms(xyz.reshape(-1, 3), np.tile(one.radii, count))


def _memory(one: molpeel.Atoms, least: int = _ATOMS) -> float:
    """The most that the resident size rises, in a new process."""

    def kilobytes(field: str) -> int:
        return int(Path("/proc/self/status").read_text().split(f"{field}:")[1].split()[0])

    atoms = _copies(one, least)
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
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


if __name__ == "__main__":
    start = time.perf_counter()
    peak = _memory(structure("1aon").spheres(), 10 * _ATOMS)
    print(f"Ten million atoms: {time.perf_counter() - start:.0f} s, {peak:.0f} bytes an atom")
