"""The dot surface (Connolly 1983)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.errors import InputError, of_type, positive
from molpeel.kernels import sampling
from molpeel.memory import check_memory
from molpeel.surfaces.exact import Surface


@dataclass(frozen=True)
class Dots:
    """Points on the exact faces, as `dots` returns them.

    Attributes
    ----------
    points : (n, 3) array
        In Å. A dot's probe is centred at `points + probe * normals`.
    normals : (n, 3) array
        Unit vectors into the solvent.
    area : (n,) array
        What each dot stands for, in Å².
    atom : (n,) array
        The row of the atom that the dot's probe touches nearest to it.
    kind : (n,) array
        Each dot's `FaceKind`.
    """

    points: Floats
    normals: Floats
    area: Floats
    atom: Ints
    kind: Ints


def dots(surface: Surface, density: float = 5.0) -> Dots:
    """Evenly spread points on a surface.

    Parameters
    ----------
    surface : Surface
        Whole or partial.
    density : float
        About so many dots per Å².

    Returns
    -------
    Dots
        Their areas sum to the exact area.

    References
    ----------
    M. L. Connolly, J. Appl. Cryst. 16, 548 (1983).
    """
    of_type(surface, Surface, "a Surface, from molpeel.surface(atoms)")
    density = positive("density", density)
    check_memory(surface.area * density, "dots", 200, "use a lower density")
    atoms, only = surface.atoms, np.empty(0, bool) if surface.only is None else surface.only
    found: tuple[Any, ...] = sampling.dots(
        surface._kernel_faces, atoms.xyz, atoms.radii, only, density
    )
    if surface.only is not None:
        chosen = np.flatnonzero(surface.only[found[2]])
        found = tuple(column.take(chosen, axis=0) for column in found[:4])
    points, normals, atom, kind = found[:4]
    if surface.area and not len(points):
        raise InputError(f"density {density:g} puts no dot on the surface; use a higher one")
    # The dots of each kind share its area, and all share that of a kind too small to have any.
    areas = np.array([surface.convex_area, surface.saddle_area, surface.concave_area])
    area = (areas / np.maximum(np.bincount(kind, minlength=3), 1))[kind]
    return Dots(points, normals, area * (surface.area / (area.sum() or 1)), atom, kind)
