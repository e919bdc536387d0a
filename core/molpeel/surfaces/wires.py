"""Wires (Connolly 1983): each face drawn as concentric curved polygons."""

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
    """Short straight segments between points on the exact faces, as `wires` returns them.

    Attributes
    ----------
    points : (n, 3) array
        In Å.
    normals : (n, 3) array
        Unit vectors into the solvent.
    atom : (n,) array
        The row of each point's atom.
    kind : (n,) array
        Each point's `FaceKind`.
    segments : (s, 2) array
        Rows of `points`.
    """

    points: Floats
    normals: Floats
    atom: Ints
    kind: Ints
    segments: Ints


def wires(surface: Surface, spacing: float = 0.25) -> Wires:
    """Polygons that follow each face's border: what the style "contours" draws.

    Parameters
    ----------
    surface : Surface
        Whole or partial.
    spacing : float
        Between the polygons, in Å along the surface.

    Returns
    -------
    Wires

    References
    ----------
    M. L. Connolly, J. Appl. Cryst. 16, 548 (1983).
    """
    of_type(surface, Surface, "a Surface, from molpeel.surface(atoms)")
    spacing = positive("spacing", spacing)
    length = surface.area / spacing
    check_memory(_POINTS_PER_ANGSTROM * length, "points", 200, "use a larger spacing")
    atoms, only = surface.atoms, np.empty(0, bool) if surface.only is None else surface.only
    every = Wires(*sampling.wires(surface._kernel_faces, atoms.xyz, atoms.radii, only, spacing))
    if surface.only is None:
        return every
    kept = surface.only[every.atom]
    segments = (np.cumsum(kept) - 1)[every.segments[kept[every.segments].all(axis=1)]]
    return Wires(
        every.points[kept], every.normals[kept], every.atom[kept], every.kind[kept], segments
    )
