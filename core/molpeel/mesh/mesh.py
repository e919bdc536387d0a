"""The triangle mesh."""

from __future__ import annotations

from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from molpeel.arrays import Bools, Floats, Ints, unit
from molpeel.errors import InputError


class FaceKind(IntEnum):
    """How many atoms the probe touches on a face: one, two, or three."""

    CONVEX = 0
    SADDLE = 1
    CONCAVE = 2


class Mesh:
    """Triangles that run anticlockwise as seen from the solvent.

    Parameters
    ----------
    vertices : (v, 3) array
        Positions in Å.
    triangles : (t, 3) array of whole numbers
        The rows of each triangle's corners in `vertices`.
    normals : (v, 3) array, optional
        Unit vectors into the solvent. By default they are averaged from the triangles.
    atom : (v,) array or one whole number
        The row of each vertex's atom; -1 where there is none.
    kind : (t,) array or one whole number
        Each triangle's `FaceKind`; -1 where there is none.
    crease : (v,) array or bool
        True where the surface has a sharp edge, so the normal is that of one side.

    Each parameter becomes the attribute of the same name.
    """

    def __init__(
        self,
        vertices: ArrayLike,
        triangles: ArrayLike,
        *,
        normals: ArrayLike | None = None,
        atom: ArrayLike = -1,
        kind: ArrayLike = -1,
        crease: ArrayLike = False,
    ) -> None:
        self.vertices: Floats = _shaped("vertices", vertices, np.float64, (-1, 3))
        self.triangles: Ints = _shaped("triangles", triangles, np.int32, (-1, 3))
        count = len(self.vertices)
        if not np.isfinite(self.vertices).all():
            raise InputError("the mesh has a vertex that is not finite; mend or drop it")
        if self.triangles.size and self.triangles.view(np.uint32).max() >= count:
            raise InputError(f"a triangle names a missing vertex; use numbers 0 to {count - 1}")
        if normals is None:
            normals = self._averaged_normals()
        self.normals: Floats = _shaped("normals", normals, np.float64, (count, 3))
        self.atom: Ints = _shaped("atom", atom, np.int32, (count,))
        self.kind: Ints = _shaped("kind", kind, np.int8, (len(self.triangles),))
        self.crease: Bools = _shaped("crease", crease, np.bool_, (count,))

    def __repr__(self) -> str:
        return f"<Mesh: {len(self.vertices)} vertices, {len(self.triangles)} triangles>"

    @property
    def triangle_areas(self) -> Floats:
        """(t,) in Å²."""
        return np.asarray(np.linalg.norm(self.area_vectors(), axis=1))

    @property
    def area(self) -> float:
        """The sum of the triangles' areas, in Å²."""
        return float(self.triangle_areas.sum())

    @property
    def volume(self) -> float:
        """The enclosed volume of a closed mesh, in Å³. It is negative for a cavity alone."""
        if not len(self.triangles):
            return 0.0
        corners = self.vertices[self.triangles[:, 0]] - self.vertices.mean(axis=0)
        return float(np.einsum("ij,ij", corners, self.area_vectors()) / 3)

    def area_vectors(self) -> Floats:
        """(t, 3) each triangle's normal times its area, in Å²."""
        a, b, c = (self.vertices.take(corners, axis=0) for corners in self.triangles.T)
        return np.asarray(np.cross(b - a, c - a) / 2, np.float64)

    def part(self, triangles: Bools | Ints) -> Mesh:
        """Some of the triangles.

        Parameters
        ----------
        triangles : (t,) mask, or row numbers

        Returns
        -------
        Mesh
            Those triangles and the vertices that they use, renumbered.
        """
        chosen = self.triangles[triangles]
        used = np.zeros(len(self.vertices), bool)
        used[chosen] = True
        return Mesh(
            self.vertices[used],
            (np.cumsum(used) - 1)[chosen],
            normals=self.normals[used],
            atom=self.atom[used],
            kind=self.kind[triangles],
            crease=self.crease[used],
        )

    def inside_out(self) -> Mesh:
        """The same triangles, facing the other way."""
        return Mesh(
            self.vertices,
            self.triangles[:, ::-1],
            normals=-self.normals,
            atom=self.atom,
            kind=self.kind,
            crease=self.crease,
        )

    def _averaged_normals(self) -> Floats:
        sums = np.zeros_like(self.vertices)
        for axis, component in enumerate(self.area_vectors().T):
            sums[:, axis] = np.bincount(self.triangles.ravel(), component.repeat(3), len(sums))
        return unit(sums)


def _shaped(name: str, values: ArrayLike, dtype: DTypeLike, shape: tuple[int, ...]) -> NDArray[Any]:
    try:
        given = np.asarray(values)
        with np.errstate(invalid="ignore"):
            array = given.astype(dtype, copy=False)
        lossy = array.dtype.kind == "i" and array is not given and (array != given.astype(float))
        rows = len(array) if shape[0] < 0 else shape[0]
        if array.size == 0:
            return array.reshape(rows, *shape[1:])
        if array.shape != (rows, *shape[1:]):
            array = np.full(shape, array.item(), dtype)
    except (TypeError, ValueError, OverflowError):
        wanted = ", ".join("n" if size < 0 else str(size) for size in shape)
        raise InputError(f"the mesh's {name} must be numbers of shape ({wanted})") from None
    if np.any(lossy):
        raise InputError(
            f"the mesh's {name} cannot hold {given[lossy].flat[0]}; "
            f"give whole numbers up to {np.iinfo(array.dtype).max:,}"
        )
    return np.ascontiguousarray(array)
