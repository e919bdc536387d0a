"""What the user asked for, in a form that can be sent to another process."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from molpeel.arrays import Bools
from molpeel.atoms import Atoms
from molpeel.atoms.selection import selection_and_notes
from molpeel.cli.poses import RECEPTOR_ONLY, read_receptor, settle_receptor, with_receptor
from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Kind, Option, point_of
from molpeel.commands.common.outcome import Outcome
from molpeel.errors import InputError
from molpeel.files.structures.reading import read
from molpeel.files.text import as_path

_READ_OPTIONS = ("chains", "hydrogens", "water", "ligands", "assembly", "radii", "whole")
_NOT_FOR_OTHER_FILES = ("chains", "assembly")
_FILE_KINDS = (Kind.PATH, Kind.STRUCTURE, Kind.GRID)
_RADII_SETS = ("bondi", "protor", "file")


@dataclass(frozen=True)
class Request:
    command: str
    given: dict[str, Any]  # the command's options, as typed
    reading: dict[str, Any]  # the options of `read`, without the model
    model: int | None  # None for all
    selection: str | None
    table: str | None
    # Later fields have defaults, and a journal names them only where they differ from those.
    receptor: str | None = None  # a file whose atoms join each structure

    @staticmethod
    def of(arguments: Namespace) -> Request:
        if arguments.command.name == "interface" and not arguments.over_frames:
            settle_receptor(arguments)
        model = "1" if arguments.model is None else arguments.model
        if model != "all" and not model.isdecimal():
            raise InputError(f"model is {model!r}; give a number from 1, or all")
        for option in arguments.command.options:
            option.convert(arguments.given[option.name] if option.kind is not Kind.GRID else None)
        chosen = vars(arguments)
        return Request(
            arguments.command.name,
            {name: value for name, value in arguments.given.items() if value is not None},
            {name: chosen[name] for name in _READ_OPTIONS if chosen[name] is not None},
            None if model == "all" else int(model),
            arguments.select,
            arguments.table,
            arguments.receptor,
        )

    @property
    def file_options(self) -> dict[str, Any]:
        """The options of `read` for the structures themselves."""
        skipped = RECEPTOR_ONLY if self.receptor else ()
        return {name: value for name, value in self.reading.items() if name not in skipped}

    def other_files(self) -> dict[str, str]:
        """The files, other than the structures, that the results depend on, by option."""
        options = COMMANDS[self.command].options
        files = {o.name: self.given.get(o.name) for o in options if o.kind in _FILE_KINDS}
        if self.reading.get("radii", "").lower() not in _RADII_SETS:
            files["radii"] = self.reading.get("radii")
        files["receptor"] = self.receptor
        return {name: path for name, path in files.items() if path}

    def with_absolute_paths(self) -> Request:
        """For a cluster's workers, which are in another folder."""
        paths = {name: str(as_path(path).absolute()) for name, path in self.other_files().items()}
        return replace(
            self,
            given={name: paths.get(name, value) for name, value in self.given.items()},
            reading={name: paths.get(name, value) for name, value in self.reading.items()},
            receptor=paths.get("receptor"),
        )

    def read(self, path: str) -> Atoms:
        assert self.model is not None
        return read(path, model=self.model, **self.file_options)

    def selected(self, atoms: Atoms) -> Atoms:
        """The atoms that the command gets: those of the file and of any receptor, as selected."""
        if self.receptor:
            atoms = with_receptor(read_receptor(self.receptor, self.reading), atoms)
        if self.selection is None:
            return atoms
        chosen, notes = selection_and_notes(atoms, self.selection)
        kept = atoms[chosen].replace(notes=(*atoms.notes, *notes))
        if len(kept) == len(atoms):
            return kept
        return kept.replace(left_out=(*atoms.left_out, f"{len(atoms) - len(kept):,} unselected"))

    def selection_in(self, atoms: Atoms) -> Bools:
        if self.selection is None:
            return np.ones(len(atoms), bool)
        return selection_and_notes(atoms, self.selection)[0]

    def run(self, atoms: Atoms) -> Outcome:
        atoms, values = self.resolved(atoms)
        return COMMANDS[self.command](atoms, **values)

    def resolved(self, atoms: Atoms) -> tuple[Atoms, dict[str, Any]]:
        """The command's options, with selections made among the atoms, which get their notes."""
        notes = list(atoms.notes)

        def select(expression: str) -> Bools:
            chosen, own = selection_and_notes(atoms, expression)
            notes.extend(own)
            return chosen

        options = [option for option in COMMANDS[self.command].options if option.name in self.given]
        values = {option.name: self._value(option, select) for option in options}
        if self.receptor and "units" not in values:
            own = np.isin(atoms.chain, read_receptor(self.receptor, self.reading).chain)
            values["units"] = {"receptor": own, "ligand": ~own}
        return atoms.replace(notes=notes), values

    def _value(self, option: Option, select: Callable[[str], Bools]) -> Any:
        typed = self.given[option.name]
        match option.kind:
            case Kind.SELECTION:
                return select(typed)
            case Kind.PLACE if point_of(typed) is None:
                return select(typed)
            case Kind.SELECTIONS:
                return _labelled_selections(typed, select)
            case Kind.STRUCTURE:
                alike = {k: v for k, v in self.reading.items() if k not in _NOT_FOR_OTHER_FILES}
                return read(typed, **alike)
        return typed


def _labelled_selections(typed: list[str], select: Callable[[str], Bools]) -> dict[str, Bools]:
    """From "H+L A", "H,L,A" or "antibody=H+L antigen=A"."""
    selections: dict[str, Bools] = {}
    for item in typed[0].split(",") if len(typed) == 1 else typed:
        label, _, expression = (part.strip() for part in item.rpartition("="))
        if (label := label or expression) in selections:
            raise InputError(f"{label!r} is given twice; give each selection once")
        selections[label] = select(expression)
    return selections
