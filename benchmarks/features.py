"""Even meshes: one protein, and a folder of them with their features."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import molpeel
from benchmarks.structures import structure
from benchmarks.timing import Row, best_time

_FILES = 24


def run() -> Iterator[Row]:
    one = structure("1a0q")
    atoms = one.atoms()
    ours = best_time(lambda: molpeel.even_mesh(atoms, 1.5))
    yield Row("An even mesh at 1.5 Å", one.name, ours, "half a second", 0.5, target=1)

    with tempfile.TemporaryDirectory() as folder:
        for copy in range(_FILES):
            shutil.copy(one.plain_file(), Path(folder, f"{copy}.pdb"))
        words = [sys.executable, "-m", "molpeel", "surface", folder, "--method", "even"]
        words += ["-o", f"{folder}/meshes/{{name}}.ply"]
        total = best_time(lambda: subprocess.run(words, check=True, capture_output=True), runs=1)
    job = "A folder to meshes with features, each"
    yield Row(job, one.name, total / _FILES, "three a second", 1 / 3, target=1)
