"""Biological assemblies: built from operators, or joined from the models of an assembly file."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints, Texts
from molpeel.atoms import Atoms
from molpeel.atoms.distinct import Distinct
from molpeel.errors import InputError

MOST_ASSEMBLY_ATOMS = 50_000_000
UNAPPLIED_SYMMETRY = "the copies that non-crystallographic symmetry would add"


@dataclass(frozen=True)
class Copy:
    """One operation of an assembly: move these parts to `rotation @ x + shift`."""

    parts: tuple[str, ...]
    rotation: Floats
    shift: Floats


Assemblies = dict[str, list[Copy]]


def assemblies_of_gemmi(found: Iterable[Any]) -> Assemblies:
    """Their parts are chains if they came from a PDB file, and subchains if from mmCIF."""
    return {
        assembly.name: [
            Copy(
                tuple(generator.subchains or generator.chains),
                np.array(operator.transform.mat.tolist()),
                np.array(operator.transform.vec.tolist()),
            )
            for generator in assembly.generators
            for operator in generator.operators
        ]
        for assembly in found
    }


class ChainNames:
    """Names for copies of chains. The first keeps its own, and none takes that of another chain."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._last: dict[str, int] = {}

    def next(self, chain: str) -> str:
        """The name of that chain's next copy."""
        while True:
            number = self._last[chain] = self._last.get(chain, 0) + 1
            if number == 1:
                return chain
            if (name := f"{chain}-{number}") not in self._taken:
                self._taken.add(name)
                return name


def assembled(atoms: Atoms, part: Texts, copies: list[Copy], chains: Collection[str]) -> Atoms:
    """The copies of the atoms. `chains` names all those of the file, chosen or not."""
    members = {parts: atoms[np.isin(part, parts)] for parts in {copy.parts for copy in copies}}
    total = sum(len(members[copy.parts]) for copy in copies)
    if not 0 < total <= MOST_ASSEMBLY_ATOMS:
        raise InputError(
            f"would have {total:,} of the chosen atoms; "
            f"choose chains that give from 1 to {MOST_ASSEMBLY_ATOMS:,}"
        )
    names = ChainNames(chains)
    chains_of = {parts: Distinct(member.chain) for parts, member in members.items()}
    # A chain's ligands may be listed apart from it, under the same operator.
    given: dict[tuple[str, bytes, bytes], str] = {}
    moved = []
    for copy in copies:
        member, found = members[copy.parts], chains_of[copy.parts]
        keys = [(chain, copy.rotation.tobytes(), copy.shift.tobytes()) for (chain,) in found.rows]
        given |= {key: names.next(key[0]) for key in keys if key not in given}
        chain = np.array([given[key] for key in keys], str)[found.index]
        moved.append(member.replace(xyz=member.xyz @ copy.rotation.T + copy.shift, chain=chain))
    left_out = [words for words in atoms.left_out if words != UNAPPLIED_SYMMETRY]
    return Atoms.join(moved).replace(box=None, space_group="", left_out=left_out)


def with_models_joined(atoms: Atoms, model: Ints) -> Atoms:
    """The models as one molecule, each with chains of its own."""
    names = ChainNames(np.unique(atoms.chain).tolist())
    chain = Distinct(model, atoms.chain).each(lambda _, chain: names.next(chain))
    note = f"the {model.max() + 1} models of this assembly file are one molecule"
    return atoms.replace(chain=chain, box=None, space_group="", notes=(*atoms.notes, note))
