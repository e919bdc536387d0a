"""The shell from start to exit: one small protein, many beside FreeSASA, and molpeel-msms."""

import gzip
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import SHARED, Row, best_time, real_msms, spheres_file

_MOLPEEL = Path(sys.executable).with_name("molpeel")
_STAND_IN = _MOLPEEL.with_name("molpeel-msms")
_ROUNDS = 4  # copies of the survey set, so that starting up is a small part
# FreeSASA's defaults, with one process for each core, as molpeel has.
_FREESASA = """
import glob, multiprocessing, sys, freesasa
freesasa.setVerbosity(freesasa.silent)
def area(path):
    return freesasa.calc(freesasa.Structure(path)).totalArea()
with multiprocessing.get_context("fork").Pool() as pool:
    print(pool.map(area, glob.glob(sys.argv[1] + "/*.pdb"), 1))
"""


def run() -> Iterator[Row]:
    yield from _area()
    with tempfile.TemporaryDirectory() as folder:
        for name in ("1crn", "1a0q", "2isk"):
            flags = ("-if", spheres_file(name), "-density", "3", "-of", Path(folder, "out"))
            ours, theirs = (_time(program, *flags) for program in (_STAND_IN, real_msms()))
            yield Row("molpeel-msms -density 3, files written", name, ours, "MSMS", theirs)


def _area() -> Iterator[Row]:
    small = SHARED / "structures/1ubq.pdb.gz"
    yield Row(
        "molpeel area, start to exit", "1ubq", _time(_MOLPEEL, "area", small), "limit", 0.4, 1
    )
    with tempfile.TemporaryDirectory() as folder:
        for path in (SHARED / "structures/survey").iterdir():
            for copy in range(_ROUNDS):
                Path(folder, f"{copy}-{path.stem}").write_bytes(gzip.decompress(path.read_bytes()))
        count = len(list(Path(folder).iterdir()))
        ours = _time(_MOLPEEL, "area", folder) / count
        theirs = _time(sys.executable, "-c", _FREESASA, folder) / count
    job = f"molpeel area, each of many files ({1 / ours:.0f} a second, against {1 / theirs:.1f})"
    yield Row(job, "survey", ours, "FreeSASA", theirs)


def _time(*words: str | Path) -> float:
    return best_time(lambda: subprocess.run(words, check=True, stdout=subprocess.DEVNULL), budget=6)
