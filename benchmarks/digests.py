"""`python benchmarks/digests.py FILE ...` prints a digest of every result for each file.

It uses public names only, so any release can run it. Two outputs that do not differ show that
a change left every number the same to the last bit.
"""

import hashlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import molpeel

Results = Iterator[tuple[str, list[Any]]]

_MESH = "vertices triangles normals atom kind crease"
_FEW_ATOMS, _MANY_ATOMS = 700, 6000  # larger structures get fewer of the slow jobs


def _fields(result: Any, names: str) -> list[Any]:
    return [getattr(result, name) for name in names.split()]


def _exact(atoms: molpeel.Atoms, probe: float) -> Results:
    whole = molpeel.surface(atoms, probe)
    outer = molpeel.surface(atoms, probe, cavities=False)
    areas = "area volume sas_area sas_volume atom_area atom_sas_area concave_area saddle_area"
    yield f"areas, probe {probe}", _fields(whole, areas) + _fields(outer, areas)
    yield f"sasa, probe {probe}", [molpeel.sasa(atoms, probe)]
    measures = "area volume centre atoms atom_area"
    yield f"cavities, probe {probe}", [f for c in whole.cavities for f in _fields(c, measures)]
    yield f"mesh, probe {probe}", _fields(whole.mesh(3), _MESH)


def _drawings(atoms: molpeel.Atoms) -> Results:
    whole = molpeel.surface(atoms)
    faces = whole.faces
    yield "concave faces", _fields(faces.concave, "atoms centre area")
    yield "saddle faces", _fields(faces.saddle, "atoms centre axis radius start sweep cusps area")
    yield "convex faces", _fields(faces.convex, "atom centre radius area")
    yield "arcs", _fields(faces.arcs, "faces centre axis radius start sweep crease")
    yield "cavity meshes", [f for c in whole.cavities for f in _fields(c.mesh(), _MESH)]
    yield "accessible mesh", _fields(whole.mesh(2, kind="accessible"), _MESH)
    part = molpeel.surface(atoms, only=np.arange(len(atoms)) % 7 == 0)
    yield "part", [part.atom_area, *_fields(part.mesh(), _MESH)]
    yield "dots", _fields(molpeel.dots(whole), "points normals area atom kind")
    yield "wires", _fields(molpeel.wires(whole, 0.5), "points normals atom kind segments")
    yield "lattice mesh", _fields(molpeel.lattice_mesh(atoms, spacing=0.9), _MESH)
    yield "clean mesh", _fields(molpeel.lattice_mesh(atoms, spacing=1.2, clean=True), _MESH)
    mask = molpeel.solvent_mask(atoms, spacing=1.0)
    yield "solvent mask", [mask.values, mask.origin]
    yield "contour", _fields(molpeel.contour(mask.values, 0.5), _MESH)
    points = atoms.xyz + np.random.default_rng(0).normal(0, 2, atoms.xyz.shape)
    yield "accessible points", [molpeel.accessible(atoms, points)]


def _maps(atoms: molpeel.Atoms) -> Results:
    for method in ("equal-area", "mean-value") if len(atoms) < _FEW_ATOMS else ("equal-area",):
        globe = molpeel.sphere_map(atoms, method, spacing=1.4)
        grid = globe.flat().grid("coulomb", 90)
        yield f"{method} map", [globe.points, *_fields(globe.mesh, _MESH), grid.values, grid.atom]


def _interface(atoms: molpeel.Atoms) -> Results:
    found = molpeel.interface(atoms)
    yield "buried area", _fields(found, "atom_buried_area polar_area")
    yield "contacts", _fields(found.contacts, "units atoms area")
    yield "sheet", _fields(found.sheet, _MESH)
    if len(atoms) < _MANY_ATOMS:
        yield "interface surfaces", [f for mesh in found.surfaces for f in _fields(mesh, _MESH)]
        yield "fit", _fields(found, "complementarity atom_contact_surface")


def results(atoms: molpeel.Atoms) -> Results:
    yield "atoms", _fields(atoms, "xyz radii element chain residue_index")
    for probe in (1.4, 0, 3.4) if len(atoms) < _FEW_ATOMS else (1.4,):
        yield from _exact(atoms, probe)
    if len(atoms) < _MANY_ATOMS:
        yield from _drawings(atoms)
        yield from _maps(atoms)
    if len(set(atoms.chain)) > 1:
        yield from _interface(atoms)


def digest(values: list[Any]) -> str:
    hashed = hashlib.sha256()
    for array in map(np.asarray, values):
        text = array.dtype.kind == "U"
        hashed.update(repr(array.tolist()).encode() if text else array.astype(float).tobytes())
    return hashed.hexdigest()[:16]


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        for job, values in results(molpeel.read(path)):
            print(f"{path.name}\t{job}\t{digest(values)}", flush=True)
