"""Drawing results again from their atoms' present places and colours."""

from __future__ import annotations

from collections.abc import Mapping
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, Any

import numpy as np

from molpeel import InputError
from molpeel.commands import COMMANDS
from molpeel_host.task import Task
from molpeel_pymol import names, recipes, scene
from molpeel_pymol.recipes import Note

if TYPE_CHECKING:
    from molpeel_pymol.host import PyMOL


def chosen_results(cmd: Any, pattern: str) -> dict[str, dict[str, Note]]:
    """Those with this name, or with a part of this name. It may be all, or hold a *."""
    found = recipes.results(cmd)
    if pattern in ("", "all"):
        return found
    chosen = {
        name: notes
        for name, notes in found.items()
        if any(fnmatchcase(each.lower(), pattern.lower()) for each in (name, *notes))
    }
    if chosen:
        return chosen
    if any(pattern.lower() in (n.lower(), n.lower().rpartition(".")[0]) for n in unnoted(cmd)):
        raise InputError(f"{pattern} was drawn by another release; run its command once more")
    remedy = f"choose one of {', '.join(found)}" if found else "none is drawn"
    raise InputError(f"there is no result {pattern!r}; {remedy}")


def unnoted(cmd: Any) -> list[str]:
    """Our objects that do not say how they were made."""
    objects = cmd.get_names("public_nongroup_objects")
    return [name for name in objects if names.is_ours(cmd, name) and not recipes.read(cmd, name)]


def update(host: PyMOL, name: str, notes: Mapping[str, Note]) -> Task:
    """Make one result again, from the notes on its objects."""
    recipe = next(iter(notes.values())).recipe
    if recipe is None:
        raise InputError("it was made from a script's own objects; run its command again")
    if recipe.command not in COMMANDS:
        raise InputError(f"this release has no command {recipe.command!r}")
    task = Task(host, COMMANDS[recipe.command], recipe.atoms(host.cmd), recipe.given)
    task.camera = np.array(recipe.camera)
    task.compute()
    scene.redraw(host.cmd, task, name, recipe, notes)
    return task
