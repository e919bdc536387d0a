"""What one command changed in the scene, for ChimeraX's undo and redo."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from chimerax.core.errors import UserError
from chimerax.core.undo import UndoAction


@dataclass
class _Kept:
    read: Callable[[], Any]
    write: Callable[[Any], None]
    value: Any


class Change(UndoAction):
    """Undo and redo both exchange the kept values with those in the scene."""

    def __init__(self, session: Any, name: str, atoms: Any) -> None:
        """It can be undone while all of `atoms` exist."""
        super().__init__(name)
        self.session = session
        self._atoms, self._count = atoms, len(atoms)
        self._kept: list[_Kept] = []

    @property
    def is_empty(self) -> bool:
        return not self._kept

    def keep(self, read: Callable[[], Any], write: Callable[[Any], None]) -> Any:
        """Call this before a thing changes. Returns the value that `read` gave."""
        self._kept.append(kept := _Kept(read, write, read()))
        return kept.value

    def set(self, read: Callable[[], Any], write: Callable[[Any], None], value: Any) -> None:
        self.keep(read, write)
        write(value)

    def keep_attribute(self, owner: Any, name: str) -> None:
        def write(value: Any) -> None:
            if not getattr(owner, "was_deleted", False):
                setattr(owner, name, value)

        self.keep(lambda: getattr(owner, name), write)

    def undo(self) -> None:
        self._exchange(reversed(self._kept))

    def redo(self) -> None:
        self._exchange(self._kept)

    def _exchange(self, everything: Iterable[_Kept]) -> None:
        if len(self._atoms) != self._count:
            raise UserError(f"{self.name} cannot be undone: its atoms were closed or deleted")
        for kept in everything:
            present = kept.read()
            kept.write(kept.value)
            kept.value = present
