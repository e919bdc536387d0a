"""Calls every function of one build of the extension, and fails if it has missed any.

The inputs are just large enough for a kernel to cut its work into several blocks, so that
threads meet.
"""

import argparse
import sys
import tempfile
from importlib.util import module_from_spec, spec_from_file_location
from types import ModuleType

import numpy as np

import molpeel

NAME = "molpeel.kernels._native"


def load(path):
    spec = spec_from_file_location(NAME, path)
    sys.modules[NAME] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules[NAME])
    return sys.modules[NAME]


def watch(owner, prefix, uncalled):
    """Lists the functions within `owner`, and has each strike itself off when it is called."""

    def watched(name, function):
        def call(*arguments):
            uncalled.discard(name)
            return function(*arguments)

        uncalled.add(name)
        return call

    for name, member in list(vars(owner).items()):
        if name.startswith("_"):
            continue
        if isinstance(member, ModuleType | type):
            watch(member, f"{prefix}{name}.", uncalled)
        elif callable(member):
            setattr(owner, name, watched(prefix + name, member))


def lump(side):
    """Two chains of jostled atoms, with a cavity, a channel and a dent."""
    rng = np.random.default_rng(side)
    xyz = (np.indices((side,) * 3).reshape(3, -1).T - (side - 1) / 2) * 2.3
    xyz += rng.normal(0, 0.3, xyz.shape)
    channel = (np.hypot(xyz[:, 0], xyz[:, 1]) < 3) & (xyz[:, 2] > 0)
    xyz = xyz[~channel & (np.linalg.norm(xyz - [0, 0, -side / 2], axis=1) > 3.3)]
    chain = np.where(xyz[:, 0] < 0, "A", "B")
    return molpeel.Atoms(xyz, rng.uniform(1.5, 1.9, len(xyz)), chain=chain, element="C")


def exact_surfaces(atoms):
    whole = molpeel.surface(atoms)
    whole.mesh(6)
    whole.mesh(1, "accessible")
    assert whole.faces.arcs.sweep.size
    assert whole.cavities[0].probe_centre.size
    whole.cavities[0].mesh()
    molpeel.dots(whole, 2)
    molpeel.wires(whole, 0.6)
    molpeel.surface(lump(11))  # enough atoms for threads to share the sorting
    molpeel.sasa(atoms.replace(radii=np.append(atoms.radii[1:], 12)))
    molpeel.sasa(atoms.replace(radii=np.where(np.arange(len(atoms)) < 40, 12, 0.5)), 0)
    molpeel.surface(atoms, only=[0, 1])
    boxed = atoms.replace(box=np.diag(np.ptp(atoms.xyz, axis=0) + 3))
    molpeel.surface(boxed, periodic=True)
    molpeel.sasa(boxed, periodic=True)


def solvent(atoms):
    from molpeel.surfaces.solvent import Solvent

    points = np.random.default_rng(0).normal(0, 6, (2100, 3))
    molpeel.accessible(atoms, points)
    found = Solvent(molpeel.surface(atoms))
    found.nearest(points)
    found.depth(points)
    molpeel.lattice_mesh(atoms, spacing=2, clean=True)
    molpeel.contour(molpeel.solvent_mask(atoms, spacing=1.5).values, 0.5)


def maps(atoms):
    molpeel.sphere_map(atoms[:12], spacing=1).flat().grid("octant", 48)


def interfaces(atoms):
    found = molpeel.interface(atoms)
    assert found.sheet_area > 0
    assert found.surfaces
    assert np.isfinite(found.complementarity)


def pockets(atoms):
    molpeel.pockets(atoms)
    molpeel.tunnels(atoms, np.array([0, 0, 3.0]))


def features(atoms):
    even = molpeel.even_mesh(atoms, edge=2)
    molpeel.features(atoms, even)
    molpeel.neighbourhoods(even, 4)


def drawing_and_writing(atoms):
    from molpeel.files.meshes.msms import write_triangles
    from molpeel.kernels import strips

    mesh = molpeel.surface(atoms).mesh(2)
    strips.creases(mesh.triangles, mesh.vertices, mesh.normals, mesh.crease)
    runs = strips.strips(mesh.triangles, mesh.vertices)
    strips.stream(
        *runs, mesh.vertices, mesh.normals, mesh.normals, (1, 2, 3, 4, 5, 6), np.ones(1, np.float32)
    )
    with tempfile.TemporaryDirectory() as folder:
        write_triangles(f"{folder}/mesh", mesh, ["name"] * len(atoms), None)


JOBS = exact_surfaces, solvent, maps, interfaces, pockets, features, drawing_and_writing


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("extension")
    parser.add_argument("--threads", type=int, required=True)
    parser.add_argument("--clusters", type=int, default=0, help="how many degenerate ones")
    asked = parser.parse_args()
    uncalled = set()
    watch(load(asked.extension), "", uncalled)
    import clusters

    with molpeel.threads(asked.threads):
        for job in JOBS:
            job(lump(8))
        for seed in range(asked.clusters):
            clusters.check(seed)
    if uncalled:
        sys.exit(f"add calls to {__file__} that reach {', '.join(sorted(uncalled))}")
    print("every kernel ran")


if __name__ == "__main__":
    main()
