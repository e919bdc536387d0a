"""What `help` prints and what the Tab key offers."""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from typing import Any

from molpeel.commands.common.declaration import Command, Kind, Option
from molpeel_pymol.syntax import OPTIONS, QUIET, units_option

_TYPES = {
    Kind.NUMBER: "float",
    Kind.INTEGER: "int",
    Kind.FLAG: "0/1",
    Kind.TEXT: "str",
    Kind.PATH: "file",
    Kind.SELECTION: "selection",
    Kind.SELECTIONS: "[selection, ...]",
    Kind.PLACE: "[x, y, z] or selection",
    Kind.STRUCTURE: "selection",
    Kind.GRID: "map or file",
}


def help_text(command: Command) -> str:
    usage = [f"peel_{command.name} [ selection [, option=value ... ]]"]
    if units := units_option(command):
        usage.append(f"peel_{command.name} selection, selection ... (these are the {units.name})")
    arguments = [_argument(option) for option in (*command.options, *OPTIONS, QUIET)]
    sections = {
        "DESCRIPTION": command.help.split("\n\n"),
        "USAGE": usage,
        "ARGUMENTS": ["selection = str: The atoms. {default: all}", *arguments],
    }
    return "\n\n".join(
        "\n\n".join([title, *map(_paragraph, texts)]) for title, texts in sections.items()
    )


def completions(command: Command, cmd: Any) -> Callable[[], Any]:
    """Option names, with their choices and with the names of what is loaded."""

    def words() -> Any:
        selections = cmd.get_names("public")
        found = [*selections] if units_option(command) else []
        for option in (*command.options, *OPTIONS, QUIET):
            values = {
                Kind.FLAG: ["0", "1"],
                Kind.SELECTION: selections,
                Kind.STRUCTURE: selections,
                Kind.GRID: cmd.get_names_of_type("object:map"),
            }.get(option.kind, option.choices)
            found += [f"{option.name}={value}" for value in values or [""]]
        return cmd.Shortcut(found)

    return words


def _argument(option: Option) -> str:
    default = int(option.default) if isinstance(option.default, bool) else option.default
    note = "" if default in (None, "") else f" {{default: {default}}}"
    kind = "|".join(option.choices) or _TYPES[option.kind]
    return f"{option.name} = {kind}: {option.help}{note}"


def _paragraph(text: str) -> str:
    return textwrap.indent(textwrap.fill(" ".join(text.split()), 76), "    ")
