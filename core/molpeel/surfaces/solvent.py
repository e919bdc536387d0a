"""Where the solvent is, exactly: at points, along segments and on grids."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Bools, Floats, Ints, as_points
from molpeel.atoms import Atoms
from molpeel.errors import InputError
from molpeel.kernels import lattice
from molpeel.kernels import solvent as kernel
from molpeel.surfaces.exact import Surface


class SurfacePoints(NamedTuple):
    points: Floats  # (n, 3)
    normals: Floats  # (n, 3) into the solvent
    atom: Ints  # (n,) the row of the atom that the probe touches nearest to the point
    kind: Ints  # (n,) FaceKind


class NearestPoints(NamedTuple):
    """As `SurfacePoints`. On a crease or a cusp, the normal points at the point asked about."""

    distance: Floats  # (n,) in Å; positive under the surface, and negative in the solvent
    points: Floats
    normals: Floats
    atom: Ints
    kind: Ints


class Solvent:
    """The outside of a whole surface, indexed once for many questions."""

    def __init__(self, surface: Surface) -> None:
        if surface.only is not None:
            raise InputError("a partial surface has no inside; compute the whole surface")
        self._faces = surface._kernel_faces
        radii = expanded_radii(surface.atoms, surface.probe)
        self.kernel = kernel.Solvent(
            self._faces, surface.atoms.xyz, radii, surface.includes_cavities
        )

    @cached_property
    def distance_kernel(self) -> kernel.SurfaceDistance:
        return kernel.SurfaceDistance(self.kernel, self._faces)

    def nearest(self, points: ArrayLike) -> NearestPoints:
        """For each of (n, 3) points, the nearest point of the surface, to 1e-6 Å at any distance.

        Without cavities, a point in one is under the outer surface. If no atom has a radius,
        every distance is minus infinity and every atom -1.
        """
        return NearestPoints(**self.distance_kernel.nearest(as_points("points", points)))

    def depth(self, points: Floats, within: float = 1.0) -> Floats:
        """(n,) how far each point lies under the surface, clipped to ±`within`.

        It is faster than `nearest`, and the same under the surface. In the solvent it is negative,
        and its size is that of the deepest cover by one probe, which near a crease is less.
        """
        return self.kernel.depths(points, within)

    def crossings(self, inner: Floats, outer: Floats) -> SurfacePoints:
        """Where segments from the molecule to the solvent cut the surface, to 2e-6 Å."""
        return SurfacePoints(**self.kernel.crossings(inner, outer))

    def mask(self, origin: Floats, spacing: float, shape: tuple[int, ...]) -> Bools:
        """Whether `origin + spacing * (i, j, k)` is solvent.

        A fourth side of 2 in `shape` holds these points, and then the centres of their cubes.
        """
        solvent = np.empty(shape, bool)
        sites = solvent.reshape(*shape[:3], -1)
        lattice.mask(self.kernel, np.reshape(origin, (1, 3)), spacing, sites)
        return solvent


def expanded_radii(atoms: Atoms, probe: float) -> Floats:
    """(n,) as the kernels take them: negative for an atom with no surface."""
    return np.where(atoms.radii > 0, atoms.radii + probe, -1.0)


def bounds(atoms: Atoms) -> tuple[Floats, Floats]:
    """The lowest and highest corners of the box around the spheres."""
    radii = atoms.radii[:, None]
    return (atoms.xyz - radii).min(axis=0), (atoms.xyz + radii).max(axis=0)
