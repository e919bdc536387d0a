"""Which models are molpeel's own, and so may be replaced.

A structure lists the results under it in a text attribute. Sessions keep that, and need no molpeel
to open.
"""

from __future__ import annotations

import json
import weakref
from dataclasses import dataclass, field
from typing import Any

from chimerax.atomic import PseudobondGroup, Structure

from .molecules import Bonds

_ATTRIBUTE = "peel_results"
_VERSION = 1  # {"version": 1, "models": {name: last part of the model's number}}

# Models at the top level, each with the structure and the name of the result that it is part of.
beside: weakref.WeakKeyDictionary[Any, tuple[Any, str]] = weakref.WeakKeyDictionary()
_taken_out: list[tuple[weakref.ref[Result], list[Any]]] = []


@dataclass(eq=False)
class Result:
    """A result's models, while they are not in the scene."""

    model: Any | None = None  # goes under the structure
    beside: list[Any] = field(default_factory=list)  # go at the top level
    bonds: list[Bonds] = field(default_factory=list)  # go under `model`
    number: int | None = None  # the last part of the model's number, if that is free


def is_result(model: Any) -> bool:
    """Whether the model is a result or part of one."""
    if (parent := model.parent) is None:
        return False
    return model in beside or _listed(parent).get(model.name) == model.id[-1] or is_result(parent)


def names(structure: Any) -> set[str]:
    """Of the structure's results."""
    return {*_listed(structure), *(name for owner, name in beside.values() if owner is structure)}


def models(structure: Any, name: str) -> list[Any]:
    """The result's models in the scene; first, the one under the structure."""
    under = [each for each in structure.child_models() if each.name == name and is_result(each)]
    top_level = structure.session.models.scene_root_model.child_models()
    return under + [each for each in top_level if beside.get(each) == (structure, name)]


def take_out(structure: Any, name: str) -> Result:
    """Remove a result from the scene, but keep its models for as long as undo may want them."""
    _delete_forgotten()
    found, result = models(structure, name), Result()
    result.beside = [model for model in found if model in beside]
    if len(found) > len(result.beside):
        result.model, result.number = found[0], found[0].id[-1]
        # A session would hold a group of pseudobonds even while it is out of the scene.
        groups = [each for each in found[0].child_models() if isinstance(each, PseudobondGroup)]
        result.bonds = [Bonds.of(group) for group in groups]
        structure.session.models.close(groups)
    if found:
        structure.session.models.remove(found)
        _taken_out.append((weakref.ref(result), found))
    _list(structure, {key: last for key, last in _listed(structure).items() if key != name})
    return result


def put_in(structure: Any, name: str, result: Result) -> None:
    session = structure.session
    _taken_out[:] = [entry for entry in _taken_out if entry[0]() is not result]
    for model in result.beside:
        beside[model] = (structure, name)
        session.models.add([model])
    if (model := result.model) is not None:
        if result.number and not session.models.have_id((*structure.id, result.number)):
            model.id = (*structure.id, result.number)
        structure.add([model])
        for bonds in result.bonds:
            model.add([bonds.group(session)])
        _list(structure, _listed(structure) | {name: model.id[-1]})


def _delete_forgotten() -> None:
    for entry in [entry for entry in _taken_out if entry[0]() is None]:
        _taken_out.remove(entry)
        for model in entry[1]:
            if not model.was_deleted:
                model.delete()


def _list(structure: Any, listed: dict[str, int]) -> None:
    Structure.register_attr(structure.session, _ATTRIBUTE, "molpeel", attr_type=str)
    setattr(structure, _ATTRIBUTE, json.dumps({"version": _VERSION, "models": listed}))


def _listed(model: Any) -> dict[str, int]:
    """Results that a later release listed in its own way are left alone."""
    record = json.loads(getattr(model, _ATTRIBUTE, "{}"))
    return dict(record["models"]) if record.get("version") == _VERSION else {}
