"""The files of MSMS: spheres in, and .vert, .face and .area out, in its exact layout.

Importing NumPy takes longer than MSMS does on a small protein, so plain files do without it.
"""

from __future__ import annotations

import math
import os
from array import array
from collections.abc import Sequence
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from molpeel.files.atomic import atomic_path
from molpeel.files.names import PathLike, as_path, printable
from molpeel.files.rows import write_rows
from molpeel.kernels import text as kernel

if TYPE_CHECKING:
    from molpeel.mesh import Mesh
    from molpeel.surfaces.density import MeshColumns

# Printable ASCII, less what marks a comment or a spreadsheet's cells.
_PLAIN_BYTES = bytes(set(range(32, 127)) - set(b'#,;"')) + b"\t\n"


class Sphere(NamedTuple):
    x: float
    y: float
    z: float
    radius: float
    surfaced: bool = True  # a flag of 0 marks a sphere that only stops the probe
    name: str = ""


class Header(NamedTuple):
    sphere_file: str
    spheres: int
    density: float
    probe: float


def read_spheres(path: PathLike) -> list[Sphere]:
    return plain_spheres(path) or any_spheres(path)


def plain_spheres(path: PathLike) -> list[Sphere]:
    """Lines of `x y z radius [flag name]`. Empty if the file has anything else, or any fault."""
    data = b""
    if os.path.isfile(as_path(path)):  # noqa: PTH113 (Path's own raises for a long name)
        with suppress(OSError):
            data = as_path(path).read_bytes().replace(b"\r\n", b"\n")
    if data.translate(None, _PLAIN_BYTES):
        return []
    spheres = []
    for cells in filter(None, map(str.split, data.decode().split("\n"))):
        flag, name = cells[4:] if len(cells) == 6 else ("1", "")
        if len(cells) not in (4, 6) or flag not in ("0", "1"):
            return []
        try:
            x, y, z, radius = map(float, cells[:4])
        except ValueError:
            return []
        if not math.isfinite(x + y + z + radius) or radius < 0:
            return []
        spheres.append(Sphere(x, y, z, radius, flag == "1", name))
    return spheres


def any_spheres(path: PathLike) -> list[Sphere]:
    """By the rules of `molpeel.read`, and with its errors."""
    from molpeel.files.structures.spheres import sphere_rows, spheres_of
    from molpeel.files.text import read_text

    text = read_text(path)
    rows = sphere_rows(text)
    atoms = spheres_of(text, rows)
    surfaced = [cells[4:5] != ["0"] for cells in rows.values()]
    columns = (*atoms.xyz.T.tolist(), atoms.radii.tolist(), surfaced, atoms.name.tolist())
    return list(map(Sphere, *columns))


def write_triangles(
    stem: str, mesh: Mesh | MeshColumns, names: Sequence[str], header: Header | None
) -> None:
    of_vertices, of_triangles = kernel.msms_labels(
        mesh.triangles, mesh.kind, mesh.atom, mesh.crease
    )
    vertices = (mesh.vertices, mesh.normals, of_vertices, mesh.atom)
    with _draft(f"{stem}.vert") as vert_path, _draft(f"{stem}.face") as face_path:
        with vert_path.open("wb") as file:
            _write_header(file, header, "vertices", "#vertex", len(mesh.vertices))
            write_rows(file, "%9.3f " * 6 + "%7d %7d %2d %s\n", *vertices, names=names)
        with face_path.open("wb") as file:
            _write_header(file, header, "faces", "#faces ", len(mesh.triangles))
            write_rows(file, "%6d %6d %6d %2d %6d\n", of_triangles)


def write_areas(
    path: PathLike,
    components: Sequence[tuple[Sequence[float], Sequence[float]]],
    names: Sequence[str],
) -> None:
    """Each component gives every atom's excluded and accessible area."""
    titles = "".join(f" ses_{k:<3d} sas_{k:<3d}" for k in range(len(components)))
    numbers = array("i", range(len(names)))
    columns = [
        column
        for excluded, accessible in components
        for column in (array("d", excluded), array("d", accessible), numbers)
    ]
    with _draft(path) as draft, draft.open("wb") as file:
        file.write(f" Atom#   {titles}\n".encode())
        layout = "%6d " + " %7.4f %7.4f %s" * len(components) + "\n"
        write_rows(file, layout, numbers, *columns, names=names)


def _draft(path: PathLike) -> AbstractContextManager[Path]:
    """A pipeline reads these files at once, and waiting for the disk would slow it."""
    return atomic_path(path, durable=False)


def _write_header(file: BinaryIO, header: Header | None, what: str, tag: str, count: int) -> None:
    if header:
        file.write(
            f"# MSMS solvent excluded surface {what} for {printable(header.sphere_file)}\n"
            f"{tag} #sphere density probe_r\n"
            f"{count:7d} {header.spheres:7d} {header.density:5.2f} {header.probe:5.2f}\n".encode()
        )
