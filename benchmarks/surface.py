"""Exact areas, meshes and accessible areas, against MSMS, ChimeraX and zsasa."""

import subprocess
from collections.abc import Callable, Iterator
from functools import partial

import zsasa

import molpeel
from benchmarks.in_chimerax import in_chimerax
from benchmarks.structures import Structure, structures
from benchmarks.timing import Row, best_time, real_msms, times_in_turn

PROBE = 1.4
_TARGETS = {"Areas and volume": 15, "With a mesh at density 3": 15}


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
        two, one = times_in_turn(shared, alone, rounds=9).min(axis=0)
        yield Row(job, name, two, peer, theirs, _TARGETS.get(job))
        yield Row(f"{job}, one thread", name, one, peer, theirs)
    for peer, bitmask in (("zsasa, 100 points", False), ("zsasa, bitmask of 100 points", True)):
        options = {"probe_radius": PROBE, "n_threads": 2, "use_bitmask": bitmask}
        approximate = best_time(partial(zsasa.calculate_sasa, atoms.xyz, atoms.radii, **options))
        yield Row("Accessible areas", name, two, peer, approximate)


def _on_threads(count: int, work: Callable[[], object]) -> None:
    with molpeel.threads(count):
        work()


def _msms(path: str, *flags: str) -> float:
    """The whole process, which finds the outer surface only and writes nothing."""
    command = [real_msms(), "-if", path, "-probe_radius", str(PROBE), *flags]
    return best_time(lambda: subprocess.run(command, check=True, capture_output=True), budget=3)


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
