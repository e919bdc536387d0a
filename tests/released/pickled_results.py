"""Each kind of result that 2c141dc can pickle, and what a user reads from it.

Run under a release, `python tests/released/pickled_results.py FILE` stores what that release
pickles, before and after each result is used, with the values that it reads.
"""

import lzma
import pickle
import sys
from pathlib import Path

import numpy as np

import molpeel


def cage_and_lid():
    """Two chains: a cube of atoms around a cavity, and a square beside it."""
    cube = 4.0 * np.indices((2, 2, 2)).reshape(3, -1).T
    xyz = np.vstack([cube, cube[4:] + np.array([3.6, 0.3, 0.2])])
    xyz += np.random.default_rng(0).normal(0, 0.02, xyz.shape)
    return molpeel.Atoms(
        xyz,
        1.7,
        element="C",
        name=["N", "CA", "C", "CB"] * 3,
        residue_name=np.repeat(["LYS", "ILE", "ASP"], 4),
        residue_number=np.repeat([1, 2, 3], 4),
        chain=np.repeat(["A", "A", "B"], 4),
        b_factor=np.arange(12.0),
    )


def of_mesh(mesh):
    return [mesh.area, mesh.volume, mesh.atom.max(), mesh.part([0, 1]).area]


def of_globe(globe):
    return [globe.radius, globe.quality.coverage, globe.closing.handles, *of_flat(globe.flat())]


def of_flat(flat):
    return [flat.atom_at(0, 0), *flat.place_of("B:3"), np.nanmean(flat.grid(columns=20).values)]


def globe(atoms):
    return molpeel.sphere_map(atoms, spacing=1.6)


def interface(atoms):
    return molpeel.interface(atoms, density=2)


surface = molpeel.surface

# How each is made from the atoms, and the numbers that are read from it.
RESULTS = {
    "atoms": (lambda a: a, lambda a: [surface(a[a.chain == "A"]).area, len(a.residue_labels)]),
    "surface": (surface, lambda s: [s.area, *s.residue_area, len(s.cavities), *of_mesh(s.mesh())]),
    "partial surface": (lambda a: surface(a, only=[0, 1]), lambda s: [s.area, s.mesh().area]),
    "cavity": (
        lambda a: surface(a).cavities[0],
        lambda c: [c.volume, len(c.residues), *of_mesh(c.mesh())],
    ),
    "faces": (lambda a: surface(a).faces, lambda f: [f.saddle.area.sum(), f.arcs.sweep.sum()]),
    "mesh": (lambda a: molpeel.lattice_mesh(a, spacing=2), of_mesh),
    "dots": (lambda a: molpeel.dots(surface(a), 0.2), lambda d: [d.area.sum(), len(d.points)]),
    "wires": (lambda a: molpeel.wires(surface(a[:2]), 1), lambda w: [len(w.segments)]),
    "grid": (lambda a: molpeel.solvent_mask(a, spacing=1), lambda g: [g.values.sum(), *g.origin]),
    "globe": (globe, of_globe),
    "map grid": (lambda a: globe(a).flat().grid(columns=12), lambda g: [np.nansum(g.values)]),
    "colouring": (lambda a: globe(a).colouring("b-factor"), lambda c: [c.colours.sum()]),
    "comparison": (
        lambda a: globe(a).compare(globe(a), align="frame"),
        lambda c: [c.correlation, c.difference.colours.sum()],
    ),
    "residues": (lambda a: interface(a).residues, lambda r: [len(r.labels), *r.sums(np.ones(12))]),
    "contacts": (lambda a: interface(a).contacts, lambda c: [len(c), c.area.sum()]),
    "sheet": (lambda a: interface(a).sheet, lambda s: [s.area, s.contact.max()]),
    "face kind": (lambda a: molpeel.FaceKind.SADDLE, lambda kind: [kind.value]),
}

if __name__ == "__main__":
    stored = {}
    for name, (make, read) in RESULTS.items():
        result = make(cage_and_lid())
        fresh = pickle.dumps(result)
        numbers = [float(number) for number in read(result)]
        stored[name] = {"fresh": fresh, "used": pickle.dumps(result), "numbers": numbers}
    Path(sys.argv[1]).write_bytes(lzma.compress(pickle.dumps(stored)))
