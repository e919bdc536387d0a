"""The shell from start to exit: one small protein, many beside FreeSASA, and molpeel-msms."""

import math
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.structures import structure, structures
from benchmarks.timing import Row, best_time, real_msms

_MOLPEEL = Path(sys.executable).with_name("molpeel")
_STAND_IN = _MOLPEEL.with_name("molpeel-msms")
_MSMS_TARGETS = {"1crn": 0.4, "1a0q": 1.5, "2isk": 4}
_FILES = 88  # so that starting up is a small part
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
        for one in structures(*_MSMS_TARGETS):
            flags = ("-if", one.spheres_file(), "-density", "3", "-of", Path(folder, "out"))
            ours, theirs = (_time(program, *flags) for program in (_STAND_IN, real_msms()))
            job = "molpeel-msms -density 3, files written"
            yield Row(job, one.name, ours, "MSMS", theirs, _MSMS_TARGETS.get(one.name))


def _area() -> Iterator[Row]:
    small = structure("1ubq")
    many = structures("survey/*")
    yield Row(
        "molpeel area, start to exit",
        small.name,
        _time(_MOLPEEL, "area", small.path),
        "limit",
        0.4,
        1,
    )
    with tempfile.TemporaryDirectory() as folder:
        for one in many:
            plain = one.plain_file()
            for copy in range(math.ceil(_FILES / len(many))):
                shutil.copy(plain, Path(folder, f"{copy}-{plain.name}"))
        count = len(list(Path(folder).iterdir()))
        ours = _time(_MOLPEEL, "area", folder) / count
        theirs = _time(sys.executable, "-c", _FREESASA, folder) / count
    job = f"molpeel area, each of many files ({1 / ours:.0f} a second, against {1 / theirs:.1f})"
    yield Row(job, f"{count} files", ours, "FreeSASA", theirs)


def _time(*words: str | Path) -> float:
    return best_time(lambda: subprocess.run(words, check=True, stdout=subprocess.DEVNULL), budget=6)
