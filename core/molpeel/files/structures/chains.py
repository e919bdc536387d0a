"""Telling apart chains that a file gives one name, or none."""

from collections import defaultdict

import numpy as np

from molpeel.arrays import Bools, Texts
from molpeel.atoms import Atoms
from molpeel.atoms.residues import POLYMER, WATER


def with_distinct_chains(atoms: Atoms, conformer: Texts, after_ter: Bools) -> Atoms:
    """Chain A's later namesakes become A-2, A-3 and so on, and nameless chains 1, 2, 3.

    A chain ends where a residue's number and first atom come round again. Where no chain has a
    name, it also ends at a TER between polymers.
    """
    starts = np.diff(atoms.residue_index, prepend=-1) != 0
    columns = (atoms.chain, atoms.residue_name, after_ter & (atoms.chain == "").all())
    identity = (atoms.residue_number, atoms.insertion_code, atoms.name, conformer)
    seen: dict[str, set[object]] = defaultdict(set)
    copies: dict[str, int] = defaultdict(lambda: 1)
    of_run, has_polymer = [], False
    for chain, name, ter, *place in zip(
        *(column[starts].tolist() for column in (*columns, *identity)), strict=True
    ):
        again = tuple(place) in seen[chain] and name not in WATER  # Its numbers often overflow.
        if again or (ter and has_polymer and name in POLYMER):
            copies[chain] += 1
            seen[chain].clear()
        seen[chain].add(tuple(place))
        has_polymer |= name in POLYMER
        of_run.append((chain, copies[chain]))
    if max(copies.values(), default=1) == 1:
        return atoms

    def renamed(chain: str, copy: int) -> str:
        if copy == 1 and (chain or copies[chain] == 1):
            return chain
        name = f"{chain}-{copy}" if chain else str(copy)
        return f"-{name}" if name in copies else name

    return atoms.replace(chain=np.take([renamed(*run) for run in of_run], np.cumsum(starts) - 1))
