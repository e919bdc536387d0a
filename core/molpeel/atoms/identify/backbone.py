"""The residues of polymers, in order, and which of them are bonded."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.close_pairs import distances
from molpeel.atoms.distinct import each_distinct
from molpeel.atoms.identify.clues import Clues
from molpeel.atoms.residues import (
    CHAIN_HEADS,
    CHAIN_TAILS,
    POLYMER,
    STANDARD,
    SUGAR_CARBON,
    first_rows,
)

_NONE, _ALPHA, _SUGAR, _HEAD, _TAIL, _END, _AMMONIUM, _FIVE_PRIME = range(8)
_ROLES = (
    dict.fromkeys(("CA", "BB", "BAS", "GC"), _ALPHA)
    | dict.fromkeys((*SUGAR_CARBON, "BB2"), _SUGAR)
    | dict.fromkeys(CHAIN_HEADS, _HEAD)
    | dict.fromkeys(CHAIN_TAILS, _TAIL)
    | dict.fromkeys(("OXT", "OT2", "OC2", "OCT2", "O2", "H3T", "HO3'"), _END)
    | dict.fromkeys(("H3", "HT3", "3H"), _AMMONIUM)
    | dict.fromkeys(("O5'", "O5*"), _FIVE_PRIME)
)
_FIRST_CAPS = ("ACE", "FOR")
_LAST_CAPS = ("NME", "NMA", "NH2", "NHE", "NAC", "CT3")

_BOND = (0.9, 2.0)  # Å, from one residue's tail to the next one's head
_AMINO_STEP, _NUCLEIC_STEP = 4.3, 8.0  # Å; the farthest that a residue's centre is from the next
_SHORT_GAP = 10  # residues; a lone last residue this near its chain is no free amino acid
_SAME_PLACE = 2.5  # Å between centres


@dataclass(frozen=True)
class Backbone:
    """One value for each polymer residue, chain name by chain name and then in the rows' order."""

    run: Ints
    centre: Ints  # the row of its Cα, its sugar or its bead
    follows: Bools  # it has the chain name of the one before
    bonded: Bools  # to the one before
    steps_away: Floats  # the fewest residues that could span the way from the one before
    is_first: Bools  # it has a cap, an ammonium group, or a 5' oxygen with no phosphate
    is_last: Bools  # it has a terminal group

    def __getitem__(self, rows: Bools) -> Backbone:
        return Backbone(*(getattr(self, field.name)[rows] for field in fields(self)))


def atom_roles(atoms: Atoms) -> Ints:
    """(n,) each atom's part in a backbone, by its name: such as centre, head or tail."""
    return each_distinct(lambda name: _ROLES.get(name, _NONE), atoms.name)


def split_twins(atoms: Atoms, runs: Ints, roles: Ints, clues: Clues) -> Ints:
    """The runs, parted where neighbours have one name and number, as if their codes were lost."""
    centres = np.flatnonzero((roles == _ALPHA) | (roles == _SUGAR))
    twins = np.flatnonzero(runs[centres[1:]] == runs[centres[:-1]])
    before, after = centres[twins], centres[twins + 1]
    apart = distances(atoms.xyz, before, after) > _SAME_PLACE
    apart &= (clues.conformer[before] == clues.conformer[after]) & (roles[before] == roles[after])
    if not apart.any():
        return runs
    first, starts = first_rows(runs), np.diff(runs, prepend=0) > 0
    for earlier, later in zip(before[apart].tolist(), after[apart].tolist(), strict=True):
        if atoms.residue_name[later] in STANDARD:
            between = slice(earlier + 1, later + 1)
            again = (atoms.name[between] == atoms.name[first[runs[later]]]) | (
                roles[between] == _HEAD
            )
            starts[earlier + 1 + np.argmax(again) if again.any() else later] = True
    return np.cumsum(starts, dtype=np.intp)


def backbone_of(atoms: Atoms, runs: Ints, roles: Ints, label: Ints, clues: Clues) -> Backbone:
    """`label` numbers each run's chain name. Free amino acids and nucleotides are left out."""
    first = first_rows(runs)
    names = atoms.residue_name[first]
    polymer = each_distinct(POLYMER.__contains__, names)
    found = np.full((_FIVE_PRIME + 1, len(first)), -1)
    rows = np.flatnonzero(roles)[::-1]
    found[roles[rows], runs[rows]] = rows  # the first in each run
    alpha, sugar, head, tail, end, ammonium, five_prime = (
        found[role] for role in (_ALPHA, _SUGAR, _HEAD, _TAIL, _END, _AMMONIUM, _FIVE_PRIME)
    )
    centre: Ints = np.where(alpha >= 0, alpha, sugar)
    centre[~polymer & (tail < 0)] = -1
    phosphorus_only = polymer & (centre < 0) & (head >= 0) & (atoms.name[head] == "P")
    first_cap, last_cap = np.isin(names, _FIRST_CAPS), np.isin(names, _LAST_CAPS)
    centre = np.select([first_cap, last_cap | phosphorus_only], [tail, head], centre)
    nucleic = (sugar >= 0) | phosphorus_only
    is_first = first_cap | np.where(nucleic, (five_prime >= 0) & (head < 0), ammonium >= 0)
    # O2 ends a protein in some force fields, and is part of a base.
    is_last = last_cap | ((end >= 0) & ~nucleic)
    is_last[runs[(roles == _END) & (atoms.element == "H")]] = True

    run = np.flatnonzero(centre >= 0)
    run = run[np.argsort(label[run], kind="stable")]
    before = np.roll(run, 1)
    follows = (label[run] == label[before]) & (np.arange(len(run)) > 0)
    span = distances(atoms.xyz, centre[run], centre[before])
    steps_away = span / np.where(nucleic[run], _NUCLEIC_STEP, _AMINO_STEP)
    bond = distances(atoms.xyz, head[run], tail[before])
    # Centres alone prove less than a bond does, so they do not join two segments.
    alike = (nucleic[run] == nucleic[before]) & (
        clues.segment[centre[run]] == clues.segment[centre[before]]
    )
    bonded = follows & np.where(
        (head[run] >= 0) & (tail[before] >= 0),
        (bond > _BOND[0]) & (bond < _BOND[1]),
        (steps_away < 1) & (span > _SAME_PLACE) & alike,
    )
    bonded &= ~is_last[before] | (bond < _BOND[1])

    piece = np.cumsum(~bonded)
    single = np.bincount(piece)[piece] == 1
    all_hetero = np.bincount(piece, ~clues.hetero[centre[run]])[piece] == 0
    jump = atoms.residue_number[centre[run]] - atoms.residue_number[centre[before]]
    after_gap = follows & (jump > 1) & (jump <= _SHORT_GAP) & (steps_away < jump)
    free = all_hetero | (single & ((is_last[run] & ~after_gap) | ~polymer[run]))
    backbone = Backbone(run, centre[run], follows, bonded, steps_away, is_first[run], is_last[run])
    return _without(backbone, free, label)


def _without(backbone: Backbone, free: Bools, label: Ints) -> Backbone:
    kept = backbone[~free]
    kept.follows[:] = np.diff(label[kept.run], prepend=-1) == 0
    return kept
