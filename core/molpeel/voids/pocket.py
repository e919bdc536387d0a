"""One pocket, with its measures."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.mesh import Mesh
from molpeel.surfaces.cavity import Cavity
from molpeel.voids.balls import as_balls, nearest
from molpeel.voids.places import residue_names


@dataclass(frozen=True, eq=False)
class Pocket:
    """A space that water fills and a ball of 8 Å cannot enter. `molpeel.pockets` finds them.

    Attributes
    ----------
    centre : (3,) array
        Where in the pocket a ligand is most likely to lie, in Å.
    volume : float
        What water probes fill under the lid, in Å³.
    area : float
        The wall: the part of its surface that lies on atoms, in Å².
    depth : float
        From its largest mouth to the farthest atom of its wall, in Å. With no mouth, from the lid.
    mouths : int
        Its separate openings, to the outside or to other pockets. A closed cavity has none.
    mouth_area : float
        The rest of its surface, which spans those openings, in Å².
    apolar : float
        The share of the wall that lies on carbon, sulfur and their hydrogens. NaN if the elements
        are unknown.
    score : float
        Its size in Å³, each part weighted by the chance that a ligand lies there.
    atoms : (k,) array
        The rows of the atoms of its wall.
    atom_area : (k,) array
        Each one's part of `area`, in Å².
    ligand_atoms : (m,) array
        The rows of the ligands that it holds.
    notes : tuple of str
        For a site that was asked for, what its volume does not show.
    """

    centre: Floats
    volume: float
    area: float
    depth: float
    mouths: int
    score: float
    mouth_area: float = field(repr=False)
    apolar: float = field(repr=False)
    atoms: Ints = field(repr=False)
    atom_area: Floats = field(repr=False)
    ligand_atoms: Ints = field(repr=False)
    _molecule: Atoms = field(repr=False)
    _regions: Ints = field(repr=False)  # of all the nodes of the molecule's hollows
    _region: int = field(repr=False)
    _cavities: list[Cavity] = field(repr=False)
    notes: tuple[str, ...] = ()

    @property
    def residues(self) -> list[str]:
        """The lining residues, named like "A:LYS48"."""
        return residue_names(self._molecule, self.atoms)

    @property
    def ligands(self) -> list[str]:
        """The ligands and ions that it holds, named like "A:HEM417"."""
        return residue_names(self._molecule, self.ligand_atoms)

    def mesh(self, density: float = 3.0) -> Mesh:
        """A closed mesh that fills the pocket.

        Parameters
        ----------
        density : float
            Vertices per Å².

        Returns
        -------
        Mesh
            Its normals point out of the pocket, so its `volume` is positive. Each vertex's `atom`
            is the nearest atom of the wall.
        """
        parts = [cavity.mesh(density).inside_out() for cavity in self._cavities]
        starts = np.cumsum([0] + [len(part.vertices) for part in parts[:-1]])
        vertices = np.vstack([part.vertices for part in parts])
        wall = as_balls(self._molecule.xyz[self.atoms], self._molecule.radii[self.atoms])
        return Mesh(
            vertices,
            np.vstack([part.triangles + start for part, start in zip(parts, starts, strict=True)]),
            normals=np.vstack([part.normals for part in parts]),
            atom=self.atoms[nearest(vertices, wall)[1]],
            crease=np.concatenate([part.crease for part in parts]),
        )
