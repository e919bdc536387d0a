"""Exact areas, meshes and accessible areas, against MSMS, ChimeraX and zsasa."""

import subprocess
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import zsasa

import molpeel
from benchmarks.in_chimerax import in_chimerax
from benchmarks.structures import Structure, structures
from benchmarks.timing import Row, best_time, real_msms, times_in_turn

PROBE = 1.4


def run() -> Iterator[Row]:
    for one in structures("1a0q", "2isk", "1aon"):
        yield from _compare(one)


def _compare(structure: Structure) -> Iterator[Row]:
    name, path, atoms = structure.name, str(structure.spheres_file()), structure.spheres()
    areas = _msms(path, "-surface", "ases")
    jobs: list[tuple[str, Callable[[], object], str, float]] = [
        ("Areas and volume", lambda: molpeel.surface(atoms), "MSMS", areas),
        ("With each cavity measured", lambda: molpeel.surface(atoms).cavities, "MSMS", areas),
        (
            "With a mesh at density 3",
            lambda: molpeel.surface(atoms).mesh(3),
            "MSMS",
            _msms(path, "-density", "3"),
        ),
        ("Accessible areas", lambda: molpeel.sasa(atoms), "ChimeraX", _chimerax(path)),
    ]
    for job, work, peer, theirs in jobs:
        shared, alone = (partial(_on_threads, count, work) for count in (2, 1))
        with ThreadPoolExecutor(1) as pool:
            times = times_in_turn(shared, alone, partial(_twice_at_once, alone, pool), rounds=25)
        two, one, _ = times.min(axis=0)
        yield Row(job, name, two, peer, theirs, target=5)
        yield Row(f"{job}, one thread", name, one, peer, theirs)
        usual_two, usual_one, usual_pair = np.median(times, axis=0)
        yield Row(f"{job}, median", name, usual_two, "one thread", usual_one, target=1.7)
        yield Row(f"{job}, control", name, usual_pair / 2, "one thread", usual_one)
    approximate = best_time(
        lambda: zsasa.calculate_sasa(atoms.xyz, atoms.radii, probe_radius=PROBE, n_threads=2)
    )
    yield Row("Accessible areas", name, two, "zsasa, 100 points", approximate)


def _on_threads(count: int, work: Callable[[], object]) -> None:
    with molpeel.threads(count):
        work()


def _twice_at_once(work: Callable[[], object], pool: ThreadPoolExecutor) -> None:
    """Two runs that share nothing show what the machine's second core is worth."""
    other = pool.submit(work)
    work()
    other.result()


def _msms(path: str, *flags: str) -> float:
    """The whole process, which finds the outer surface only and writes nothing."""
    command = [real_msms(), "-if", path, "-probe_radius", str(PROBE), *flags]
    return best_time(lambda: subprocess.run(command, check=True, capture_output=True), budget=6)


def _chimerax(path: str) -> float:
    return float(
        in_chimerax(
            "import molpeel\n"
            "from benchmarks.timing import best_time\n"
            "from chimerax.surface import spheres_surface_area\n"
            f"atoms = molpeel.read({path!r})\n"
            f"result = best_time(lambda: spheres_surface_area(atoms.xyz, atoms.radii + {PROBE}))"
        )
    )
