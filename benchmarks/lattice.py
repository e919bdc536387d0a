"""The lattice mesh against other grid surfaces, at the spacing that gives their vertex count."""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import molpeel
from benchmarks.in_chimerax import in_chimerax
from benchmarks.structures import Structure, structures
from benchmarks.timing import Row, best_time
from molpeel.surfaces.lattice import VERTICES_PER_SQUARE_EDGE

_CHIMERAX = """
import molpeel
from benchmarks.timing import best_time
from chimerax.surface import ses_surface_geometry
atoms, counts = molpeel.read({path!r}), []
mesh = lambda: counts.append(len(ses_surface_geometry(atoms.xyz, atoms.radii, 1.4, 0.5)[0]))
result = best_time(mesh, runs=3, budget=8), counts[0]
"""


def run() -> Iterator[Row]:
    for one in structures("2isk", "1aon"):
        seconds, vertices = in_chimerax(_CHIMERAX.format(path=str(one.spheres_file())))
        yield _against(one, "ChimeraX grid surface, 0.5 Å", seconds, vertices, target=3)
        if shutil.which("EDTSurf"):
            yield _against(one, "EDTSurf, by its own clock", *_edtsurf(one), target=None)
        else:
            print("EDTSurf is not installed; Debian's package is edtsurf", file=sys.stderr)


def _against(one: Structure, peer: str, seconds: float, vertices: int, target: float | None) -> Row:
    atoms = one.spheres()
    spacing = (VERTICES_PER_SQUARE_EDGE * molpeel.surface(atoms).area / vertices) ** 0.5
    spacing *= (len(molpeel.lattice_mesh(atoms, spacing=spacing).vertices) / vertices) ** 0.5
    ours = best_time(lambda: molpeel.lattice_mesh(atoms, spacing=spacing))
    return Row(f"Lattice mesh of {vertices:,} vertices", one.name, ours, peer, seconds, target)


def _edtsurf(one: Structure) -> tuple[float, int]:
    """The time that it reports leaves out its search for cavities and its writing."""
    lines = one.plain_file().read_bytes().splitlines(True)
    with TemporaryDirectory() as folder:
        Path(folder, "in.pdb").write_bytes(b"".join(x for x in lines if x.startswith(b"ATOM")))
        command = ["EDTSurf", "-i", "in.pdb", "-o", "out", "-s", "3", "-f", "2"]
        printed = subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout
    found = re.search(r"Total time ([\d.]+) seconds.*?No. vertices (\d+)", printed, re.DOTALL)
    if found is None:
        sys.exit(f"EDTSurf made no surface of {one.name}:\n{printed}")
    return float(found[1]), int(found[2])
