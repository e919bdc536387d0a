"""Which atoms a command takes when none are given."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from chimerax.atomic import AtomicStructure, selected_atoms

from molpeel.commands.common.declaration import Command, Kind, point_of
from molpeel.files.structures.pdb import ASSEMBLY_SUFFIX
from molpeel.files.text import suffix_of

from .atoms import own_structures, specified
from .results import is_result
from .selection import selection_of


def has_own_selection(session: Any) -> bool:
    structures = selected_atoms(session).unique_structures
    return not selection_of(session).is_ours and not all(map(is_result, structures))


def shown_models(session: Any, command: Command | None, given: Mapping[str, Any]) -> list[str]:
    """A spec for each model to treat by itself: those shown, that have the atoms of the options.

    Units in different models, such as a receptor and a docked ligand, give one spec for them all.
    """
    models = own_structures(session)
    models = [each for each in models if each.visible] or models
    models = [each for each in models if isinstance(each, AtomicStructure)] or models
    for option in command.options if command else ():
        if not (value := given.get(option.name)):
            continue
        if option.kind is Kind.SELECTIONS:
            owners = [set(specified(session, spec).unique_structures) for spec in value]
            if not (whole := [each for each in models if all(each in own for own in owners)]):
                return [together(sorted(set().union(*owners)))]
            models = whole
        elif option.kind is Kind.SELECTION or (
            option.kind is Kind.PLACE and point_of(value) is None
        ):
            named = specified(session, value).by_structure
            holders = [owner for owner, atoms in named if len(atoms) < owner.num_atoms]
            models = [each for each in models if each in holders] or models
    molecules: dict[Any, list[Any]] = {}
    for each in models:
        molecules.setdefault(each.parent if _is_copy(each) else each, []).append(each)
    return [together(copies) for copies in molecules.values()] or ["all"]


def together(structures: list[Any]) -> str:
    """#!1 is a model without its submodels."""
    return (
        " ".join(
            f"#!{each.id_string}" if _holds_structures(each) else f"#{each.id_string}"
            for each in structures
        )
        or "all"
    )


def _is_copy(model: Any) -> bool:
    """The models of an assembly file are one molecule. ChimeraX opens them as a group."""
    suffix = suffix_of(Path(getattr(model, "filename", None) or model.name))
    return len(model.id) > 1 and bool(ASSEMBLY_SUFFIX.fullmatch(suffix))


def _holds_structures(model: Any) -> bool:
    return any(isinstance(each, AtomicStructure) for each in model.all_models()[1:])
