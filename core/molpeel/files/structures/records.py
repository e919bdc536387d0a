"""All that a structure file holds, before any choice is made."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Floats
from molpeel.atoms import Atoms


@dataclass(frozen=True)
class Copy:
    """One operation of an assembly: move these parts to `rotation @ x + shift`."""

    parts: tuple[str, ...]
    rotation: Floats
    shift: Floats


Assemblies = dict[str, list[Copy]]


class Records:
    """Every atom of every model. One value fills a whole column.

    model: counted from 0. conformer: "" for an atom that has one position.
    part: what assemblies call the atom's chain. hetero: marked HETATM.
    after_ter: the first atom after a TER.
    """

    def __init__(
        self,
        atoms: Atoms,
        *,
        has_radii: bool = False,
        model: ArrayLike = 0,
        conformer: ArrayLike = "",
        occupancy: ArrayLike = 1.0,
        hetero: ArrayLike = False,
        part: ArrayLike = "",
        after_ter: ArrayLike = False,
        assemblies: Callable[[], Assemblies] = dict,
    ) -> None:
        self.atoms = atoms
        self.has_radii = has_radii
        self.model, self.conformer, self.occupancy, self.hetero, self.part, self.after_ter = (
            np.broadcast_to(column, (len(atoms),))
            for column in (model, conformer, occupancy, hetero, part, after_ter)
        )
        self.assemblies = assemblies

    @property
    def model_count(self) -> int:
        return int(self.model.max()) + 1


def assemblies_of(found: Iterable[Any]) -> Assemblies:
    """Ours, from those of a gemmi structure."""
    return {
        assembly.name: [
            Copy(
                (*generator.chains, *generator.subchains),
                np.array(operator.transform.mat.tolist()),
                np.array(operator.transform.vec.tolist()),
            )
            for generator in assembly.generators
            for operator in generator.operators
        ]
        for assembly in found
    }
