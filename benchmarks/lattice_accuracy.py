"""`python -m benchmarks.lattice_accuracy` prints the tables of docs/surfaces.md."""

import numpy as np
from scipy.spatial.transform import Rotation

import molpeel
from benchmarks.structures import structure
from molpeel.surfaces.accessibility import Verdict, verdicts


def criteria() -> None:
    print("| Structure | A | B | C | D |")
    detailed, plain = structure("1ejg"), structure("1crn")
    for label, atoms in [
        (f"{detailed.name}, with hydrogens", molpeel.read(detailed.path, hydrogens=True)),
        (plain.name, plain.spheres()),
    ]:
        shares = []
        for spacing in (0.6, 0.8, 1.0, 1.2, 1.4):
            grid = molpeel.solvent_mask(atoms, spacing=spacing)
            corners = grid.origin + spacing * np.indices(grid.values.shape).reshape(3, -1).T
            found = verdicts(atoms, np.vstack([corners, corners + spacing / 2]))
            counts = np.bincount(np.minimum(found, Verdict.D_OPEN))[Verdict.A :]
            shares.append(100 * counts / counts.sum())
        ranges = (f"{each.min():.1f}–{each.max():.1f}%" for each in np.array(shares).T)
        print("|", " | ".join([label, *ranges]), "|")


def two_atoms() -> None:
    print("\n| Spacing | Bisections | Area | Volume |")
    pair = molpeel.Atoms([[0, 0, 0], [4, 0, 0]], 1.8)
    exact = molpeel.surface(pair)
    turned = [pair.replace(xyz=pair.xyz @ turn) for turn in Rotation.random(20, 0).as_matrix()]
    for spacing in (0.6, 1.2):
        for bisections in (5, None):
            meshes = [molpeel.lattice_mesh(t, 1.4, spacing, bisections=bisections) for t in turned]
            errors = np.array([[m.area / exact.area, m.volume / exact.volume] for m in meshes]) - 1
            cells = (f"{each.mean():+.2%} ± {each.std():.2%}" for each in errors.T)
            print("|", " | ".join([f"{spacing} Å", str(bisections), *cells]), "|")


def cleaning() -> None:
    one = structure("1ubq")
    print(f"\n| Mesh of {one.name} | Vertices | Least angle | None under 20° | Area | Volume |")
    atoms = one.spheres()
    exact = molpeel.surface(atoms)
    for spacing in (0.6, 1.2):
        for clean in (False, True):
            mesh = molpeel.lattice_mesh(atoms, spacing=spacing, clean=clean)
            sides = np.sort(np.linalg.norm(
                mesh.vertices[mesh.triangles] - mesh.vertices[mesh.triangles[:, [1, 2, 0]]], axis=2
            ))  # fmt: skip
            angles = np.degrees(np.arcsin(2 * mesh.triangle_areas / sides[:, 1] / sides[:, 2]))
            print(
                f"| {spacing} Å{', cleaned' if clean else ''} | {len(mesh.vertices):,} "
                f"| {angles.min():.2f}° | {np.mean(angles >= 20):.1%} "
                f"| {mesh.area / exact.area - 1:+.2%} | {mesh.volume / exact.volume - 1:+.2%} |"
            )


if __name__ == "__main__":
    criteria()
    two_atoms()
    cleaning()
