"""One tunnel or pore: a row of balls that overlap no atom."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.properties import hydrophobicity
from molpeel.mesh import Mesh
from molpeel.surfaces.exact import surface
from molpeel.voids.balls import as_balls, atom_balls, nearest
from molpeel.voids.places import residue_names

STEP = 0.25  # Å, at most, between the points of a profile

_LINING_GAP = 1.0  # Å from a ball of the tunnel to an atom that lines it
_BOTTLENECK_GAP = 0.3  # Å
_DRAWN_STEP = 0.5  # Å between the balls of a mesh
_SMOOTHING = 1.0  # Å, the probe that rounds the creases between those balls


@dataclass(frozen=True, eq=False, repr=False)
class Tunnel:
    """A way out of a molecule, or a pore through it. `molpeel.tunnels` finds them.

    Attributes
    ----------
    points : (k, 3) array
        The centre line, in Å: from the start to the outside, or along a pore's axis.
    radii : (k,) array
        The gap from each point to the nearest atom, in Å. It is negative where a pore is blocked.
    distances : (k,) array
        How far each point is from the start, in Å: along the line, or with a sign along the axis.
    axis : (3,) array or None
        A pore's axis, as a unit vector.
    notes : tuple of str
        What was decided about the start, such as that it was moved out of an atom.
    """

    points: Floats
    radii: Floats
    distances: Floats
    _molecule: Atoms = field(repr=False)
    axis: Floats | None = None
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        notes = "".join(f" {note}" for note in self.notes)
        return f"<Tunnel: bottleneck {self.bottleneck:.3f} Å, length {self.length:.1f} Å.{notes}>"

    @property
    def bottleneck(self) -> float:
        """The radius of the largest probe that can pass along it, in Å."""
        return max(float(self.radii.min()), 0.0)

    @property
    def length(self) -> float:
        """In Å, along the centre line; for a pore, along its axis."""
        return float(self.distances[-1] - self.distances[0])

    @cached_property
    def atoms(self) -> Ints:
        """The rows of the atoms within 1 Å of its wall."""
        return self._atoms_near(slice(None), _LINING_GAP)

    @cached_property
    def bottleneck_atoms(self) -> Ints:
        """The rows of the atoms within 0.3 Å of the ball at its bottleneck."""
        narrowest = int(self.radii.argmin())
        return self._atoms_near(slice(narrowest, narrowest + 1), _BOTTLENECK_GAP)

    @property
    def residues(self) -> list[str]:
        """The lining residues, named like "A:LYS48", in the order in which it meets them."""
        return list(map(str, self._molecule.residue_labels[self._residue_places[0]]))

    @property
    def residue_distances(self) -> Floats:
        """For each of `residues`, the one of `distances` at which the tunnel passes it."""
        return self.distances[self._residue_places[1]]

    @property
    def bottleneck_residues(self) -> list[str]:
        """The residues of `bottleneck_atoms`."""
        return residue_names(self._molecule, self.bottleneck_atoms)

    @property
    def hydropathy(self) -> Floats:
        """(k,) the Kyte–Doolittle hydropathy of the wall at each point; NaN without amino acids.

        Each lining atom has that of its residue, and counts e times less for each Å of its gap.
        """
        values = hydrophobicity(self._molecule)[self.atoms]
        weights = np.exp(-self._gaps) * np.isfinite(values)
        totals = weights.sum(axis=1)
        return np.asarray(weights @ np.nan_to_num(values) / np.where(totals > 0, totals, np.nan))

    def mesh(self, density: float = 3.0) -> Mesh:
        """A closed mesh around its balls.

        Parameters
        ----------
        density : float
            Vertices per Å².

        Returns
        -------
        Mesh
            Its normals point out of the tunnel. Each vertex's `atom` is the nearest lining atom.
        """
        _, drawn = np.unique(self.distances // _DRAWN_STEP, return_index=True)
        drawn = np.union1d(drawn, [self.radii.argmin(), len(self.radii) - 1])
        balls = Atoms(self.points[drawn], np.where(self.radii[drawn] > 0.01, self.radii[drawn], 0))
        mesh = surface(balls, _SMOOTHING, cavities=False).mesh(density)
        _, atom = nearest(mesh.vertices, atom_balls(self._molecule)[self.atoms])
        return Mesh(mesh.vertices, mesh.triangles, normals=mesh.normals, atom=self.atoms[atom])

    @cached_property
    def _residue_places(self) -> tuple[Ints, Ints]:
        """The lining residues in the order of the line, and the point that is nearest to each."""
        # Of the balls that touch an atom, the smallest is the one beside it.
        misses = self._gaps + 0.01 * self.radii[:, None]
        closest_first = np.argsort(misses.min(axis=0), kind="stable")
        of_atoms = self._molecule.residue_index[self.atoms[closest_first]]
        residues, first = np.unique(of_atoms, return_index=True)
        places = misses.argmin(axis=0)[closest_first[first]]
        order = np.argsort(places, kind="stable")
        return residues[order], places[order]

    @cached_property
    def _gaps(self) -> Floats:
        """(k, lining atoms) from each ball to each atom."""
        xyz, radii = self._molecule.xyz[self.atoms], self._molecule.radii[self.atoms]
        apart = np.linalg.norm(self.points[:, None] - xyz, axis=2)
        return np.asarray(apart - radii - self.radii[:, None])

    def _atoms_near(self, part: slice, gap: float) -> Ints:
        xyz, radii = self._molecule.xyz, self._molecule.radii
        points, own = self.points[part], np.maximum(self.radii[part], 0)
        reach = own.max() + radii.max() + gap
        in_box = (xyz > points.min(axis=0) - reach) & (xyz < points.max(axis=0) + reach)
        rows = np.flatnonzero(in_box.all(axis=1) & (radii > 0))
        return rows[nearest(xyz[rows], as_balls(points, own))[0] - radii[rows] < gap]


def clearances(atoms: Atoms, points: Floats) -> Floats:
    """The gap from each of the (..., 3) points to the nearest atom."""
    return nearest(points.reshape(-1, 3), atom_balls(atoms))[0].reshape(points.shape[:-1])
