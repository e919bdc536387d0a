"""What the user asked for, in a form that can be sent to another process."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import dataclass
from typing import Any

from molpeel.arrays import Bools
from molpeel.atoms import Atoms
from molpeel.atoms.selection import select
from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Kind, Option, point_of
from molpeel.commands.common.outcome import Outcome
from molpeel.errors import InputError
from molpeel.files.structures.reading import read

_READ_OPTIONS = ("chains", "hydrogens", "water", "ligands", "assembly", "radii")
_NOT_FOR_OTHER_FILES = ("chains", "assembly")


@dataclass(frozen=True)
class Request:
    command: str
    given: dict[str, Any]  # the command's options, as typed
    reading: dict[str, Any]  # the options of `read`, without the model
    model: int | None  # None for all
    selection: str | None
    table: str | None

    @staticmethod
    def of(arguments: Namespace) -> Request:
        if arguments.model != "all" and not arguments.model.isdecimal():
            raise InputError(f"model is {arguments.model!r}; give a number from 1, or all")
        for option in arguments.command.options:
            option.convert(arguments.given[option.name] if option.kind is not Kind.GRID else None)
        chosen = vars(arguments)
        return Request(
            arguments.command.name,
            {name: value for name, value in arguments.given.items() if value is not None},
            {name: chosen[name] for name in _READ_OPTIONS if chosen[name] is not None},
            None if arguments.model == "all" else int(arguments.model),
            arguments.select,
            arguments.table,
        )

    def read(self, path: str) -> Atoms:
        assert self.model is not None
        return read(path, model=self.model, **self.reading)

    def selected(self, atoms: Atoms) -> Atoms:
        if self.selection is None:
            return atoms
        kept = atoms[select(atoms, self.selection)]
        notes = [f"{len(atoms) - len(kept):,} unselected"] * (len(kept) < len(atoms))
        return kept.replace(left_out=(*atoms.left_out, *notes))

    def run(self, atoms: Atoms) -> Outcome:
        command = COMMANDS[self.command]
        options = [option for option in command.options if option.name in self.given]
        return command(atoms, **{option.name: self._value(option, atoms) for option in options})

    def _value(self, option: Option, atoms: Atoms) -> Any:
        typed = self.given[option.name]
        match option.kind:
            case Kind.SELECTION:
                return select(atoms, typed)
            case Kind.PLACE if point_of(typed) is None:
                return select(atoms, typed)
            case Kind.SELECTIONS:
                return _labelled_selections(atoms, typed)
            case Kind.STRUCTURE:
                alike = {k: v for k, v in self.reading.items() if k not in _NOT_FOR_OTHER_FILES}
                return read(typed, **alike)
        return typed


def _labelled_selections(atoms: Atoms, typed: list[str]) -> dict[str, Bools]:
    """From "H+L A", "H,L,A" or "antibody=H+L antigen=A"."""
    selections: dict[str, Bools] = {}
    for item in typed[0].split(",") if len(typed) == 1 else typed:
        label, _, expression = (part.strip() for part in item.rpartition("="))
        if (label := label or expression) in selections:
            raise InputError(f"{label!r} is given twice; give each selection once")
        selections[label] = select(atoms, expression)
    return selections
