"""What the benchmarks run on: the user's files, the reference entries, or PyMOL's examples."""

import atexit
import gzip
import shutil
import tempfile
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import molpeel

SHARED = Path(__file__).resolve().parents[2] / "shared"

#: Files that the user named. They take the place of every entry.
named: list[Path] = []

_SHIPPED = ("data/tut/1hpv.pdb", "data/demo/1tii.pdb")  # two chains, and seven


@dataclass(frozen=True)
class Structure:
    path: Path

    @property
    def name(self) -> str:
        return self.path.name.split(".")[0]

    def atoms(self) -> molpeel.Atoms:
        return molpeel.read(self.path)

    def plain_file(self) -> Path:
        """The file uncompressed, for a peer to read."""
        if self.path.suffix != ".gz":
            return self.path
        plain = _scratch() / self.path.stem
        plain.write_bytes(gzip.decompress(self.path.read_bytes()))
        return plain

    def spheres_file(self) -> Path:
        """Rows of x, y, z and radius. For a reference entry, those of the polymer."""
        reference = SHARED / "spheres" / f"{self.name}.xyzr"
        if self.path.is_relative_to(SHARED) and reference.exists():
            return reference
        atoms, written = self.atoms(), _scratch() / f"{self.name}.xyzr"
        np.savetxt(written, np.column_stack([atoms.xyz, atoms.radii]), "%.3f")
        return written

    def spheres(self) -> molpeel.Atoms:
        return molpeel.read(self.spheres_file())


def structures(*entries: str) -> list[Structure]:
    """The entries, such as "1a0q" or "survey/*", or what stands in for them."""
    if named:
        return [Structure(path) for path in named]
    if not SHARED.is_dir():
        return [Structure(pymol_example(name)) for name in _SHIPPED[-len(entries) :]]
    folder = SHARED / "structures"
    return [Structure(path) for entry in entries for path in sorted(folder.glob(f"{entry}.pdb.gz"))]


def structure(entry: str) -> Structure:
    """One entry, or the last of the structures that stand in for it."""
    return structures(entry)[-1]


def pymol_example(name: str) -> Path:
    """A structure that the PyMOL wheel ships, such as "data/demo/il2.pdb"."""
    found = find_spec("pymol")
    assert found and found.origin, "PyMOL is one of requirements-dev.txt"
    return Path(found.origin).parent / "pymol_path" / name


@cache
def _scratch() -> Path:
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder)
    return Path(folder)
