"""Writing a value onto each atom."""

from __future__ import annotations

import math
import re
from typing import Any

from pymol import CmdException

from molpeel import InputError
from molpeel_host.quantities import ByModel


def with_target(given: dict[str, Any]) -> dict[str, Any]:
    """`store=exposure` is short for `store=b, quantity=exposure`."""
    word = str(given.get("store", ""))
    if _is_target(word) or "quantity" in given or not re.fullmatch(r"[\w.]+", word):
        return given
    return given | {"store": "b", "quantity": word}


def check(cmd: Any, target: str) -> None:
    if not _is_target(target):
        raise InputError(f"store is {target!r}; give b, q or a property such as p.area")
    if target.startswith("p."):
        try:
            cmd.iterate("first all", target, space={})
        except CmdException:
            raise InputError("this PyMOL has no atom properties; give store=b or q") from None


def store(cmd: Any, target: str, values: ByModel) -> None:
    """Atoms that did not count keep what they had. One that counted but has no value gets 0."""
    for model, own in values.items():
        known = {index: 0.0 if math.isnan(value) else value for index, value in own.items()}
        cmd.alter(f"%{model}", f"{target} = known.get(index, {target})", space={"known": known})


def _is_target(word: str) -> bool:
    return re.fullmatch(r"b|q|p\.[A-Za-z_]\w*", word, re.ASCII) is not None
