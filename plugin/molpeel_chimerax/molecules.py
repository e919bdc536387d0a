"""Dashes as pseudobonds, and extra atoms as a structure of their own."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count
from typing import Any

import numpy as np
from chimerax.atomic import AtomicStructure, Atoms
from chimerax.atomic.colors import element_colors

from molpeel.arrays import Floats
from molpeel.commands.common.outcome import Dashes, ExtraAtoms
from molpeel_host.frame import Frame

from .shapes import rgba

_DASH_RADIUS = 0.1  # Å
_DASHES = 6


class Known:
    """ChimeraX's atoms, by their places in a command's results."""

    def __init__(self) -> None:
        self._parts: list[tuple[Any, Any]] = []

    def add(self, atoms: Any, xyz: Floats) -> None:
        from scipy.spatial import KDTree

        self._parts.append((atoms, KDTree(xyz)))

    def at(self, place: Floats) -> Any | None:
        for atoms, tree in self._parts:
            gap, row = tree.query(place)
            if gap < 1e-3:
                return atoms[int(row)]
        return None


@dataclass(frozen=True)
class Bonds:
    """What it takes to make a group of pseudobonds."""

    name: str
    pairs: list[tuple[Any, Any]]
    colour: Any

    @staticmethod
    def of(group: Any) -> Bonds:
        return Bonds(group.name, [bond.atoms for bond in group.pseudobonds], group.color)

    @staticmethod
    def between(dashes: Dashes, atoms: Any, known: Known) -> Bonds:
        """An end that is none of the command's `atoms` is found by its place.

        A pseudobond needs both its atoms, so one to a neighbour that is not drawn is not either.
        """
        pairs = []
        for rows, places in zip(dashes.atom.tolist(), dashes.ends, strict=True):
            ends = zip(rows, places, strict=True)
            a, b = (atoms[row] if row >= 0 else known.at(place) for row, place in ends)
            if a is not None and b is not None:
                pairs.append((a, b))
        return Bonds(dashes.name, pairs, rgba(np.array([dashes.colour]))[0])

    def group(self, session: Any) -> Any:
        """ChimeraX wants a name that no other group has."""
        names = (self.name if n == 1 else f"{self.name} {n}" for n in count(1))
        name = next(name for name in names if name not in session.pb_manager.group_map)
        group = session.pb_manager.get_group(name)
        group.color, group.radius, group.dashes = self.colour, _DASH_RADIUS, _DASHES
        for a, b in self.pairs:
            if not (a.deleted or b.deleted):
                group.new_pseudobond(a, b)
        return group


def molecules(session: Any, frame: Frame, atoms: Any) -> tuple[list[Any], list[Bonds], Any]:
    """The frame's new structures, its bonds, and the atoms that it wants shown as they are.

    Extra atoms that ChimeraX already has are shown, not copied. `atoms` are the command's.
    """
    if not frame.extra_atoms and not frame.dashes:
        return [], [], Atoms()
    known, structures, shown = Known(), [], []
    known.add(atoms, frame.reading.atoms.xyz)
    for extra in sorted(frame.extra_atoms.values(), key=lambda each: each.style == "sticks"):
        if extra.style == "sticks":
            found = [known.at(place) for place in extra.atoms.xyz]
            shown += [atom for atom in found if atom is not None]
            extra = replace(extra, atoms=extra.atoms[np.array([atom is None for atom in found])])
        if len(extra.atoms):
            structures.append(_structure(session, extra))
            known.add(structures[-1].atoms, extra.atoms.xyz)
    bonds = [Bonds.between(dashes, atoms, known) for dashes in frame.dashes.values()]
    # ChimeraX shows no bond to a hidden atom.
    ends = Atoms([atom for each in bonds for pair in each.pairs for atom in pair])
    return structures, bonds, Atoms(shown) | ends.unique_residues.atoms


def _structure(session: Any, extra: ExtraAtoms) -> Any:
    atoms = extra.atoms
    structure = AtomicStructure(session, name=extra.name, auto_style=False, log_info=False)
    residues = [
        structure.new_residue(
            str(atoms.residue_name[row]) or "UNK",
            str(atoms.chain[row]) or " ",
            int(atoms.residue_number[row]),
            insert=str(atoms.insertion_code[row]) or " ",
        )
        for row in atoms.residue_first_atom
    ]
    for row, residue in enumerate(atoms.residue_index):
        atom = structure.new_atom(str(atoms.name[row]), str(atoms.element[row]) or "C")
        residues[residue].add_atom(atom)
        atom.coord, atom.serial_number = atoms.xyz[row], row + 1
    structure.connect_structure()

    made, colour = structure.atoms, rgba(np.array([extra.colour]))[0]
    is_carbon = made.element_numbers[:, None] == 6
    made.colors = np.where(is_carbon, colour, element_colors(made.element_numbers))
    is_cartoon = extra.style == "cartoon"
    made.draw_modes, made.displays = made.STICK_STYLE, ~made.in_chains if is_cartoon else True
    structure.residues.ribbon_colors, structure.residues.ribbon_displays = colour, is_cartoon
    return structure
