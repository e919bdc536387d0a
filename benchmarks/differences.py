"""`python -m benchmarks.differences` prints the figures in docs/differences.md, for ubiquitin."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

import freesasa
import pymol2

import molpeel
from benchmarks.structures import Structure, structure
from benchmarks.timing import real_msms

Comparison = tuple[str, float, str, float]


def pymol(path: Path) -> Iterator[Comparison]:
    with pymol2.PyMOL() as instance:
        cmd = instance.cmd
        cmd.load(str(path))
        cmd.remove("solvent")
        atoms = molpeel.read(path)
        exact = molpeel.surface(atoms)
        yield "get_area", cmd.get_area(), "probe 1.4, excluded", exact.area
        cmd.set("dot_density", 4)
        yield "dot_density 4", cmd.get_area(), "probe 0", molpeel.surface(atoms, 0).area
        cmd.set("dot_solvent", 1)
        for density in (2, 4):
            cmd.set("dot_density", density)
            yield f"dot_solvent 1, density {density}", cmd.get_area(), "accessible", exact.sas_area


def free_sasa(path: Path) -> Iterator[Comparison]:
    for slices, radii in ((20, "bondi"), (20, "protor"), (1000, "protor")):
        theirs = freesasa.calc(
            freesasa.Structure(str(path)), freesasa.Parameters({"n-slices": slices})
        )
        ours = molpeel.sasa(molpeel.read(path, radii=radii)).sum()
        yield f"FreeSASA, {slices} slices", theirs.totalArea(), radii, ours


def msms(path: Path) -> Iterator[Comparison]:
    spheres = Structure(path).spheres_file()

    def total(title: str, column: int, *flags: str) -> float:
        log = subprocess.check_output([real_msms(), "-if", spheres, *flags], text=True)
        rows = re.findall(title + r".*\n.*\n((?: +\d.*\n)+)", log)[0].splitlines()
        return sum(float(row.split()[column]) for row in rows)

    atoms = molpeel.read(path)
    whole, outer = molpeel.surface(atoms), molpeel.surface(atoms, cavities=False)
    area, volume, probe = "ANALYTICAL SURFACE AREA", "NUMERICAL VOLUMES", ("-probe", "1.4")
    yield "MSMS area", total(area, 5), "excluded", whole.area
    yield "-probe 1.4", total(area, 5, *probe), "outer", outer.area
    yield "-all_components", total(area, 5, *probe, "-all"), "excluded", whole.area
    yield "accessible", total(area, 6, *probe, "-all"), "accessible", whole.sas_area
    for density in ("1", "30"):
        yield (
            f"volume, -d {density}",
            total(volume, 2, *probe, "-d", density),
            "outer",
            outer.volume,
        )


if __name__ == "__main__":
    plain = structure("1ubq").plain_file()
    for peer in (pymol, free_sasa, msms):
        for their_way, theirs, our_way, ours in peer(plain):
            print(f"| {their_way} | {theirs:.1f} | {our_way} | {ours:.1f} |")
