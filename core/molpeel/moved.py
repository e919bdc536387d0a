"""Keeps the old names of modules importable, because stored pickles name them."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_NEW_NAMES = {
    "molpeel.commands.colouring": "molpeel.commands.common.colouring",
    "molpeel.commands.declaration": "molpeel.commands.common.declaration",
    "molpeel.commands.outcome": "molpeel.commands.common.outcome",
    "molpeel.interfaces.contact_map": "molpeel.plots.contact_map",
    "molpeel.maps.colouring": "molpeel.colours.colouring",
    "molpeel.maps.figure": "molpeel.plots.flat_map",
    "molpeel.maps.palette": "molpeel.colours.palette",
    "molpeel.mesh.grid": "molpeel.fields.grid",
}


class MovedModules:
    """A finder and loader for `sys.meta_path`. An old module holds the new one's names."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _NEW_NAMES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        names = vars(import_module(_NEW_NAMES[module.__name__]))
        vars(module).update({name: names[name] for name in names if not name.startswith("__")})
