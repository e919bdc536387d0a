"""A command's arguments as PyMOL's users type them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from molpeel import InputError
from molpeel.commands.common.declaration import Command, Kind, Option
from molpeel_host.host import COMMON_OPTIONS, american

CURRENT_STATE = -1
ALL_STATES = 0

OPTIONS = (
    *COMMON_OPTIONS,
    Option("transparency", Kind.NUMBER, 0.0, "From 0, opaque, to 1, invisible."),
    Option("state", Kind.INTEGER, CURRENT_STATE, "A state; -1 is the current one, and 0 is all."),
    Option("store", Kind.TEXT, "", "Write a value for each atom to b, q or a property, p.NAME."),
    Option("quantity", Kind.TEXT, "", "The value to store: any column by atom or by residue."),
    Option("follow", Kind.FLAG, False, "Redraw it whenever its atoms or the state change."),
)
QUIET = Option("quiet", Kind.FLAG, True, "Print nothing. This is the default in Python only.")


def units_option(command: Command) -> Option | None:
    """The option that several unnamed selections fill, as in `peel_interface chain A, chain B`."""
    return next((option for option in command.options if option.kind is Kind.SELECTIONS), None)


def parsed(
    command: Command, unnamed: Sequence[str], named: Mapping[str, Any]
) -> tuple[str, dict[str, Any]]:
    """The selection and the options."""
    own = {american(option.name): option.name for option in command.options}
    given = {own.get(name, name): _unquoted(value) for name, value in named.items()}
    unnamed = [_unquoted(text) for text in unnamed]
    if not all(isinstance(text, str) and text.strip() for text in unnamed):
        raise InputError("the selection is blank or is not text; give one such as chain A")
    units = units_option(command)
    if units and isinstance(given.get(units.name), str):
        given[units.name] = _items(given[units.name])
    if len(unnamed) == 1:
        return unnamed[0], given
    if units and units.name not in given:
        return " or ".join(f"({text})" for text in unnamed), given | {units.name: unnamed}
    if not units and len(unnamed) == 2 and "name" not in given:
        if re.fullmatch(r"[-+]?[\d.]+", unnamed[1].strip()):  # hardly meant as the result's name
            print(f" Warning: {unnamed[1]} names the result; for an option, write as in probe=1.4")
        return unnamed[0], given | {"name": unnamed[1]}
    raise InputError("there are too many unnamed arguments; name the options, as in probe=1.4")


def typed(command: Command, selection: str, given: Mapping[str, Any]) -> str:
    """The line that `parsed` reads back."""
    named = (f"{name}={_text(value)}" for name, value in given.items())
    return ", ".join([f"peel_{command.name} {_text(selection)}", *named])


def _text(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, bool):
        return str(int(value))
    text = " ".join(str(value).splitlines())
    quote = "'" if '"' in text else '"'
    return f"{quote}{text}{quote}" if any(mark in text for mark in ",;=") else text


def _unquoted(value: Any) -> Any:
    is_quoted = isinstance(value, str) and len(value) > 1 and value[0] == value[-1] in "'\""
    return value[1:-1] if is_quoted else value


def _items(text: str) -> list[str]:
    """The selections in a list such as "[chain A, (resi 1,2)]"."""
    if text.startswith("[") and text.endswith("]"):
        text = text[1:-1]
    items, depth, is_quoted = [""], 0, False
    for letter in text:
        is_quoted ^= letter == '"'
        depth += (letter == "(") - (letter == ")")
        if letter == "," and not depth and not is_quoted:
            items.append("")
        else:
            items[-1] += letter
    return [_unquoted(item.strip()) for item in items if item.strip()]
