"""How a result was made, kept as JSON on each of its objects so that it can be made again."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from molpeel import InputError
from molpeel.commands.common.declaration import Kind, Option
from molpeel_host.task import Task
from molpeel_pymol import names
from molpeel_pymol.syntax import CURRENT_STATE

# A text setting that only a molecule's mesh reads. A session keeps it, with or without the plugin.
_SETTING = "mesh_clear_selection"
_VERSION = 1
_ONCE_ONLY = ("name", "save", "store", "quantity", "table")  # Redrawing writes nothing else.
_PASSING_WORDS = {"visible", "v.", "enabled", "rep", "color", "center", "origin"}
_RANGES_IN_A_WORD = 50


@dataclass(frozen=True)
class Recipe:
    command: str
    selection: str
    models: list[str]  # the objects that were read; any loaded later stay out
    given: dict[str, Any]
    camera: list[list[float]]  # for which it was laid out

    def atoms(self, cmd: Any) -> str:
        """The selection for making it again."""
        for model in self.models:
            if not names.exists(cmd, model):
                raise InputError(f"{model} is gone; run peel_{self.command} again")
        return f"({self.selection}) and ({' or '.join(f'%{model}' for model in self.models)})"

    @property
    def follows(self) -> bool:
        return bool(self.given.get("follow"))


@dataclass(frozen=True)
class Note:
    """What one object knows of the result that it belongs to."""

    recipe: Recipe | None  # None if an option was a script's own object
    part: str  # the end of its name, after the result's; empty if it is the whole result
    parts: list[str]  # all that the result had when it was drawn
    colour: str  # the one that we gave it, if it has only one
    bar: list[Any] | None = None  # for a colour bar: its row on the screen, and what it shows


def recipe_of(cmd: Any, task: Task) -> Recipe | None:
    options = {option.name: option for option in task.command.options}
    given = {
        name: _lasting(cmd, options[name], value) if name in options else task.settings[name]
        for name, value in task.given.items()
        if name not in _ONCE_ONLY and value is not None
    }
    if task.plays:
        given |= {"state": CURRENT_STATE, "follow": True}
    try:
        json.dumps(given)
    except TypeError:
        return None
    models, camera = list(task.readings[0].sizes), task.camera.tolist()
    return Recipe(task.command.name, _pinned(cmd, task.selection), models, given, camera)


def write(cmd: Any, name: str, note: Note) -> None:
    cmd.set(_SETTING, json.dumps({"version": _VERSION, **asdict(note)}), name)


def read(cmd: Any, name: str) -> Note | None:
    """None for the user's objects, and for those of a release that kept no note or another kind."""
    if not names.is_ours(cmd, name):
        return None
    try:
        found = json.loads(cmd.get(_SETTING, name))
        if found.pop("version") != _VERSION:
            return None
        return Note(**found | {"recipe": found["recipe"] and Recipe(**found["recipe"])})
    except (AttributeError, KeyError, TypeError, ValueError):
        return None


def notes(cmd: Any) -> dict[str, Note]:
    """By the name of each object that has one."""
    found = {name: read(cmd, name) for name in cmd.get_names("public_nongroup_objects")}
    return {name: note for name, note in found.items() if note}


def results(cmd: Any) -> dict[str, dict[str, Note]]:
    """Each result's objects, with their notes."""
    return by_result(notes(cmd))


def by_result(by_object: Mapping[str, Note]) -> dict[str, dict[str, Note]]:
    """A part that was renamed has left its result."""
    found: dict[str, dict[str, Note]] = {}
    for name, note in by_object.items():
        ending = f".{note.part}" if note.part else ""
        if name.endswith(ending):
            found.setdefault(name.removesuffix(ending), {})[name] = note
    return found


def _lasting(cmd: Any, option: Option, value: Any) -> Any:
    """The value in a form that will mean the same later."""
    if option.kind is Kind.SELECTIONS:
        named = value if isinstance(value, Mapping) else dict(zip(value, value, strict=True))
        return {label: _pinned(cmd, selection) for label, selection in named.items()}
    if option.kind in (Kind.SELECTION, Kind.PLACE, Kind.STRUCTURE) and isinstance(value, str):
        return _pinned(cmd, value)
    if option.kind in (Kind.PATH, Kind.GRID) and isinstance(value, str | os.PathLike):
        is_map = value in cmd.get_names_of_type("object:map")
        return value if is_map else str(Path(value).expanduser().absolute())
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def _pinned(cmd: Any, selection: str) -> str:
    """The atoms by number, if the text rests on something as passing as `sele` or `visible`."""
    passing = _PASSING_WORDS | {name.lower() for name in cmd.get_names("selections")}
    if passing.isdisjoint(re.findall(r"[\w.]+", selection.lower())):
        return selection
    # An atom keeps its ID when others are removed, but IDs may repeat.
    by_id = _numbered("id", cmd.identify(selection, mode=1))
    if cmd.count_atoms(by_id) == cmd.count_atoms(selection):
        return by_id
    return _numbered("index", cmd.index(selection))


def _numbered(keyword: str, atoms: list[tuple[str, int]]) -> str:
    by_model: dict[str, list[int]] = {}
    for model, number in atoms:
        by_model.setdefault(model, []).append(number)
    terms = []
    for model, numbers in by_model.items():
        known = np.unique([number for number in numbers if number >= 0])
        runs = np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)
        ranges = [f"{run[0]}-{run[-1]}" for run in runs if len(run)]
        for start in range(0, len(ranges), _RANGES_IN_A_WORD):
            word = "+".join(ranges[start : start + _RANGES_IN_A_WORD])
            terms.append(f"(%{model} and {keyword} {word})")
    return " or ".join(terms) or "none"
