"""Between PyMOL's map objects and a Grid."""

from __future__ import annotations

from typing import Any

import numpy as np
from chempy.brick import Brick

from molpeel.fields.grid import Grid


def grid_of(cmd: Any, name: str) -> Grid:
    """A map where it stands in the scene, in its current state."""
    state = max(cmd.get_object_state(name), 1)
    values = cmd.get_volume_field(name, state)
    # The corners of a skewed cell are found only in a session. They run x fastest, then y, then z.
    entries = cmd.get_session(name, partial=1, binary=1)["names"]
    states = next(entry[5][2] for entry in entries if entry and entry[0] == name)
    corners = np.reshape(states[state - 1][6], (8, 3))
    matrix = np.reshape(cmd.get_object_matrix(name, state), (4, 4))
    corners = corners @ matrix[:3, :3].T + matrix[:3, 3]
    intervals = np.maximum(np.array(values.shape) - 1, 1)
    return Grid(values, corners[0], (corners[[1, 2, 4]] - corners[0]) / intervals[:, None])


def load_grid(cmd: Any, name: str, grid: Grid, state: int) -> None:
    """The grid's steps lie along x, y and z."""
    brick = Brick.from_numpy(grid.values, grid.steps.diagonal().tolist(), grid.origin.tolist())
    cmd.load_brick(brick, name, state=state, zoom=0)
