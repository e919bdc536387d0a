"""Telling apart chains that a source gives one name, or none."""

from collections.abc import Collection
from dataclasses import replace
from itertools import count, pairwise
from string import ascii_uppercase

import numpy as np

from molpeel.arrays import Bools, Ints, Texts
from molpeel.atoms.atoms import Atoms, residue_label
from molpeel.atoms.close_pairs import close_pairs
from molpeel.atoms.distinct import earlier_repeats, row_numbers
from molpeel.atoms.identify.backbone import Backbone, atom_roles, backbone_of, split_twins
from molpeel.atoms.identify.clues import Clues
from molpeel.atoms.residues import POLYMER, first_rows, residue_runs
from molpeel.errors import counted

_LONGEST_GAP = 50  # residues that a named chain may lack at a TER, and still be one chain
_WIDEST_LOOP = 5  # residues' lengths; a narrower break is taken for a missing loop without a word
_FEWEST_REPEATS = 3  # residue numbers that must come again, in a long stretch, to make a new chain
_SAME_START, _FEWEST_KINDS = 12, 4  # residues that start two copies, and their distinct names
_CONTACT = 5.0  # Å
_NO_CHAIN = -1
_MOST_NAMED = 6  # in a note


def with_distinct_chains(atoms: Atoms, clues: Clues, water: Bools) -> Atoms:
    """Chain A's later namesakes become A-2, A-3 and so on, and nameless chains 1, 2, 3.

    Bonded residues are always one chain. Where there is no bond, a chain ends with its segment,
    where its numbers or its sequence start again, or at a TER or a terminal group, unless it has a
    name and the missing numbers could span the gap. Segments name the chains that have no names.
    """
    runs = residue_runs(atoms)
    segment = _usable_segments(clues.segment, runs)
    if segment is None:
        clues = replace(clues, segment=np.full(len(atoms), ""))
    else:
        if (atoms.chain == "").all():
            atoms = atoms.replace(chain=segment)
        runs = np.cumsum(np.diff(runs, prepend=0) | _changes(segment) > 0, dtype=np.intp)
    roles = atom_roles(atoms)
    runs = split_twins(atoms, runs, roles, clues)
    first = first_rows(runs)
    label = row_numbers(atoms.chain[first])
    backbone = backbone_of(atoms, runs, roles, label, clues)
    ends, gaps, doubts = _ends(atoms, backbone, clues, segment)

    copy = np.zeros(len(first), np.intp)  # of each run: which of its name's chains it is in
    others = np.ones(len(first), bool)
    others[backbone.run] = False
    if ends.any():
        so_far = np.cumsum(ends)
        copy[backbone.run] = so_far - np.maximum.accumulate(np.where(backbone.follows, 0, so_far))
        for split in np.unique(label[backbone.run[ends]]):
            _place_others(atoms, runs, copy, label == split, others, segment)
    _part_repeated_ligands(atoms, runs, copy, label, np.flatnonzero(others & ~water[first]), clues)
    if gaps.any():
        atoms = _noted(atoms, f"{counted(int(gaps.sum()), 'TER')} taken as a gap within a chain")
    if copy.any():
        atoms = _renamed(atoms, runs, copy)
    if doubts.any():
        atoms = _with_doubts_noted(atoms, backbone.centre[doubts])
    return _with_insertion_codes(atoms, runs, backbone, clues)


def copy_name(chain: str, taken: Collection[str]) -> str:
    """The first of A-2, A-3 and so on that no other chain has."""
    names = (f"{chain}-{number}" if chain else str(number) for number in count(2))
    return next(name for name in names if name not in taken)


def _changes(column: Texts) -> Bools:
    return np.append(False, column[1:] != column[:-1])


def _usable_segments(segment: Texts, runs: Ints) -> Texts | None:
    """None if there is only one, or if its columns hold something else, such as charges."""
    changes = _changes(segment)
    if not changes.any():
        return None
    inside = changes & (np.diff(runs, prepend=0) == 0)
    numbers = np.char.count(segment[changes], ".").any()
    return None if numbers or inside.sum() > max(changes.sum() / 2, 1) else segment


def _ends(
    atoms: Atoms, backbone: Backbone, clues: Clues, segment: Texts | None
) -> tuple[Bools, Bools, Bools]:
    """Which residues start a new chain under the same name, and which follow a TER in a gap.

    Last, which follow a wide break that neither an end nor missing numbers explain.
    """
    centre, before = backbone.centre, np.roll(backbone.centre, 1)
    broken = backbone.follows & ~backbone.bonded
    if not broken.any():
        return broken, broken, broken
    ters = np.cumsum(clues.after_ter)
    after_ter = broken & (ters[centre] != ters[before])
    jump = atoms.residue_number[centre] - atoms.residue_number[before]
    spanned = (jump > 1) & (backbone.steps_away < jump)
    is_gap = spanned & (jump <= _LONGEST_GAP) & (atoms.chain[centre] != "")
    terminal = broken & (backbone.is_first | np.roll(backbone.is_last, 1))
    ends = (after_ter | terminal) & ~is_gap
    ends |= broken & (jump < 0) & (atoms.chain[centre] == "")
    if segment is not None:
        ends |= broken & (segment[centre] != segment[before])
    if (back := broken & (jump <= 0) & ~ends).any():
        places = row_numbers(
            atoms.residue_number[centre], atoms.insertion_code[centre], clues.conformer[centre]
        ).tolist()
        seen: set[int] = set()
        starts = np.flatnonzero(back | ends | ~backbone.follows).tolist()
        for start, stop in pairwise([*starts, len(places)]):
            stretch = set(places[start:stop])
            if back[start]:
                ends[start] = len(stretch & seen) >= min(_FEWEST_REPEATS, len(stretch) / 2)
            if ends[start] or not back[start]:
                seen.clear()
            seen |= stretch
    # A named chain that repeats its sequence after a mere gap is a fusion with an unseen linker.
    suspect = after_ter | (broken & (~spanned | (atoms.chain[centre] == "")))
    ends |= _repeats_its_start(atoms.residue_name[centre], ends | ~backbone.follows, suspect)
    apart = backbone.steps_away > np.maximum(jump, _WIDEST_LOOP)
    return ends, after_ter & ~ends, broken & apart & ~ends


def _repeats_its_start(names: Texts, starts: Bools, asked: Bools) -> Bools:
    """Of the asked residues, those from which the sequence runs as from their chain's start."""
    repeats = np.zeros(len(names), bool)
    start_of = np.maximum.accumulate(np.where(starts, np.arange(len(names)), 0))
    for place in np.flatnonzero(asked & ~starts).tolist():
        own, first = (names[k : k + _SAME_START].tolist() for k in (place, start_of[place]))
        repeats[place] = own == first and len(set(own)) >= _FEWEST_KINDS
    return repeats


def _with_doubts_noted(atoms: Atoms, rows: Ints) -> Atoms:
    columns = (atoms.chain, atoms.residue_name, atoms.residue_number, atoms.insertion_code)
    label = residue_label(*(column[rows[0]].item() for column in columns))
    breaks = counted(len(rows), "wide break")
    return _noted(atoms, f"{breaks} taken as a gap within a chain, first before {label}")


def _place_others(
    atoms: Atoms, runs: Ints, copy: Ints, named: Bools, others: Bools, segment: Texts | None
) -> None:
    """Fill in `copy` for the ligands, water and stray atoms under a name that several chains share.

    They go with their own residue, their segment or the chain before them. Ligands that are all
    listed last go with the chain that they touch, or keep apart where chains have no names.
    """
    first = first_rows(runs)
    columns = (atoms.residue_name, atoms.residue_number, atoms.insertion_code)
    places = row_numbers(*(column[first] for column in columns))
    polymers, rest = np.flatnonzero(named & ~others), np.flatnonzero(named & others)
    copy[rest] = copy[polymers[np.maximum(np.searchsorted(polymers, rest) - 1, 0)]]
    loose = ~np.isin(atoms.residue_name[first[rest]], list(POLYMER))
    for key in (places, *([] if segment is None else [row_numbers(segment[first])])):
        pairs = np.unique(np.column_stack([key[polymers], copy[polymers]]), axis=0)
        owner = np.full(key.max() + 1, _NO_CHAIN)
        owner[pairs[:, 0]] = np.where(np.bincount(pairs[:, 0])[pairs[:, 0]] == 1, pairs[:, 1], -1)
        owned = (owner[key[rest]] != _NO_CHAIN) & (loose | (key is places))
        copy[rest[owned]] = owner[key[rest[owned]]]
        loose &= ~owned
    if not len(last := rest[loose]) or last[0] < polymers[-1]:
        return
    if atoms.chain[first[last[0]]] == "":
        copy[last] = _NO_CHAIN
        return
    ligand, near, distance = close_pairs(atoms.xyz, _CONTACT, np.flatnonzero(np.isin(runs, last)))
    touching = np.flatnonzero((named & ~others)[runs[near]])
    touching = touching[np.argsort(-distance[touching], kind="stable")]  # so the nearest wins
    copy[runs[ligand[touching]]] = copy[runs[near[touching]]]


def _part_repeated_ligands(
    atoms: Atoms, runs: Ints, copy: Ints, label: Ints, ligands: Ints, clues: Clues
) -> None:
    """A ligand that comes again in a chain, with its number, goes to a chain of its own."""
    rows = first_rows(runs)[ligands]
    places = zip(label[ligands].tolist(), atoms.residue_number[rows].tolist(), strict=True)
    if len(set(places)) == len(ligands):
        return
    columns = (atoms.residue_name, atoms.residue_number, atoms.insertion_code, atoms.name)
    same = (label[ligands], copy[ligands], np.bincount(runs)[ligands], clues.conformer[rows])
    repeats = earlier_repeats(row_numbers(*same, *(column[rows] for column in columns)))
    highest = np.zeros(label.max() + 1, np.intp)
    np.maximum.at(highest, label, copy)
    copy[ligands] = np.where(repeats, highest[label[ligands]] + repeats, copy[ligands])


def _renamed(atoms: Atoms, runs: Ints, copy: Ints) -> Atoms:
    chains = atoms.chain[first_rows(runs)].tolist()
    taken = set(chains)
    names: dict[tuple[str, int], str] = {}
    split = {chain for chain, number in zip(chains, copy.tolist(), strict=True) if number > 0}
    for chain, number in sorted(set(zip(chains, copy.tolist(), strict=True))):
        if number > 0 or (number == 0 and chain == "" and chain in split):
            name = "1" if number == 0 and "1" not in taken else copy_name(chain, taken)
            taken.add(names.setdefault((chain, number), name))
    new = list(names.values())
    listed = ", ".join(new[:_MOST_NAMED]) + (", ..." if len(new) > _MOST_NAMED else "")
    atoms = _noted(atoms, f"chains that shared a name, or had none, were told apart as {listed}")
    of_run = [names.get(key, key[0]) for key in zip(chains, copy.tolist(), strict=True)]
    return atoms.replace(chain=np.array(of_run)[runs])


def _with_insertion_codes(atoms: Atoms, runs: Ints, backbone: Backbone, clues: Clues) -> Atoms:
    """Residues of a chain that share a name and a number would otherwise count as one."""
    rows = backbone.centre
    if not (backbone.follows & (np.diff(atoms.residue_number[rows], prepend=0) <= 0)).any():
        return atoms
    columns = (atoms.chain, atoms.residue_name, atoms.residue_number, atoms.insertion_code)
    repeats = earlier_repeats(row_numbers(*(c[rows] for c in (*columns, clues.conformer))))
    if not repeats.any():
        return atoms
    codes = atoms.insertion_code[first_rows(runs)].tolist()
    for run, repeat in zip(backbone.run.tolist(), repeats.tolist(), strict=True):
        if repeat:
            rounds, letter = divmod(repeat - 1, len(ascii_uppercase))
            codes[run] += f"{ascii_uppercase[letter]}{rounds or ''}"
    repeated = counted(int((repeats > 0).sum()), "residue")
    atoms = _noted(atoms, f"insertion codes were given to {repeated} whose number repeats")
    return atoms.replace(insertion_code=np.array(codes)[runs])


def _noted(atoms: Atoms, note: str) -> Atoms:
    return atoms.replace(notes=(*atoms.notes, note))
