"""What the atoms of one object are, by the rules that files are read with."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from molpeel import Atoms, InputError
from molpeel.arrays import Bools, Floats, Ints, Texts
from molpeel.atoms.distinct import each_distinct, earlier_repeats, row_numbers
from molpeel.atoms.identify import Clues, identify, with_distinct_chains
from molpeel.atoms.identify.beads import bead_refusal
from molpeel.atoms.identify.ensembles import unmarked_models
from molpeel.atoms.properties import with_united_charges
from molpeel.atoms.radii import with_bondi_radii
from molpeel.errors import counted
from molpeel_host.columns import Columns

# Gives the atoms' places with each molecule whole, so that the rules can trust distances.
Joiner = Callable[[Atoms], Floats]


@dataclass(frozen=True)
class Identified:
    """The atoms to measure, in the host's order."""

    atoms: Atoms
    columns: Columns
    dropped: dict[str, int]  # how many of each kind


def identified(part: Columns, water: bool, joined: Joiner | None = None) -> Identified:
    """One model of the object, without virtual sites, and without water unless it is asked for."""
    rows = _file_order(part)
    model = unmarked_models(_atoms(part[rows]), part.conformer[rows])
    rows = rows[model == 0]
    part = part[rows]
    known = {"segment": part.segment, "conformer": part.conformer, "hetero": part.hetero}
    clues = Clues.of(len(rows), after_ter=part.after_ter, **known)
    atoms = _atoms(part)
    found = identify(atoms.replace(xyz=joined(atoms)) if joined else atoms, clues)
    atoms = _with_chains(found.atoms, clues, found.water).replace(xyz=atoms.xyz)

    dropped = {"other model": int(model.max())}
    kept = np.ones(len(atoms), bool)

    def drop(unwanted: Bools, what: str) -> None:
        dropped[what] = int((unwanted & kept).sum())
        kept[unwanted] = False

    if not (membrane := atoms.residue_name == "DUM").all():
        drop(membrane, "dummy atom")
    if not water:
        drop(found.water, "water atom")
    if not found.site.all():
        atoms = with_united_charges(atoms, found.site & kept)
        drop(found.site, "virtual site")
    if (bead := found.bead & kept).any() and not part.radius_is_set[bead].any():
        raise InputError(bead_refusal(atoms, bead, "set their radii first, such as to 2.35 Å"))
    atoms = _with_corrected_radii(atoms, part, kept)

    order = np.flatnonzero(kept)[np.argsort(rows[kept])]
    return Identified(atoms[order], part[order], dropped)


def prefixed(prefix: Texts, names: Texts) -> Texts:
    return np.char.strip(np.char.add(np.char.add(prefix, "/"), names), "/")


def _atoms(part: Columns) -> Atoms:
    return Atoms(
        part.xyz,
        part.radii,
        element=_elements(part),
        name=part.name,
        residue_name=part.residue_name,
        residue_number=part.residue_number,
        insertion_code=part.insertion_code,
        chain=part.chain,
        b_factor=part.b_factor,
        charge=part.charge,
    )


def _elements(part: Columns) -> Texts:
    return each_distinct(str.capitalize, part.element)


def _file_order(part: Columns) -> Ints:
    """PyMOL sorts atoms by their labels, which shuffles together residues that share a number."""
    if (np.diff(part.rank) >= 0).all():
        return np.arange(len(part.rank))
    place = (part.segment, part.chain, part.residue_number, part.insertion_code)
    repeats = earlier_repeats(row_numbers(*place, part.conformer, part.name))
    # Otherwise the sorted order is better, as it has added hydrogens in their residues.
    return np.argsort(part.rank, kind="stable") if repeats.any() else np.arange(len(repeats))


def _with_chains(atoms: Atoms, clues: Clues, water: Bools) -> Atoms:
    """Where it is their segments that part the chains, those name them, as a selection would."""
    parted = with_distinct_chains(atoms, clues, water)
    if (parted.chain == atoms.chain).all() or (clues.segment == clues.segment[0]).all():
        return parted
    by_segment = prefixed(clues.segment, atoms.chain)
    namings = ([parted.chain], [by_segment], [parted.chain, by_segment])
    counts = {row_numbers(*(names[~water] for names in each)).max(initial=0) for each in namings}
    if len(counts) > 1:
        return parted
    return with_distinct_chains(atoms.replace(chain=by_segment), clues, water)


def _with_corrected_radii(atoms: Atoms, part: Columns, kept: Bools) -> Atoms:
    """A host that took sodium for sulfur also gave it sulfur's radius."""
    wrong = kept & ~part.radius_is_set & (atoms.element != _elements(part))
    wrong &= (atoms.element != "") & (part.element != "D")
    if not wrong.any():
        return atoms
    note = f"Bondi's radius was given to {counted(int(wrong.sum()), 'atom')} of a corrected element"
    radii = np.where(wrong, with_bondi_radii(atoms).radii, atoms.radii)
    return atoms.replace(radii=radii, notes=(*atoms.notes, note))
