"""The residues of the units."""

from functools import cached_property

import numpy as np

from molpeel.arrays import Floats, Ints, Texts
from molpeel.interfaces.units import Units


class Residues:
    """The units' residues, unit by unit.

    Two units never share one, even if they have the same chain names, as docked models often do.
    Get them from `Interface.residues`.

    Attributes
    ----------
    of_atom : (n,) array of int
        Each atom's residue; -1 if it is in no unit.
    unit : (r,) array of int
        Each residue's unit.
    """

    def __init__(self, units: Units) -> None:
        self._atoms = units.atoms
        self.of_atom: Ints = np.full(len(units.atoms), -1)
        originals: list[Ints] = []
        count = 0
        for rows in units.rows_of.values():
            original, own = np.unique(units.atoms.residue_index[rows], return_inverse=True)
            self.of_atom[rows] = count + own
            originals.append(original)
            count += len(original)
        self._original = np.concatenate(originals)
        self.unit: Ints = np.arange(len(units)).repeat([len(each) for each in originals])

    def __len__(self) -> int:
        return len(self.unit)

    @property
    def labels(self) -> Texts:
        """(r,) names such as "A:LYS48"."""
        return np.asarray(self._atoms.residue_labels[self._original])

    @property
    def index_in_atoms(self) -> Ints:
        """(r,) each residue's number in `Atoms.residue_index`."""
        return np.asarray(self._original)

    @cached_property
    def atoms(self) -> list[Ints]:
        """The rows of each residue's atoms."""
        ends = np.cumsum(np.bincount(self.of_atom + 1))
        return list(np.split(np.argsort(self.of_atom, kind="stable"), ends)[1:-1])

    def whole(self, rows: Ints) -> Ints:
        """Widen some atoms to their whole residues.

        Parameters
        ----------
        rows : (k,) array of int

        Returns
        -------
        array of int
            The rows of all the atoms in those atoms' residues.
        """
        return np.concatenate([rows[:0], *(self.atoms[k] for k in np.unique(self.of_atom[rows]))])

    def sums(self, values: Floats) -> Floats:
        """Add up one value per atom over each residue.

        Parameters
        ----------
        values : (n,) array of float

        Returns
        -------
        (r,) array of float
        """
        return np.bincount(self.of_atom + 1, values)[1:].astype(np.float64)
