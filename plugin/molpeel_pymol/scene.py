"""A task's results as PyMOL's own kinds of object, so that a session needs no plugin."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import count
from typing import Any

import numpy as np

from molpeel import InputError
from molpeel.arrays import Floats, Ints
from molpeel.commands.common.outcome import ColourBar
from molpeel_host.task import Frame, Task
from molpeel_pymol import atoms, names, recipes
from molpeel_pymol.colour_bar import add_colour_bar
from molpeel_pymol.parts import Part, empty_part, parts_of
from molpeel_pymol.recipes import Note, Recipe

_BAR = "bar"
_NOTHING = "nothing"  # holds the recipe while there is nothing to draw


def show(cmd: Any, task: Task) -> None:
    """One object takes the result's name. Several go in a group of that name."""
    frames = task.frames
    atoms.check_unchanged(cmd, frames[0].reading)
    if len(frames) > 1 and any(len(d) > 1 for frame in frames for d in frame.drawings.values()):
        raise InputError("a morph needs the states for itself; choose one with the option state")
    recipe = recipes.recipe_of(cmd, task)
    if recipe is None and (task.plays or task.settings["follow"]):
        raise InputError("to follow the atoms, give every option as text, such as a file's name")
    first, *others = task.readings[0].sizes
    name = task.settings["name"] or f"{'peel' if others else first[:100]}_{task.command.name}"
    drawing = _Drawing(cmd, task, name, recipe, is_kept=bool(recipe and recipe.follows))
    drawing.replace()
    task.drawn_as = name if drawing.parts else ""


def redraw(cmd: Any, task: Task, name: str, recipe: Recipe, old: Mapping[str, Note]) -> None:
    """As `show`, but what the user did to the `old` objects stays: colours, settings, hiding."""
    _Drawing(cmd, task, name, recipe, is_kept=True, old=old).update()


def objects_of(cmd: Any, task: Task, parts: list[str]) -> list[str]:
    """The objects that hold these shapes of a shown task, if they are still there."""
    is_alone = names.exists(cmd, task.drawn_as) and cmd.get_type(task.drawn_as) != "object:group"
    wanted = [task.drawn_as] if is_alone else [names.part_name(task.drawn_as, p) for p in parts]
    return [name for name in wanted if names.exists(cmd, name)]


class _Drawing:
    """The drawing of one result. With `is_kept`, it has an object even if there is no shape."""

    def __init__(
        self,
        cmd: Any,
        task: Task,
        name: str,
        recipe: Recipe | None,
        is_kept: bool,
        old: Mapping[str, Note] | None = None,
    ) -> None:
        self._cmd, self._task, self._name, self._recipe = cmd, task, name, recipe
        self._old = old or {}
        self._bar: list[Any] | None = None
        first = task.frames[0]
        self.parts = {names.plain(part): made for part, made in parts_of(cmd, task).items()}
        if self.parts and (bar := first.outcome.colour_bar):
            self._bar = self._bar_place(bar)
            row, home = self._bar[0], _middle(first)
            self.parts[_BAR] = Part(lambda new: add_colour_bar(cmd, new, bar, row, home), 1)
        if not self.parts and is_kept and first.can_draw:
            self.parts[_NOTHING] = empty_part(cmd)
        selections = (part for frame in task.frames for part in frame.outcome.selections)
        self._selections = {
            names.part_name(name, part) + names.SELECTION_SUFFIX: part for part in selections
        }

    def replace(self) -> None:
        cmd, name = self._cmd, self._name
        objects = {names.part_name(name, part): part for part in self.parts}
        group = names.group_of(cmd, name)
        names.clear(cmd, name, [*objects, *self._selections])
        if len(objects) == 1 and not self._selections and not names.exists(cmd, name):
            objects = {name: objects.popitem()[1]}
        self._old = {}
        self._draw(objects)
        if group and objects:
            cmd.group(group, name, "add")

    def update(self) -> None:
        cmd, name, old = self._cmd, self._name, self._old
        if name in old:
            if len(self.parts) != 1 or self._selections:
                self.replace()
            else:
                self._draw({name: next(iter(self.parts))})
            return
        had = next(iter(old.values())).parts
        objects = {names.part_name(name, part): part for part in self.parts}
        # What the user deleted stays deleted, and an object of theirs keeps its name.
        objects = {
            new: part
            for new, part in objects.items()
            if new in old or (part not in had and not names.exists(cmd, new))
        }
        for gone in old.keys() - objects.keys():
            cmd.delete(gone)
        self._draw(objects)

    def _draw(self, objects: dict[str, str]) -> None:
        cmd = self._cmd
        view = cmd.get_view()
        enabled = set(cmd.get_names("objects", enabled_only=1))
        is_grouped = self._name not in objects
        for new, part in objects.items():
            is_new = self._draw_object(new, part)
            if is_new and is_grouped:
                cmd.group(self._name, new, "add")
            if is_new and new in self._old and new not in enabled:
                cmd.disable(new)
        for new, part in self._selections.items():
            atoms.select(cmd, new, _selected(self._task.frames, part), enable=False)
            cmd.group(self._name, new, "add")
        if not np.array_equal(view, cmd.get_view()):
            cmd.set_view(view)

    def _draw_object(self, name: str, part: str) -> bool:
        """Returns whether the object is new, and not an old one filled again."""
        cmd, made, old = self._cmd, self.parts[part], self._old.get(name)
        bar = self._bar if part == _BAR else None
        is_new = old is None or not 0 < made.states == cmd.count_states(name)
        if old and is_new:
            cmd.delete(name)
        if not (old and bar and old.bar == bar):
            made.make(name)
        for setting, value in made.settings.items():
            cmd.set(setting, value, name)
        if is_new:
            names.mark(cmd, name)
        if is_new and made.opacity is not None:
            opacity = made.opacity * (1 - self._task.settings["transparency"])
            if opacity < 1:
                cmd.set("cgo_transparency", 1 - opacity, name)
        # A colour that the user gave it stays until its own changes.
        if made.colour and (is_new or (old and old.colour != made.colour)):
            cmd.color(made.colour, name)
        suffix = "" if name == self._name else part
        recipes.write(cmd, name, Note(self._recipe, suffix, list(self.parts), made.colour, bar))
        return is_new

    def _bar_place(self, bar: ColourBar) -> list[Any]:
        """The lowest free row of the screen, or that of a bar which shows the same."""
        stops = np.column_stack([bar.values, bar.colours]).round(4).tolist()
        content = [bar.title, stops[0], stops[len(stops) // 2], stops[-1]]
        for note in self._old.values():
            if note.bar and note.bar[1] == content:
                return note.bar
        own = names.part_name(self._name, _BAR).lower()
        others = bars_shown(self._cmd)
        taken = [place for name, place in others.items() if name.lower() != own]
        same = (row for row, shown in taken if shown == content)
        free = (row for row in count() if row not in [place[0] for place in taken])
        return [next(same, next(free)), content]


def bars_shown(cmd: Any) -> dict[str, list[Any]]:
    """The row on the screen and the content of each of our colour bars, by its name."""
    enabled = cmd.get_names("objects", enabled_only=1)
    return {
        name: note.bar for name, note in recipes.notes(cmd).items() if note.bar and name in enabled
    }


def _middle(frame: Frame) -> Floats:
    points = frame.points
    return np.asarray((points if len(points) else frame.reading.atoms.xyz).mean(axis=0))


def _selected(frames: list[Frame], part: str) -> dict[str, Ints]:
    """The atoms that are chosen in any state."""
    chosen: dict[str, Ints] = {}
    for frame in frames:
        if (mask := frame.outcome.selections.get(part)) is not None:
            for model, index in frame.reading.places(mask).items():
                chosen[model] = np.union1d(chosen.get(model, index), index)
    return chosen
