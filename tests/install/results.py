"""`python results.py OUTPUT FILE ...` saves every kind of result for each file, as an .npz."""

import runpy
import sys
from pathlib import Path

import numpy as np

import molpeel

results = runpy.run_path(Path(__file__).parents[2] / "benchmarks/digests.py")["results"]


def later_results(atoms):
    """Those of the functions that the digests leave out, because release 0.1 lacks them."""
    pockets = molpeel.pockets(atoms)
    yield "pockets", [[pocket.volume, pocket.area, pocket.score] for pocket in pockets]
    tunnels = molpeel.tunnels(atoms, pockets[0]) if pockets else []
    yield "tunnels", [tunnel.radii for tunnel in tunnels]
    yield "depth", [molpeel.depth(atoms)]
    mesh = molpeel.even_mesh(atoms)
    yield "even mesh", [mesh.vertices, mesh.triangles]


trefoil = molpeel.Atoms([[0, 0, 0], [2.5, 0, 0], [0, 2.7, 0.4]], [2, 1.5, 1.7])
arrays = {"map of a mesh": molpeel.sphere_map(molpeel.surface(trefoil).mesh(8)).points}
for path in map(Path, sys.argv[2:]):
    atoms = molpeel.read(path)
    for job, values in (*results(atoms), *later_results(atoms)):
        arrays |= {f"{path.stem}: {job}: {k}": np.asarray(value) for k, value in enumerate(values)}
np.savez(sys.argv[1], **arrays)
