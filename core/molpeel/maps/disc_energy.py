"""How far a flat map is from true areas and true shapes, as a sum of squares."""

from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.mesh import Mesh

_SHEAR = 0.3  # its weight beside that of the area
_PADDING = 0.3  # of the mean edge


class DiscEnergy:
    """Places are complex numbers, and the mesh is scaled to the area of the unit disc.

    On a triangle the map is z → az + b·conj(z), so its area ratio is r = |a|² − |b|². The
    residuals are log r and the shear b / √r. Both grow without bound as the triangle goes flat.
    """

    def __init__(self, mesh: Mesh) -> None:
        self._triangles, self._count = mesh.triangles, len(mesh.vertices)
        corners = mesh.vertices[mesh.triangles]
        squares = ((np.roll(corners, 1, axis=1) - np.roll(corners, 2, axis=1)) ** 2).sum(axis=2)
        # Padded edges give a sliver a shape that can be kept.
        squares += _PADDING**2 * squares.mean()
        x = (squares[:, 2] + squares[:, 1] - squares[:, 0]) / (2 * np.sqrt(squares[:, 2]))
        shape = np.column_stack(
            [0 * x, np.sqrt(squares[:, 2]), x + 1j * np.sqrt(squares[:, 1] - x**2)]
        )
        padded = shape[:, 1].real * shape[:, 2].imag / 2
        true = mesh.triangle_areas + 0.01 * padded
        true *= np.pi / true.sum()
        shape *= np.sqrt(true / padded)[:, None]
        opposite = np.roll(shape, 1, axis=1) - np.roll(shape, 2, axis=1)
        self._to_b = 1j * opposite / (4 * true[:, None])
        self._weights = np.sqrt(padded / padded.sum())

    def __call__(self, points: Any) -> float:
        """Infinite if a triangle is flipped."""
        _, b, ratio = self._parts(points)
        return float((self._residuals(b, ratio) ** 2).sum()) if (ratio > 0).all() else np.inf

    def linearised(self, points: Any) -> tuple[Floats, Any]:
        """(3t,) the residuals, and a sparse S: a move m changes them by the real part of S m."""
        from scipy.sparse import csr_matrix

        a, b, ratio = (part[:, None] for part in self._parts(points))
        of_log = 2 * (np.conj(a * self._to_b) - np.conj(b) * self._to_b) / ratio
        scale = _SHEAR / np.sqrt(ratio)
        of_real = scale * (self._to_b - b.real * of_log / 2)
        of_imaginary = scale * (-1j * self._to_b - b.imag * of_log / 2)
        slopes = np.array([of_log, of_real, of_imaginary]) * self._weights[:, None]
        columns, starts = np.tile(self._triangles.ravel(), 3), np.arange(0, slopes.size + 1, 3)
        matrix = csr_matrix((slopes.ravel(), columns, starts), (len(starts) - 1, self._count))
        return self._residuals(b[:, 0], ratio[:, 0]), matrix

    def _parts(self, points: Any) -> tuple[Any, Any, Floats]:
        corners = points[self._triangles]
        a, b = (np.conj(self._to_b) * corners).sum(axis=1), (self._to_b * corners).sum(axis=1)
        return a, b, np.abs(a) ** 2 - np.abs(b) ** 2

    def _residuals(self, b: Any, ratio: Floats) -> Floats:
        shear = _SHEAR * b / np.sqrt(ratio)
        return np.ravel(np.array([np.log(ratio), shear.real, shear.imag]) * self._weights)
