"""From atoms to a finished map. `python -m benchmarks.maps` prints the tables of its quality."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
import pymol2
from scipy.spatial.transform import Rotation

import molpeel
from benchmarks.structures import Structure, structure, structures
from benchmarks.timing import Row, best_time
from molpeel.maps.globe import METHODS


def run() -> Iterator[Row]:
    """Against PyMOL's surface, and the budget of 5 s for 300 residues, grown in proportion."""
    one = structure("1a0q")
    seconds = best_time(partial(molpeel.sphere_map, one.spheres()), runs=3, budget=8)
    yield Row("Equal-area map", one.name, seconds, "show surface", _show_surface(one), 1)
    for one in structures("survey/3ie7", "survey/3tew", "survey/1d8w"):
        name, atoms = one.name, one.atoms()
        residues = len(atoms.residue_labels)
        seconds = best_time(partial(molpeel.sphere_map, atoms), runs=3, budget=8)
        budget = 5 * residues / 300
        yield Row("Equal-area map", f"{name}, {residues} residues", seconds, "budget", budget, 1)


def _show_surface(one: Structure) -> float:
    with pymol2.PyMOL() as pymol:
        pymol.cmd.load(str(one.path))
        pymol.cmd.hide("everything")

        def draw() -> None:
            pymol.cmd.show("surface", "polymer")
            pymol.cmd.rebuild()
            pymol.cmd.refresh()

        return best_time(draw, runs=3)


def print_paper() -> None:
    """As in Rahi and Sharp's table 1: probe 1.8 Å, and 3,000 to 6,000 triangles."""
    warnings.simplefilter("ignore")
    print("| Entry | Triangles | Method | Flipped | Area | Angles | Octants |")
    for one in structures("1ejg", "3al1"):
        name, atoms = one.name, one.atoms()
        for method in METHODS:
            globe = molpeel.sphere_map(atoms, method, probe=1.8, spacing=2.2)
            q = globe.quality
            print(
                f"| {name} | {len(globe.mesh.triangles):,} | {method} | {q.flipped} "
                f"| {q.area_distortion:.0%} | {q.angle_distortion:.1f}° "
                f"| {q.octant_deviation:.1%} |"
            )


def print_survey() -> None:
    """Each protein is also compared with a turned copy, rounded as in a file, and with the last."""
    print(
        "| Entry | Residues | Handles | Pieces | Caps, Å² | Flipped | Coverage − 1 | Within 1.5× "
        "| Octants | Turned copy | Unrelated |"
    )
    survey = structures("survey/*")
    last = molpeel.sphere_map(survey[-1].atoms())
    for seed, one in enumerate(survey):
        atoms = one.atoms()
        globe = molpeel.sphere_map(atoms)
        turned = Rotation.random(random_state=seed).apply(atoms.xyz.copy())
        copy = molpeel.sphere_map(atoms.replace(xyz=np.round(turned, 3)))
        q, c = globe.quality, globe.closing
        print(
            f"| {one.name} | {len(atoms.residue_labels):,} | {c.handles} | {c.pieces} "
            f"| {c.cap_area:,.0f} | {q.flipped} | {q.coverage - 1:.0e} | {q.true_to_area:.1%} "
            f"| {q.octant_deviation:.2%} | {globe.compare(copy).correlation:.3f} "
            f"| {globe.compare(last).correlation:.2f} |",
            flush=True,
        )
        last = globe


if __name__ == "__main__":
    print_paper()
    print_survey()
