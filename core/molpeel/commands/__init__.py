"""Each user action, written once for every front end."""

from collections import UserDict
from importlib import import_module

from molpeel.commands.common.declaration import Command

_NAMES = ("surface", "area", "cavities", "pockets", "tunnels", "map", "interface", "patches")


class _Commands(UserDict[str, Command]):
    """The command "area" is `AREA` in the module of that name. It is imported when first used."""

    def __getitem__(self, name: str) -> Command:
        if self.data[name] is None:
            self.data[name] = getattr(import_module(f"{__name__}.{name}"), name.upper())
        return self.data[name]


COMMANDS = _Commands(dict.fromkeys(_NAMES))  # type: ignore[arg-type]
