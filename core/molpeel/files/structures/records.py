"""All that a structure file holds, before any choice is made."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.atoms.identify import Clues
from molpeel.files.structures.assemblies import Assemblies


class Records:
    """Every atom of every model. One value fills a whole column, and an element may be empty.

    model: counted from 0. part: what assemblies call the atom's chain.
    boxes, times: one for each model, in place of those of the atoms.
    clues: the columns of `Clues`, such as segment, conformer and mass.
    """

    def __init__(
        self,
        atoms: Atoms,
        *,
        has_radii: bool = False,
        model: ArrayLike = 0,
        part: ArrayLike = "",
        boxes: Sequence[Floats | None] = (),
        times: Sequence[float | None] = (),
        assemblies: Callable[[], Assemblies] = dict,
        **clues: ArrayLike,
    ) -> None:
        self.atoms = atoms
        self.has_radii = has_radii
        self.model = np.broadcast_to(model, (len(atoms),))
        self.model_count = int(self.model.max()) + 1
        self.part = np.broadcast_to(part, (len(atoms),))
        self.boxes, self.times = boxes, times
        self.assemblies = assemblies
        self.clues = Clues.of(len(atoms), **clues)
