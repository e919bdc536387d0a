"""The files of MSMS: spheres in, and .vert, .face and .area out, in its exact layout."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from molpeel.arrays import Bools, Floats, Ints, Texts
from molpeel.atoms import Atoms
from molpeel.files.atomic import atomic_path
from molpeel.files.rows import write_rows
from molpeel.files.structures.spheres import sphere_rows, spheres_of
from molpeel.files.tables.writing import printable
from molpeel.files.text import PathLike, read_text
from molpeel.mesh import Mesh

# Indexed by FaceKind. MSMS counts contact, spherical re-entrant, toric.
_TYPES = np.array([1, 3, 2])
_ON_AN_EDGE = 2


@dataclass(frozen=True)
class Header:
    sphere_file: str
    spheres: int
    density: float
    probe: float


def read_spheres(path: PathLike) -> tuple[Atoms, Bools]:
    """The spheres, and which get a surface. A flag of 0 marks one that only stops the probe."""
    text = read_text(path)
    rows = sphere_rows(text)
    return spheres_of(text, rows), np.array([cells[4:5] != ["0"] for cells in rows.values()])


def write_triangles(stem: str, mesh: Mesh, names: Texts, header: Header | None) -> None:
    types, face = _TYPES[mesh.kind], _face_numbers(mesh)
    # A vertex has its face's number, or on the edge between faces, minus one of theirs.
    vertex_face, vertex_type = np.zeros((2, len(mesh.vertices)), np.int64)
    vertex_face[mesh.triangles], vertex_type[mesh.triangles] = face[:, None], types[:, None]
    on_edge = mesh.triangles[vertex_face[mesh.triangles] != face[:, None]]
    vertex_face[on_edge], vertex_type[on_edge] = -vertex_face[on_edge], _ON_AN_EDGE
    vertices = (mesh.vertices, mesh.normals, vertex_face, mesh.atom + 1, vertex_type)
    with atomic_path(f"{stem}.vert") as vert_path, atomic_path(f"{stem}.face") as face_path:
        with vert_path.open("wb") as file:
            _write_header(file, header, "vertices", "#vertex", len(mesh.vertices))
            write_rows(file, "%9.3f " * 6 + "%7d %7d %2d %s\n", *vertices, names[mesh.atom])
        with face_path.open("wb") as file:
            _write_header(file, header, "faces", "#faces ", len(mesh.triangles))
            write_rows(file, "%6d %6d %6d %2d %6d\n", mesh.triangles + 1, types, face)


def write_areas(path: PathLike, components: Sequence[tuple[Floats, Floats]], names: Texts) -> None:
    """Each component gives every atom's excluded and accessible area."""
    titles = "".join(f" ses_{k:<3d} sas_{k:<3d}" for k in range(len(components)))
    columns = [column for areas in components for column in (*areas, names)]
    with atomic_path(path) as draft, draft.open("wb") as file:
        file.write(f" Atom#   {titles}\n".encode())
        layout = "%6d " + " %7.4f %7.4f %s" * len(components) + "\n"
        write_rows(file, layout, np.arange(len(names)), *columns)


def _face_numbers(mesh: Mesh) -> Ints:
    """(t,) from 1. A face is a connected patch of one kind, within its creases."""
    ends = mesh.triangles.ravel(), np.roll(mesh.triangles, 1, axis=1).ravel()
    low, high = np.minimum(*ends).astype(np.int64), np.maximum(*ends)
    order = np.argsort(edge := low * len(mesh.vertices) + high)
    shared = np.flatnonzero(np.diff(edge[order]) == 0)
    one, other = order[shared], order[shared + 1]
    smooth = ~(mesh.crease[low[one]] & mesh.crease[high[one]])
    smooth &= mesh.kind[one // 3] == mesh.kind[other // 3]
    one, other = one[smooth] // 3, other[smooth] // 3
    # Faces are small, so this settles sooner than SciPy's graph search can be imported.
    first = np.arange(len(mesh.triangles))
    while (apart := first[one] != first[other]).any():
        pairs = first[one[apart]], first[other[apart]]
        first[np.maximum(*pairs)] = np.minimum(*pairs)
        while (first != first[first]).any():
            first = first[first]
    return np.cumsum(first == np.arange(len(first)))[first]


def _write_header(file: BinaryIO, header: Header | None, what: str, tag: str, count: int) -> None:
    if header:
        file.write(
            f"# MSMS solvent excluded surface {what} for {printable(header.sphere_file)}\n"
            f"{tag} #sphere density probe_r\n"
            f"{count:7d} {header.spheres:7d} {header.density:5.2f} {header.probe:5.2f}\n".encode()
        )
