"""What the flat map of a globe and the map of one site share: finding things on them."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.atoms.properties import residues_by_name
from molpeel.errors import InputError
from molpeel.maps.atlas import Atlas

MOST_COLUMNS = 4000


class Chart(ABC):
    """A surface laid flat, and seen from outside. Places are x and y in Å."""

    @property
    @abstractmethod
    def atlas(self) -> Atlas:
        """What lies where."""

    @abstractmethod
    def project(self, points: Floats) -> Floats:
        """(..., 2) the places, in Å, of (..., 3) unit vectors of the atlas."""

    @abstractmethod
    def unproject(self, places: Floats) -> Floats:
        """(..., 3) the unit vectors of the atlas at (..., 2) places in Å; NaN off the map."""

    def atom_at(self, x: float, y: float) -> int | None:
        """The row of the atom at a place, in Å; None off the map and on a cap."""
        direction = self.unproject(np.array([[x, y]], float))
        if np.isnan(direction).any():
            return None
        atom = int(self.atlas.mesh.atom[self.atlas.sample(direction).owner[0]])
        return atom if atom >= 0 else None

    def residue_at(self, x: float, y: float) -> str | None:
        """The residue, such as "A:LYS48", at a place in Å; None off the map and on a cap."""
        atom, atoms = self.atom_at(x, y), self._atoms
        return None if atom is None else str(atoms.residue_labels[atoms.residue_index[atom]])

    def place_of(self, residue: str) -> tuple[float, float] | None:
        """A place well inside a residue.

        Parameters
        ----------
        residue : str
            Such as "A:LYS48", "A:48" or "48".

        Returns
        -------
        (x, y) or None
            In Å; None if the residue is buried.
        """
        found = self._residues_named(residue)
        if len(found) > 1:
            example = self._atoms.residue_labels[found[0]]
            raise InputError(
                f"{len(found)} residues are called {residue}; name one, as in {example}"
            )
        places = self.places_of(self._atoms.residue_first_atom[found])
        return (float(places[0, 0]), float(places[0, 1])) if len(places) else None

    def places_of(self, atoms: ArrayLike) -> Floats:
        """A place well inside each residue of some atoms.

        Parameters
        ----------
        atoms : mask or row numbers

        Returns
        -------
        (k, 2) array
            In Å. Buried residues are left out.
        """
        residues = np.unique(self._atoms.residue_index[self._atoms.rows(atoms)])
        vertices = self.atlas.label_vertices[residues]
        return self.project(self.atlas.points[vertices[vertices >= 0]])

    @property
    def _atoms(self) -> Atoms:
        if self.atlas.atoms is None:
            raise InputError("this is the map of a bare mesh, with no residues; map atoms instead")
        return self.atlas.atoms

    def _residues_named(self, name: str) -> list[int]:
        if found := residues_by_name(self._atoms).get(str(name)):
            return found
        example = self._atoms.residue_labels[0]
        raise InputError(f"there is no residue {name}; name one as in {example}")


def check_columns(columns: int) -> None:
    if not (isinstance(columns, int | np.integer) and 2 <= columns <= MOST_COLUMNS):
        raise InputError(f"columns is {columns}; give a whole number from 2 to {MOST_COLUMNS}")
