"""Keeping the results that were made with follow=1 in step with their atoms and with the movie."""

from __future__ import annotations

import time
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from pymol import CmdException

from molpeel import InputError
from molpeel_pymol import cgo, recipes
from molpeel_pymol.atoms import state_of
from molpeel_pymol.recipes import Note, Recipe
from molpeel_pymol.syntax import CURRENT_STATE
from molpeel_pymol.updating import update

if TYPE_CHECKING:
    from molpeel_pymol.host import PyMOL

_LOOK = "add((color, s.surface_color, vdw, b, partial_charge))"


class Follower:
    def __init__(self, host: PyMOL) -> None:
        self._host, self._cmd = host, host.cmd
        self.recipes: dict[str, Recipe] = {}  # by the result's name
        self._drawn: dict[str, tuple[list[int], int]] = {}  # the states and the look of its atoms
        self._last_error = ""

    def follow(self, results: Mapping[str, Mapping[str, Note]]) -> None:
        """From now on, those of these results that ask for it."""
        found = {name: next(iter(notes.values())).recipe for name, notes in results.items()}
        self.recipes = {name: each for name, each in found.items() if each and each.follows}
        self._drawn = {name: seen for name, seen in self._drawn.items() if name in self.recipes}

    def notice(self, name: str, is_current: bool) -> None:
        self._drawn.pop(name, None)
        if is_current and (recipe := self.recipes.get(name)):
            self._drawn[name] = self._states(recipe), self._look(recipe)

    def catch_up(self, closely: bool) -> float:
        """Redraw what is in another state now or, `closely`, what has changed in any way.

        Returns the seconds spent in looking.
        """
        looking = 0.0
        for name, recipe in list(self.recipes.items()):
            start = time.perf_counter()
            is_stale = self._is_stale(name, recipe, closely)
            looking += time.perf_counter() - start
            if is_stale:
                self._redraw(name)
        return looking

    def _is_stale(self, name: str, recipe: Recipe, closely: bool) -> bool:
        """A hidden result waits until it is shown."""
        objects = self._cmd.get_names()
        is_hidden = name in objects and name not in self._cmd.get_names(enabled_only=1)
        if is_hidden or not set(recipe.models) <= set(objects):
            return False
        states, look = self._drawn.get(name, (None, None))
        if states == self._states(recipe) and not closely:
            return False
        self._drawn[name] = self._states(recipe), self._look(recipe)
        return self._drawn[name][1] != look

    def _redraw(self, name: str) -> None:
        """What cannot be drawn is emptied, since the old shape would belong to other atoms."""
        if (notes := recipes.results(self._cmd).get(name)) is None:
            return
        try:
            update(self._host, name, notes)
            self._last_error = ""
        except InputError as error:
            for part in set(notes) & set(self._cmd.get_names_of_type("object:cgo")):
                if not notes[part].bar:
                    cgo.load(self._cmd, part)
            if str(error) != self._last_error:
                print(f" Warning: {name} cannot follow its atoms: {error}")
            self._last_error = str(error)

    def _states(self, recipe: Recipe) -> list[int]:
        asked = recipe.given.get("state", CURRENT_STATE)
        return [state_of(self._cmd, model, asked) for model in recipe.models]

    def _look(self, recipe: Recipe) -> int:
        """A number that changes with the atoms' places, colours, radii and values."""
        seen: list[Any] = []
        try:
            for model, state in zip(recipe.models, self._states(recipe), strict=True):
                part = f"({recipe.selection}) and %{model}"
                self._cmd.iterate(part, _LOOK, space={"add": seen.append})
                xyz = self._cmd.get_coords(part, state)
                seen.append(None if xyz is None else xyz.tobytes())
        except CmdException:
            return 0
        return hash(tuple(seen))
