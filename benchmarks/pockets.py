"""Pockets against fpocket, their growth with size, and the tunnels of 1akd."""

import shutil
import subprocess
import sysconfig
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import molpeel
from benchmarks.structures import SHARED, Structure, structure, structures
from benchmarks.timing import Row, best_time
from molpeel.commands import COMMANDS

_CAMPHOR = (17.012, 24.139, 7.790)  # where the substrate lies in 1akd


def run() -> Iterator[Row]:
    for each in structures("1ubq", "1a0q", "survey/2gj4"):
        ours = best_time(partial(_table_of_pockets, each.plain_file()))
        yield Row("Pockets, from the file", each.name, ours, "fpocket", _fpocket_time(each), 3)

    one = structure("1a0q")
    atoms = one.atoms()
    step = np.ptp(atoms.xyz, axis=0) + 3
    copies = molpeel.Atoms.join(
        [atoms.replace(xyz=atoms.xyz + step * place) for place in np.ndindex(3, 3, 3)]
    )
    each_copy = best_time(lambda: molpeel.pockets(copies), runs=2) / 27
    alone = best_time(lambda: molpeel.pockets(atoms))
    yield Row("Pockets, for each of 27 packed copies", one.name, each_copy, "one alone", alone)

    if (path := SHARED / "tunnels/1akd.pdb.gz").exists():
        enzyme = molpeel.read(path)
        ours = best_time(lambda: molpeel.tunnels(enzyme, _CAMPHOR))
        yield Row("Tunnels", "1akd", ours, "a fifth of a second", 0.2, target=1)


def _table_of_pockets(path: Path) -> object:
    return COMMANDS["pockets"](molpeel.read(path)).rows("pockets")


def _fpocket_time(protein: Structure) -> float:
    program = shutil.which("fpocket", path=sysconfig.get_path("scripts")) or shutil.which("fpocket")
    if not program:
        raise SystemExit("This benchmark needs fpocket on the PATH, or micromamba for `make bench`")
    with tempfile.TemporaryDirectory() as folder:  # It writes beside its input.
        command = [program, "-f", shutil.copy(protein.plain_file(), folder)]
        return best_time(lambda: subprocess.run(command, check=True, capture_output=True), runs=3)
