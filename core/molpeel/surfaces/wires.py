"""The contour drawing (Connolly 1983): each face as concentric curved polygons."""

from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.errors import of_type, positive
from molpeel.kernels import sampling
from molpeel.memory import check_memory
from molpeel.surfaces.exact import Surface

_POINTS_PER_ANGSTROM = 10  # of wire; about the most that a protein needs


@dataclass(frozen=True)
class Wires:
    """Short straight segments between points on the exact faces."""

    points: Floats  # (n, 3)
    normals: Floats  # (n, 3) into the solvent
    atom: Ints  # (n,)
    kind: Ints  # (n,) FaceKind
    segments: Ints  # (s, 2) rows of points


def wires(surface: Surface, spacing: float = 0.25) -> Wires:
    """Polygons that follow each face's border, `spacing` Å apart along the surface."""
    of_type(surface, Surface, "a Surface, from molpeel.surface(atoms)")
    spacing = positive("spacing", spacing)
    length = surface.area / spacing
    check_memory(_POINTS_PER_ANGSTROM * length, "points", 200, "use a larger spacing")
    every = Wires(*sampling.wires(surface.faces, surface.atoms.xyz, surface.atoms.radii, spacing))
    if surface.only is None:
        return every
    kept = surface.only[every.atom]
    segments = (np.cumsum(kept) - 1)[every.segments[kept[every.segments].all(axis=1)]]
    return Wires(
        every.points[kept], every.normals[kept], every.atom[kept], every.kind[kept], segments
    )
