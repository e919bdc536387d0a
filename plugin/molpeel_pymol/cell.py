"""An object's crystal cell or simulation box, told apart by the rules of molpeel's readers."""

from __future__ import annotations

from typing import Any

import numpy as np

from molpeel import Atoms, InputError
from molpeel.arrays import Floats
from molpeel.atoms.whole import with_box_explained
from molpeel.files.structures.unit_cells import box_of_cell, crystal_group

_UNMOVED = 1e-3  # Å


def with_cell(cmd: Any, atoms: Atoms, model: str, state: int) -> Atoms:
    """Some of the object's atoms, with its box and space group. The box turns with the object."""
    if (box := box_of(cmd, model, state)) is None:
        return atoms
    group = crystal_group(cmd.get_symmetry(f"%{model}", state)[6], False, atoms.b_factor)
    # A trajectory that was loaded onto a crystal's structure keeps that file's space group.
    first, last = (cmd.get_symmetry(f"%{model}", k) for k in (1, cmd.count_states(f"%{model}")))
    return with_box_explained(atoms.replace(box=box, space_group=group if first == last else ""))


def box_of(cmd: Any, model: str, state: int) -> Floats | None:
    symmetry = cmd.get_symmetry(f"%{model}", state)
    box = box_of_cell(symmetry[:6]) if symmetry else None
    return None if box is None else box @ _matrix(cmd, model, state)[:3, :3].T


def check_in_crystal(cmd: Any, states: dict[str, int]) -> None:
    """Symmetry is about the cell's origin. `states` has the one in use for each object."""
    if len(states) > 1:
        raise InputError("a crystal is one object, and these atoms are in several; choose one")
    for model, state in states.items():
        if np.abs(_matrix(cmd, model, state)[:3, 3]).max() > _UNMOVED:
            raise InputError(
                f"{model} was moved out of its crystal, as by align; load its file again"
            )


def _matrix(cmd: Any, model: str, state: int) -> Floats:
    return np.reshape(cmd.get_object_matrix(model, state) or np.eye(4), (4, 4))
