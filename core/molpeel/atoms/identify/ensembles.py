"""The models of an ensemble lie in one place. The copies in an assembly never do."""

import numpy as np

from molpeel.arrays import Ints, Texts
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.close_pairs import close_pairs
from molpeel.atoms.residues import residue_runs

_OVERLAP = 2.0  # Å; heavy atoms of two molecules are never this near
_LEAST_SHARE = 0.08  # of a model's atoms; the clashes of a poor complex are far fewer
_MOST_DIFFERENT = 0.25  # the share by which two models' sizes may differ
_MOST_SAMPLED = 500
_FEWEST_TWICE = 20  # atoms; a smaller exact copy may have been placed on purpose


def unmarked_models(atoms: Atoms, conformer: Texts) -> Ints:
    """(n,) each atom's model, from 0, where the same atoms come again in the same place."""
    one_model = np.zeros(len(atoms), np.intp)
    again = np.flatnonzero(atoms.residue_number == atoms.residue_number[0])
    for column in (atoms.name, atoms.residue_name, atoms.chain, atoms.insertion_code, conformer):
        again = again[column[again] == column[0]]
    if len(again) < 2 or len(starts := _starts(atoms, again)) < 2:
        return one_model
    copy = np.searchsorted(starts, np.arange(len(atoms)), "right") - 1
    size = starts[1]
    if size < _FEWEST_TWICE and np.array_equal(atoms.xyz[:size], atoms.xyz[size : 2 * size]):
        return one_model
    if not len(over := copies_over_the_first(atoms, copy)):
        return one_model
    # Each model may hold several copies, as that of a dimer under one chain name does.
    regular = len(starts) % over[0] == 0 and np.array_equal(
        over, range(over[0], len(starts), over[0])
    )
    model = copy // over[0] if regular else copy
    sizes = np.bincount(model)
    return model if abs(sizes[1] - sizes[0]) <= _MOST_DIFFERENT * sizes[0] else one_model


def copies_over_the_first(atoms: Atoms, copy: Ints) -> Ints:
    """The numbers of the copies that overlap copy 0 as no two molecules could."""
    heavy = np.flatnonzero(np.char.lstrip(atoms.name, "0123456789").astype("U1") != "H")
    sample = np.flatnonzero(copy[heavy] == 0)
    sample = sample[:: len(sample) // _MOST_SAMPLED + 1]
    first, second, _ = close_pairs(atoms.xyz[heavy], _OVERLAP, sample)
    copies, _ = np.unique(np.stack([copy[heavy[second]], first]), axis=1)
    over = np.flatnonzero(np.bincount(copies, minlength=1) > _LEAST_SHARE * len(sample))
    return over[over > 0]


def _starts(atoms: Atoms, again: Ints) -> Ints:
    """Of the rows that repeat the first atom, those that start a copy."""
    runs = residue_runs(atoms)
    if runs[-1] > 0:
        return again[np.diff(runs[again], prepend=-1) > 0]
    # In a single residue, names also repeat where they are mere elements.
    for size in again[1:][len(atoms) % again[1:] == 0].tolist():
        names = atoms.name.reshape(-1, size)
        if len(set(names[0].tolist())) > 1 and size > 3 and (names == names[0]).all():
            return np.arange(0, len(atoms), size)
    return again[:1]
