"""Writing triangles, segments and points as PLY, OBJ, STL, OFF and glTF."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import ArrayLike, NDArray

from molpeel.arrays import Floats
from molpeel.errors import InputError, of_type
from molpeel.files.atomic import atomic_path
from molpeel.files.meshes.geometry import Geometry, joined
from molpeel.files.meshes.gltf import write_glb, write_gltf
from molpeel.files.meshes.vertex_values import checked_values, with_masif_names
from molpeel.files.rows import write_rows
from molpeel.files.text import PathLike
from molpeel.mesh import Mesh

TRIANGLES_ONLY = (".stl", ".off")

_NPZ_VERSION = 1


def write_mesh(
    path: PathLike,
    mesh: Mesh,
    colours: Floats | None = None,
    *,
    values: Mapping[str, ArrayLike] | None = None,
) -> None:
    """Write a mesh. An old file is replaced only when the new one is whole.

    Parameters
    ----------
    path : str or Path
        Ends in .ply, .obj, .stl, .off, .glb, .gltf or .npz, which names the format.
    mesh : Mesh
    colours : (v, 3) array, optional
        Red, green and blue, from 0 to 1. STL holds none.
    values : dict of arrays, optional
        Numbers at the vertices, such as those of `features`, for .ply or .npz. In .npz a vertex may
        have a row of them.

    Raises
    ------
    InputError
        If the suffix names no such format, or the file cannot be written.
    """
    of_type(mesh, Mesh, "a path and then a Mesh, such as surface.mesh()")
    geometry = Geometry.of_mesh("surface", mesh, colours)
    if values is not None:
        geometry = replace(geometry, values=checked_values(values, len(mesh.vertices), path))
    write_geometry(path, [geometry])


def write_geometry(path: PathLike, parts: Sequence[Geometry]) -> None:
    """Write several parts to one file, in the format that its suffix names."""
    suffix = Path(path).suffix.lower()
    if suffix not in _WRITERS:
        raise InputError(f"{path}: that names no mesh format; end it in {', '.join(_WRITERS)}")
    if suffix in TRIANGLES_ONLY and any(part.corners != 3 for part in parts):
        raise InputError(f"{path}: that format holds no dots or lines; use .ply, .obj or .glb")
    with atomic_path(path) as draft, draft.open("wb") as file:
        _WRITERS[suffix](file, parts)


def _write_ply(file: BinaryIO, parts: Sequence[Geometry]) -> None:
    whole = joined(parts)
    properties: list[tuple[str, str, str, NDArray[Any]]] = []
    properties.append(("double", "<f8", "x y z", whole.points))
    if whole.normals is not None:
        properties.append(("float", "<f4", "nx ny nz", whole.normals))
    if whole.colours is not None:
        properties.append(("uchar", "u1", "red green blue", _bytes(whole.colours)))
    properties.append(("int", "<i4", "atom", whole.atom[:, None]))
    for name, column in with_masif_names(whole.values).items():
        kind = ("float", "<f4") if column.dtype.kind == "f" else ("int", "<i4")
        properties.append((*kind, name, column[:, None]))
    header = ["ply", "format binary_little_endian 1.0", f"element vertex {len(whole.points)}"]
    header += [
        f"property {ply} {name}" for ply, _, names, _ in properties for name in names.split()
    ]
    if len(whole.triangles) or not len(whole.points):
        header += [f"element face {len(whole.triangles)}", "property list uchar int vertex_indices"]
    if len(whole.segments):
        header += [f"element edge {len(whole.segments)}"]
        header += ["property int vertex1", "property int vertex2"]
    file.write("\n".join([*header, "end_header\n"]).encode())
    file.write(_packed(*((code, values) for _, code, _, values in properties)))
    file.write(_packed(("u1", np.full((len(whole.triangles), 1), 3)), ("<i4", whole.triangles)))
    file.write(_packed(("<i4", whole.segments)))


def _write_obj(file: BinaryIO, parts: Sequence[Geometry]) -> None:
    first_point = first_normal = 1
    for part in parts:
        file.write(f"o {re.sub(r'[^A-Za-z0-9_.+-]', '_', part.name)}\n".encode())
        if part.colours is None:
            write_rows(file, "v %.9f %.9f %.9f\n", part.points)
        else:
            write_rows(file, "v %.9f %.9f %.9f %.4f %.4f %.4f\n", part.points, part.colours)
        write_rows(file, "l %d %d\n", part.segments + first_point)
        if part.normals is None:
            write_rows(file, "f %d %d %d\n", part.triangles + first_point)
        else:
            write_rows(file, "vn %.6f %.6f %.6f\n", part.normals)
            pairs = part.triangles.repeat(2, axis=1) + np.tile([first_point, first_normal], 3)
            write_rows(file, "f %d//%d %d//%d %d//%d\n", pairs)
            first_normal += len(part.points)
        if part.corners == 1:
            write_rows(file, "p %d\n", np.arange(len(part.points)) + first_point)
        first_point += len(part.points)


def _write_stl(file: BinaryIO, parts: Sequence[Geometry]) -> None:
    whole = joined(parts)
    corners = whole.points[whole.triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), np.finfo(float).tiny)
    file.write(b"molpeel, in angstroms".ljust(80) + len(corners).to_bytes(4, "little"))
    spare = np.zeros((len(corners), 1))
    file.write(_packed(("<f4", normals), ("<f4", corners.reshape(-1, 9)), ("<u2", spare)))


def _write_off(file: BinaryIO, parts: Sequence[Geometry]) -> None:
    whole = joined(parts)
    keyword = "OFF" if whole.colours is None else "COFF"
    file.write(f"{keyword}\n{len(whole.points)} {len(whole.triangles)} 0\n".encode())
    if whole.colours is None:
        write_rows(file, "%.9f %.9f %.9f\n", whole.points)
    else:
        write_rows(file, "%.9f %.9f %.9f %d %d %d 255\n", whole.points, _bytes(whole.colours))
    write_rows(file, "3 %d %d %d\n", whole.triangles)


def _write_npz(file: BinaryIO, parts: Sequence[Geometry]) -> None:
    whole = joined(parts)
    arrays: dict[str, Any] = {
        "version": _NPZ_VERSION,
        "vertices": whole.points,
        "triangles": whole.triangles,
        "segments": whole.segments if len(whole.segments) else None,
        "normals": whole.normals,
        "colours": whole.colours,
        "atom": whole.atom,
        **whole.values,
    }
    np.savez(file, **{name: array for name, array in arrays.items() if array is not None})


def _bytes(colours: Floats) -> NDArray[np.uint8]:
    return np.asarray(np.rint(colours * 255), np.uint8)


def _packed(*columns: tuple[str, NDArray[Any]]) -> bytes:
    """Rows of the (n, k) columns side by side, each in the binary type given with it."""
    cells = [np.ascontiguousarray(values, code).view(np.uint8) for code, values in columns]
    return np.hstack(cells).tobytes()


_WRITERS: dict[str, Callable[[BinaryIO, Sequence[Geometry]], None]] = {
    ".ply": _write_ply,
    ".obj": _write_obj,
    ".stl": _write_stl,
    ".off": _write_off,
    ".glb": write_glb,
    ".gltf": write_gltf,
    ".npz": _write_npz,
}
MESH_SUFFIXES = tuple(_WRITERS)
