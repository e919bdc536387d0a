"""An object's crystal cell or simulation box, told apart by the rules of molpeel's readers."""

from __future__ import annotations

from typing import Any

import numpy as np

from molpeel import InputError
from molpeel.arrays import Floats
from molpeel.files.structures.unit_cells import box_of_cell, crystal_group

_UNMOVED = 1e-3  # Å


def cell_of(cmd: Any, model: str, state: int, b_factors: Floats) -> dict[str, Any]:
    """The `box` and `space_group` for its atoms. The box turns with the object."""
    if (box := box_of(cmd, model, state)) is None:
        return {}
    # A trajectory that was loaded onto a crystal's structure keeps that file's space group.
    stated = cmd.get_symmetry(f"%{model}", state)[6]
    is_trajectory = cmd.count_states(f"%{model}") > 1 and not np.array_equal(
        *(cmd.get_symmetry(f"%{model}", each) for each in (1, cmd.count_states(f"%{model}")))
    )
    group = "" if is_trajectory else crystal_group(stated, False, b_factors)
    return {"box": box, "space_group": group}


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
