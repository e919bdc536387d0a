"""`python -m benchmarks.mesh_survey [EDGE ...]`: even meshes, and how steady patches are."""

import sys

import numpy as np
from scipy.spatial.transform import Rotation

import molpeel
from benchmarks.structures import structures
from molpeel.arrays import Floats
from molpeel.mesh.measures import corner_angles
from molpeel.surfaces.patches import KINDS, PatchFinder


def even_meshes(proteins: list[molpeel.Atoms], edges: list[float]) -> None:
    print("| Edge | Its error | Least angle | No angle under 30° | Error of area | Of volume |")
    print("| --- " * 6 + "|")
    for edge in edges:
        rows = []
        for atoms in proteins:
            exact, mesh = molpeel.surface(atoms), molpeel.even_mesh(atoms, edge)
            angles = np.degrees(corner_angles(mesh.vertices, mesh.triangles).min(axis=1))
            ratios = np.divide(
                [mesh.edge, mesh.area, mesh.volume], [edge, exact.area, exact.volume]
            )
            rows.append([*np.abs(ratios - 1), angles.min(), np.mean(angles >= 30)])
        (length, area, volume), (least, good) = np.max(rows, axis=0)[:3], np.min(rows, axis=0)[3:]
        cells = f"{length:.1%} | {least:.0f}° | {good:.2%} | {area:.1%} | {volume:.2%}"
        print(f"| {edge:g} Å | {cells} |", flush=True)


def patches(proteins: list[molpeel.Atoms]) -> None:
    turned, finer = [], []
    for seed, atoms in enumerate(proteins):
        xyz = Rotation.random(random_state=seed).apply(atoms.xyz.copy()).round(3)
        usual = _largest(atoms, None)
        turned += list(np.abs(_largest(atoms.replace(xyz=xyz), None) / usual - 1))
        finer += list(np.abs(_largest(atoms, 25) / usual - 1))
    for name, changes in (("Turned and rounded", turned), ("At density 25", finer)):
        print(
            f"{name}: the largest patch of a kind changes by a median of {np.median(changes):.2%}, "
            f"and by over 3% in {sum(change > 0.03 for change in changes)} of {len(changes)}"
        )


def _largest(atoms: molpeel.Atoms, density: float | None) -> Floats:
    finder = PatchFinder(atoms, 1.4, density)
    return np.array([finder.find(kind)[0].area for kind in KINDS])


if __name__ == "__main__":
    survey = [each.atoms() for each in structures("survey/*")]
    even_meshes(survey, [float(word) for word in sys.argv[1:]] or [4, 2.5, 1.5, 0.8, 0.3])
    patches(survey)
