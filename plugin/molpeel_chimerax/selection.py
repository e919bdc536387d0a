"""The selection, and whether it is the user's own or one that molpeel made."""

from __future__ import annotations

from functools import cache
from typing import Any

from chimerax.atomic import Atoms, MolecularSurface, Structure, selected_atoms, selected_bonds

from .undo import Change

MOST_SHOWN = 60  # residues; sticks for a whole chain would show nothing


class Selection:
    def __init__(self, session: Any) -> None:
        self._session = session
        self.made = Atoms()  # what molpeel last selected
        self.links: set[str] = set()  # the select commands behind its links in the Log
        self._shown = Atoms()  # what it last turned on, to show a row's residues
        session.triggers.add_handler("command finished", self._hear)

    @property
    def is_ours(self) -> bool:
        chosen = selected_atoms(self._session)
        return bool(0 < len(chosen) == len(self.made) == len(chosen & self.made))

    def make(self, change: Change, atoms: Any) -> None:
        change.set(self._read, self._write, (atoms, atoms.intra_bonds, [], atoms))

    def show(self, change: Change, atoms: Any) -> None:
        """Select the atoms and show their residues, in place of those shown last."""
        self.make(change, atoms)
        residues = atoms.unique_residues
        wanted = residues.atoms if len(residues) <= MOST_SHOWN else Atoms()
        keep_displays(change, self._shown | wanted)
        change.keep_attribute(self, "_shown")
        self._shown.displays = False
        self._shown = wanted.filter(~wanted.displays)
        self._shown.displays = True

    def _read(self) -> tuple[Any, ...]:
        session, by_atoms = self._session, (Structure, MolecularSurface)
        models = [
            each for each in session.models if each.selected and not isinstance(each, by_atoms)
        ]
        return selected_atoms(session), selected_bonds(session), models, self.made

    def _write(self, state: tuple[Any, ...]) -> None:
        atoms, bonds, models, self.made = state
        self._session.selection.clear()
        atoms.selected = bonds.selected = True
        for model in models:
            if not model.was_deleted:
                model.selected = True

    def _hear(self, _: str, command: str) -> None:
        """The user may choose the very atoms that molpeel chose."""
        if command.strip() in self.links:
            self.made = selected_atoms(self._session)
        elif command.split()[:1] == ["select"] and self.is_ours:
            self.made = Atoms()


@cache
def selection_of(session: Any) -> Selection:
    return Selection(session)


def keep_displays(change: Change, atoms: Any) -> None:
    def write(shown: Any) -> None:
        atoms.displays = False
        shown.displays = True

    change.keep(lambda: atoms.filter(atoms.displays), write)
