"""PyMOL's view, and bringing points into it without turning them."""

from __future__ import annotations

import math
import sys
from typing import Any

import numpy as np

from molpeel.arrays import Floats

_MARGIN = 1.06
_SLAB_MARGIN = 3.0  # Å


def window_of(cmd: Any) -> Any:
    """PyMOL's Qt window, if this instance has one."""
    # `gui.get_qtwindow` would import Qt, which is slow, where there is no window.
    window = getattr(sys.modules.get("pmg_qt.pymol_qt_gui"), "window", None)
    return window if window is not None and window.cmd._pymol is cmd._pymol else None


def is_busy(cmd: Any) -> bool:
    """Whether another thread is at work in PyMOL, or it is exporting a movie."""
    if not cmd.lock_api.acquire(blocking=False):
        return True
    cmd.lock_api.release()
    return bool(cmd.get_modal_draw())


def axes(cmd: Any) -> Floats:
    """(3, 3) the directions in the scene of right, up, and towards the viewer."""
    return np.reshape(cmd.get_view()[:9], (3, 3)).T


def turn(cmd: Any, axis: Floats, direction: Floats) -> None:
    """Turn as little as will bring one of the camera's axes to this direction in the scene."""
    pivot = np.cross(direction, axis)
    if sine := float(np.linalg.norm(pivot)):
        angle = math.atan2(sine, direction @ axis)
        across = np.cross(np.eye(3), pivot / sine)
        rotation = np.eye(3) + math.sin(angle) * across + (1 - math.cos(angle)) * across @ across
        turned = axes(cmd) @ rotation
        cmd.set_view([*turned.T.ravel().tolist(), *cmd.get_view()[9:]])


def is_in_view(cmd: Any, points: Floats) -> bool:
    view = cmd.get_view()
    seen = (points - view[12:15]) @ axes(cmd).T + view[9:12]
    depth = -seen[:, 2]
    reach = _slopes(cmd) * (-view[11] if _is_orthoscopic(cmd) else depth[:, None])
    is_in_slab = view[15] <= depth.min() and depth.max() <= view[16]
    return bool(is_in_slab and (np.abs(seen[:, :2]) <= reach).all())


def fit(cmd: Any, points: Floats, room: float = 0.0, foot: float = 0.0) -> None:
    """Fill the window with the points and `room` Å round them.

    `zoom` fits a sphere, which wastes the window on things that stand side by side. `foot` is the
    share of the window's height to keep free at the bottom.
    """
    view, ways, slopes = list(cmd.get_view()), axes(cmd), _slopes(cmd)
    seen = points @ ways.T
    middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    seen -= middle
    needed = (_MARGIN * (np.abs(seen[:, :2]) + room) / (slopes * (1, 1 - foot))).max(axis=1)
    distance = float((needed if _is_orthoscopic(cmd) else needed + seen[:, 2]).max())
    radius = float(np.linalg.norm(seen, axis=1).max()) + _SLAB_MARGIN
    view[9:12] = 0.0, foot * distance * float(slopes[1]), -distance
    view[12:15] = (middle @ ways).tolist()
    view[15:17] = max(distance - radius, 1.0), distance + radius + room
    cmd.set_view(view)


def height_at(cmd: Any, depth: float) -> float:
    """The height of the window in Å, this far from the camera."""
    return 2 * float(_slopes(cmd)[1]) * (-cmd.get_view()[11] if _is_orthoscopic(cmd) else depth)


def _slopes(cmd: Any) -> Floats:
    """(2,) half the window's width and height, at a distance of 1."""
    width, height = cmd.get_viewport()
    upward = math.tan(math.radians(cmd.get_setting_float("field_of_view")) / 2)
    return np.array([upward * width / max(height, 1), upward])


def _is_orthoscopic(cmd: Any) -> bool:
    return bool(cmd.get_setting_boolean("orthoscopic"))
