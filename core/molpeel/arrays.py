"""Names for the array types in signatures. Shapes are stated where each array is described."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from molpeel.errors import InputError

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Texts = NDArray[np.str_]


def as_points(name: str, values: ArrayLike) -> Floats:
    """`values` as a new, contiguous (n, 3) array of finite coordinates."""
    try:
        points = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        raise InputError(f"{name} must be numbers, in rows of x, y and z") from None
    if points.size == 0:
        return points.reshape(0, 3)
    if points.ndim != 2 or points.shape[1] != 3:
        raise InputError(f"{name} has shape {points.shape}; give rows of x, y and z")
    if not np.isfinite(points).all():
        row = np.flatnonzero(~np.isfinite(points).all(axis=1))[0]
        raise InputError(
            f"row {row} of {name} has a coordinate that is not finite; mend or drop it"
        )
    return points


def unit(vectors: Floats) -> Floats:
    """(..., 3) the vectors scaled to length 1; zero stays zero."""
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300))


def principal_frame(xyz: Floats) -> tuple[Floats, Floats]:
    """The centre and the principal axes as rows. What is built on them turns with the points."""
    centre = xyz.mean(axis=0)
    axes = np.linalg.eigh((xyz - centre).T @ (xyz - centre))[1].T
    skew = (((xyz - centre) @ axes.T) ** 3).sum(axis=0)
    axes[skew < 0] *= -1
    axes[np.abs(skew).argmin()] *= np.sign(np.linalg.det(axes))
    return centre, axes
