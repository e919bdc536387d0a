"""What about some atoms makes their numbers misleading. Every summary warns of it."""

import re
from collections.abc import Iterator

import numpy as np

from molpeel.arrays import Ints, Texts
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.close_pairs import close_pairs, distances
from molpeel.atoms.distinct import each_distinct
from molpeel.atoms.residues import (
    AMINO_ACIDS,
    NUCLEOTIDES,
    STANDARD_NAME,
    first_rows,
    is_water,
    residue_runs,
)
from molpeel.errors import counted, listed

_ON_TOP = 0.6  # Å
_COORDINATED = 3.0  # Å from an ion to an atom that holds it
_SPLIT = 20.0  # Å between atoms of one residue
_FEWEST_RESIDUES = 3  # in a chain, for its lack of side chains to mean something
_FEWEST_GLYCINES = 12  # in a chain of nothing else, as programs that design backbones write
_FEWEST_ALANINES = 40  # likewise, as a chain is traced before its sequence is known
_FEWEST_IN_A_LARGE_RESIDUE = 8  # heavy atoms, as over half of a protein's have, and no beads' do
_LONGEST_BOND = 2.1  # Å
_BEAD_RADIUS = 2.1  # Å; a protein's atoms are smaller, even with their hydrogens in them
_NOT_IONS = ("", "H", "C", "N", "O", "P", "S", "He", "Ne", "Ar", "Kr", "Xe")
_MAIN_CHAIN = ("N", "CA", "C", "O", "CB", "OXT", "OT1", "OT2", "OC1", "OC2", "O1", "O2", "P")
_SIDE_ATOM = re.compile(r"[CNOS][GDEZH]\d?|[CNO]\d['*]?|OP\d|O\dP")  # and those of nucleotides


def cautions(atoms: Atoms) -> list[str]:
    """Each as a clause."""
    found = list(_overlaps(atoms))
    if len(atoms) and (runs := residue_runs(atoms))[-1] > 0:
        first = first_rows(runs)
        names = each_distinct(lambda name: STANDARD_NAME.get(name, name), atoms.residue_name[first])
        polymer = each_distinct((AMINO_ACIDS | NUCLEOTIDES | {"UNK"}).__contains__, names)
        found += _missing_side_chains(atoms, runs, first[polymer], names[polymer])
        found += _beads(atoms, runs, first[polymer])
        found += _free_ions(atoms, first[(np.bincount(runs) == 1) & ~polymer])
        found += _split_residues(atoms, runs, first[polymer])
    return found


def _overlaps(atoms: Atoms) -> Iterator[str]:
    rows = np.flatnonzero(atoms.radii > 0)
    first, second, _ = close_pairs(atoms.xyz[rows], _ON_TOP)
    if len(first):
        piled = rows[np.union1d(first, second)]
        label = atoms.residue_labels[atoms.residue_index[piled[0]]]
        place = f", first in {label}" if atoms.residue_name[piled[0]] else ""
        yield f"{len(piled):,} atoms overlap, lying on top of each other{place}"


def _missing_side_chains(atoms: Atoms, runs: Ints, first: Ints, names: Texts) -> Iterator[str]:
    """`first` and `names` are those of the polymers' residues."""
    heavy = np.bincount(runs, atoms.element != "H")[runs[first]]
    # A larger residue has more than a main chain, which spares looking at its atoms' names.
    small = np.zeros(runs[-1] + 1, bool)
    small[runs[first]] = heavy <= 6
    rows = np.flatnonzero(small[runs] & (atoms.element != "H"))
    side = np.bincount(runs[rows], ~np.isin(atoms.name[rows], _MAIN_CHAIN), len(small))
    bare = (small & (side == 0))[runs[first]] & (heavy > 0)
    glycine = names == "GLY"
    telling = (~glycine & (names != "ALA") & (heavy > 0)) | (heavy == 1)
    chains, index = np.unique(atoms.chain[first], return_inverse=True)
    total, told, lacking, single, glycines, stumps = (
        np.bincount(index, mask, len(chains))
        for mask in (heavy > 0, telling, bare & telling, bare & (heavy == 1), glycine, bare)
    )
    mostly = (total >= _FEWEST_RESIDUES) & (2 * lacking > told)
    trace = mostly & (2 * single > total)
    unsequenced = (glycines == total) & (total >= _FEWEST_GLYCINES)
    unsequenced |= (stumps == total) & (total >= _FEWEST_ALANINES)
    backbone = (mostly | unsequenced) & ~trace
    for chosen, what in ((trace, "Cα or P atoms"), (backbone, "backbone atoms")):
        if chosen.any():
            where = "" if chosen.all() else f" in chain {', '.join(chains[chosen][:6])}"
            yield f"there are only {what}{where}, with no side chains, so this is no real surface"


def _beads(atoms: Atoms, runs: Ints, first: Ints) -> Iterator[str]:
    """Chains whose residues mostly hold a few spheres, one of which is bonded to no other."""
    is_heavy = (atoms.element != "H") & (atoms.radii > 0)
    heavy = np.bincount(runs, is_heavy)[runs[first]]
    chains, index = np.unique(atoms.chain[first], return_inverse=True)
    total = np.bincount(index)
    is_sparse = 4 * np.bincount(index, heavy >= _FEWEST_IN_A_LARGE_RESIDUE) < total
    is_sparse &= total >= _FEWEST_RESIDUES
    if not is_sparse.any():
        return
    rows = np.flatnonzero(np.isin(runs, runs[first[is_sparse[index]]]) & is_heavy)
    # Real atoms lose their bonds too, when a selection takes only some of a residue.
    lone = ~each_distinct(_is_atom_name, atoms.name[rows])
    lone &= np.bincount(runs[rows])[runs[rows]] > 1
    lone[np.concatenate(close_pairs(atoms.xyz[rows], _LONGEST_BOND)[:2])] = False
    beaded = 2 * np.bincount(index, np.isin(runs[first], runs[rows[lone]])) > total
    if beaded.any() and atoms.radii[rows[lone]].max() < _BEAD_RADIUS:
        where = "" if beaded.all() else f" in chain {', '.join(chains[beaded][:6])}"
        yield (
            f"the atoms{where} look like coarse-grained beads "
            f"({listed(np.unique(atoms.name[rows[lone]]).tolist(), ', ')}) but have atoms' radii, "
            "so give them their own"
        )


def _is_atom_name(name: str) -> bool:
    return name in _MAIN_CHAIN or bool(_SIDE_ATOM.fullmatch(name))


def _free_ions(atoms: Atoms, lone: Ints) -> Iterator[str]:
    ions = lone[~np.isin(atoms.element[lone], _NOT_IONS) & (atoms.radii[lone] > 0)]
    if 0 < len(ions) < len(atoms):
        ion, near, _ = close_pairs(atoms.xyz, _COORDINATED, ions)
        holds = ~is_water(atoms)[near] & (atoms.element[near] != "H") & ~np.isin(near, ions)
        if len(free := np.setdiff1d(ions, ion[holds])):
            names = ", ".join(np.unique(atoms.residue_name[free])[:6])
            yield f"the numbers include {counted(len(free), 'free ion')} ({names})"


def _split_residues(atoms: Atoms, runs: Ints, first: Ints) -> Iterator[str]:
    last = np.searchsorted(runs, runs[first], "right") - 1
    if (split := distances(atoms.xyz, first, last) > _SPLIT).any():
        yield (
            f"the atoms of {counted(int(split.sum()), 'residue')} lie far apart, "
            "as when a molecule is split across a periodic box"
        )
