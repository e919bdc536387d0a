"""Which models are molpeel's own, and so may be replaced.

A structure lists its results in a text attribute. Sessions keep that, and need no molpeel to open.
"""

from __future__ import annotations

import json
from typing import Any

from chimerax.atomic import Structure

_ATTRIBUTE = "peel_results"
_VERSION = 1  # {"version": 1, "models": {name: last part of the model's number}}


def is_result(model: Any) -> bool:
    """Whether the model is a result or part of one."""
    if (parent := model.parent) is None:
        return False
    return _listed(parent).get(model.name) == model.id[-1] or is_result(parent)


def replace(structure: Any, name: str, model: Any | None) -> None:
    """Put `model` under the structure, with the number of the result that it replaces."""
    session = structure.session
    listed = _listed(structure)
    for old in structure.child_models():
        if old.name == name and is_result(old):
            if model is not None:
                model.id = old.id
            session.models.close([old])
            del listed[name]
    if model is not None:
        structure.add([model])
        listed[name] = model.id[-1]
    if listed or hasattr(structure, _ATTRIBUTE):
        Structure.register_attr(session, _ATTRIBUTE, "molpeel", attr_type=str)
        setattr(structure, _ATTRIBUTE, json.dumps({"version": _VERSION, "models": listed}))


def _listed(model: Any) -> dict[str, int]:
    """Results that a later release listed in its own way are left alone."""
    record = json.loads(getattr(model, _ATTRIBUTE, "{}"))
    return dict(record["models"]) if record.get("version") == _VERSION else {}
