"""Where the solvent is, exactly: at points, along segments and on grids."""

from typing import NamedTuple

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.errors import InputError
from molpeel.kernels import lattice
from molpeel.surfaces.exact import Surface


class SurfacePoints(NamedTuple):
    points: Floats  # (n, 3)
    normals: Floats  # (n, 3) into the solvent
    atom: Ints  # (n,) the row of the atom that the probe touches nearest to the point
    kind: Ints  # (n,) FaceKind


class Solvent:
    """The outside of a whole surface, indexed once for many questions."""

    def __init__(self, surface: Surface) -> None:
        if surface.only is not None:
            raise InputError("a partial surface has no inside; compute the whole surface")
        atoms, faces = surface.atoms, surface.faces
        exposed = np.zeros(len(atoms), np.uint8)
        exposed[faces.convex.atom] = 1
        # A probe of no size rolls along the creases between atoms.
        paths = faces.saddle if surface.probe else faces.arcs
        pairs = faces.saddle.atoms if surface.probe else faces.convex.atom[faces.arcs.faces]
        radii = expanded_radii(atoms, surface.probe)
        self.kernel = lattice.Solvent(
            surface.probe, atoms.xyz, radii, exposed, paths, pairs, surface.includes_cavities
        )

    def depth(self, points: Floats, within: float = 1.0) -> Floats:
        """(n,) how far each point lies under the surface, clipped to ±`within`.

        It is negative in the solvent, where its size is that of the deepest cover by one probe.
        """
        return self.kernel.depths(points, within)

    def crossings(self, inner: Floats, outer: Floats) -> SurfacePoints:
        """Where segments from the molecule to the solvent cut the surface, to 2e-6 Å."""
        return SurfacePoints(*self.kernel.crossings(inner, outer)[:4])

    def mask(self, origin: Floats, spacing: float, shape: tuple[int, ...]) -> Bools:
        """Whether `origin + spacing * (i, j, k)` is solvent."""
        solvent = np.empty(shape, bool)
        self.kernel.mask(np.reshape(origin, (1, 3)), spacing, solvent)
        return solvent


def expanded_radii(atoms: Atoms, probe: float) -> Floats:
    """(n,) as the kernels take them: negative for an atom with no surface."""
    return np.where(atoms.radii > 0, atoms.radii + probe, -1.0)


def bounds(atoms: Atoms) -> tuple[Floats, Floats]:
    """The lowest and highest corners of the box around the spheres."""
    radii = atoms.radii[:, None]
    return (atoms.xyz - radii).min(axis=0), (atoms.xyz + radii).max(axis=0)
