"""Which objects are molpeel's own, and so may be replaced."""

from __future__ import annotations

import re
from typing import Any

from molpeel import InputError

# Our objects carry this value in a setting that only sculpting reads. A session file keeps it,
# with or without the plugin. The last two digits are the version of this convention.
_SETTING = "sculpt_nb_interval"
_MARK = 733501

SELECTION_SUFFIX = "_sele"  # A selection can carry no mark but its name.

_LONGEST = 200  # PyMOL cuts names at 255 letters, and the parts of a result add theirs.


def mark(cmd: Any, name: str) -> None:
    cmd.set(_SETTING, _MARK, name)


def is_ours(cmd: Any, name: str) -> bool:
    return bool(cmd.get_setting_int(_SETTING, name) == _MARK)


def check(cmd: Any, name: str) -> None:
    """Refuse a name that PyMOL would change, or could read as a pattern or a selection."""
    is_plain = re.fullmatch(rf"\w[\w.+-]{{0,{_LONGEST}}}", name, re.ASCII)
    if not is_plain or cmd.get_legal_name(name) != name:
        raise InputError(
            f"name is {name!r}; give letters, digits and underscores, and no reserved word"
        )


def part_name(name: str, part: str) -> str:
    return f"{name}.{plain(part)}"


def plain(part: str) -> str:
    """A shape's name in the letters that an object's name may have."""
    return re.sub(r"[^A-Za-z0-9_]+", "_", part).strip("_")


def clear(cmd: Any, name: str, parts: list[str]) -> None:
    """Delete the result called `name`, unless its new `parts` would replace something else."""
    names = {found.lower(): found for found in cmd.get_names("all")}  # PyMOL ignores their case.
    has_group = name.lower() in names and cmd.get_type(name) == "object:group"

    def is_old(found: str) -> bool:
        kind = cmd.get_type(found)
        if kind == "selection":
            return has_group and found.endswith(SELECTION_SUFFIX)
        return bool(kind != "object:group" and is_ours(cmd, found))

    inside = [found for key, found in names.items() if key.startswith(f"{name.lower()}.")]
    here = [names[name.lower()]] if name.lower() in names else []
    old = list(filter(is_old, inside if has_group else here))
    wanted = parts if has_group or not parts else [name, *parts]
    for found in (names.get(new.lower()) for new in wanted):
        if found and found not in old:
            raise InputError(f"{found} is one of your own objects; give another name")
    for found in old:
        cmd.delete(found)
    if has_group and old and _is_empty(cmd, name):
        cmd.delete(name)


def exists(cmd: Any, name: str) -> bool:
    return name.lower() in map(str.lower, cmd.get_names("all"))


def group_of(cmd: Any, name: str) -> str:
    """The group that a result was put in, or "". Asking is slow, so first see if there is any."""
    others = [group for group in cmd.get_names_of_type("object:group") if group != name]
    return _groups(cmd, name).get(name.lower(), "") if others and exists(cmd, name) else ""


def _is_empty(cmd: Any, group: str) -> bool:
    return group.lower() not in map(str.lower, _groups(cmd, group).values())


def _groups(cmd: Any, name: str) -> dict[str, str]:
    """The group of an object, and of each one in it. Only a session tells."""
    entries = cmd.get_session(name, partial=1)["names"]
    return {entry[0].lower(): entry[6] for entry in entries if entry}
