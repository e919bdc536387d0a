"""Clearing the way for a result that the panel brings into view."""

from __future__ import annotations

from typing import Any

from molpeel_host.covering import hides, is_inside
from molpeel_host.task import Task
from molpeel_pymol import names, recipes

_SEE_THROUGH = 0.7


def uncover(cmd: Any, task: Task) -> list[str]:
    """Hide what is in its way, or make that transparent. Returns the commands that do the same."""
    if not task.drawn_as or not names.exists(cmd, task.drawn_as):
        return []
    cmd.enable(task.drawn_as, parents=1)
    return [*_our_results(cmd, task), *_pymols_surfaces(cmd, task)]


def _our_results(cmd: Any, task: Task) -> list[str]:
    models, done = task.readings[0].sizes.keys(), []
    enabled = cmd.get_names("objects", enabled_only=1)
    for name, parts in recipes.results(cmd).items():
        recipe = next(iter(parts.values())).recipe
        if recipe is None or name not in enabled or models.isdisjoint(recipe.models):
            continue
        if hides(task, recipe.command):
            cmd.disable(name)
            done.append(f"disable {name}")
        elif recipe.command == "surface" and is_inside(task):
            for part, note in parts.items():
                if part not in enabled or note.bar or cmd.get_type(part) != "object:cgo":
                    continue
                if not cmd.get_setting_float("cgo_transparency", part):
                    cmd.set("cgo_transparency", _SEE_THROUGH, part)
                    done.append(f"set cgo_transparency, {_SEE_THROUGH}, {part}")
                # The window draws in the order of enabling, and a transparent CGO hides later ones.
                cmd.disable(part)
                cmd.enable(part)
    return done


def _pymols_surfaces(cmd: Any, task: Task) -> list[str]:
    done = []
    for model in task.readings[0].sizes:
        if not cmd.count_atoms(f"?{model} and rep surface"):
            continue
        if task.command.name == "surface" or hides(task, "surface"):
            cmd.hide("surface", measured := f"%{model} and ({task.selection})")
            done.append(f"hide surface, {measured}")
        elif is_inside(task) and not cmd.get_setting_float("transparency", model):
            cmd.set("transparency", _SEE_THROUGH, model)
            done.append(f"set transparency, {_SEE_THROUGH}, {model}")
    return done
