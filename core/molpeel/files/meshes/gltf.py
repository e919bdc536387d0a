"""glTF 2.0, as one binary file or as one JSON file."""

import base64
import json
import struct
from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from molpeel.files.meshes.geometry import Geometry

_FLOAT, _UNSIGNED_INT = 5126, 5125
_VERTEX_DATA, _INDEX_DATA = 34962, 34963
_MODE_BY_CORNERS = {1: 0, 2: 1, 3: 4}
# glTF's default material is rough metal.
_MATTE = {
    "pbrMetallicRoughness": {"metallicFactor": 0, "roughnessFactor": 0.5},
    "doubleSided": True,
}


def write_glb(file: BinaryIO, parts: Sequence[Geometry]) -> None:
    """Write the parts as binary glTF."""
    scene, data = _scene(parts)
    text = json.dumps(scene).encode()
    chunks = [(b"JSON", text + b" " * (-len(text) % 4)), *([(b"BIN\0", data)] if data else [])]
    file.write(struct.pack("<4sII", b"glTF", 2, 12 + sum(8 + len(body) for _, body in chunks)))
    for kind, body in chunks:
        file.writelines((struct.pack("<I4s", len(body), kind), body))


def write_gltf(file: BinaryIO, parts: Sequence[Geometry]) -> None:
    """Write the parts as glTF text, with the arrays inside it."""
    scene, data = _scene(parts)
    for buffer in scene.get("buffers", ()):
        buffer["uri"] = "data:application/octet-stream;base64," + base64.b64encode(data).decode()
    file.write(json.dumps(scene).encode())


def _scene(parts: Sequence[Geometry]) -> tuple[dict[str, Any], bytes]:
    data = bytearray()
    views: list[dict[str, Any]] = []
    accessors: list[dict[str, Any]] = []

    def store(values: NDArray[Any]) -> int:
        """Add (n, 3) vectors or (n,) indices, and give their accessor's number."""
        vectors = values.ndim == 2
        values = values.astype("<f4" if vectors else "<u4")
        target = _VERTEX_DATA if vectors else _INDEX_DATA
        views.append(
            {"buffer": 0, "byteOffset": len(data), "byteLength": values.nbytes, "target": target}
        )
        accessors.append(
            {
                "bufferView": len(views) - 1,
                "componentType": _FLOAT if vectors else _UNSIGNED_INT,
                "type": "VEC3" if vectors else "SCALAR",
                "count": len(values),
                "min": np.atleast_1d(values.min(axis=0)).tolist(),
                "max": np.atleast_1d(values.max(axis=0)).tolist(),
            }
        )
        data.extend(values.tobytes())
        return len(accessors) - 1

    meshes: list[dict[str, Any]] = []
    for part in (part for part in parts if len(part.points)):
        attributes = {"POSITION": store(part.points)}
        if part.normals is not None:
            attributes["NORMAL"] = store(part.normals)
        if part.colours is not None:
            attributes["COLOR_0"] = store(_linear(part.colours))
        shape = {"attributes": attributes, "mode": _MODE_BY_CORNERS[part.corners], "material": 0}
        if part.corners > 1:
            shape["indices"] = store(
                np.ravel(part.triangles if part.corners == 3 else part.segments)
            )
        meshes.append({"name": part.name, "primitives": [shape]})
    scene: dict[str, Any] = {"asset": {"version": "2.0", "generator": "molpeel"}}
    scene |= {"scene": 0, "scenes": [{"nodes": list(range(len(meshes)))} if meshes else {}]}
    if meshes:  # glTF forbids empty lists
        scene |= {
            "nodes": [{"name": mesh["name"], "mesh": k} for k, mesh in enumerate(meshes)],
            "meshes": meshes,
            "materials": [_MATTE],
            "accessors": accessors,
            "bufferViews": views,
            "buffers": [{"byteLength": len(data)}],
        }
    return scene, bytes(data)


def _linear(srgb: NDArray[Any]) -> NDArray[Any]:
    """glTF's vertex colours are amounts of light, not the values that a screen takes."""
    return np.asarray(np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4))
