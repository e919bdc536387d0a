"""Choosing a mesh's density. It imports no NumPy, so that molpeel-msms starts quickly."""

from typing import Any, NamedTuple

from molpeel.errors import InputError, positive
from molpeel.kernels import surface as kernel
from molpeel.memory import check_memory

_HIGHEST_DENSITY = 10_000
_MOST_TRIANGLES = 200_000_000
_BYTES_PER_VERTEX = 260  # at the peak, when the mesh is also coloured and written
_MOST_ROUNDS = 6
_ROUNDING = 1e-12  # Å²; with no probe, a cavity can be a point, whose area is only this


class MeshColumns(NamedTuple):
    """The arrays of a `Mesh`, as memoryviews."""

    vertices: Any
    normals: Any
    atom: Any
    crease: Any
    triangles: Any
    kind: Any
    bodies: Any


def fine_enough_mesh(
    surface: kernel.Surface, density: float, area: float, accessible: bool = False
) -> tuple[MeshColumns, float, str]:
    """The mesh, the density used, and a sentence if its area missed the tolerance.

    Small atoms curve too sharply for the density, and then get a finer mesh than was asked.
    """
    density = positive("density", density)
    highest = min(_HIGHEST_DENSITY, _MOST_TRIANGLES / (2.6 * area + 1))
    if density > highest:
        raise InputError(
            f"density {density:g} is past the limits of {_HIGHEST_DENSITY:,} vertices per Å² and "
            f"{_MOST_TRIANGLES:,} triangles; for this surface give at most {highest:.5g}"
        )
    check_memory(area * density, "vertices", _BYTES_PER_VERTEX, "use a lower density")
    allowed = area * 0.0195 * (3 / density) ** 0.86  # Under 2% at density 3, and 0.5% at 15.
    allowed += _ROUNDING
    for done in range(_MOST_ROUNDS):
        columns, mesh_area = surface.mesh(density, area, accessible)
        error = abs(mesh_area - area)
        if error <= allowed or density == highest or done == _MOST_ROUNDS - 1:
            break
        density = min(highest, density * max(1.1 * error / allowed, 1.5**done))
    shortfall = ""
    if error > allowed:
        shortfall = (
            f"the mesh's area is {mesh_area:.4g} Å² and the exact one {area:.4g} Å², which misses "
            f"the tolerance of {allowed / (area or 1):.2%} even at density {density:.5g}"
        )
    return MeshColumns(*columns), density, shortfall
