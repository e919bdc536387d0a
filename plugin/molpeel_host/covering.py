"""What must give way, when a result is brought into view on a molecule that has others."""

from __future__ import annotations

from molpeel_host.task import Task

_SKINS = ("patches", "interface")  # Their shapes lie where the molecule's surface does.
_APART = ("map",)


def hides(task: Task, earlier: str) -> bool:
    """Whether a result of the command `earlier` would cover this one, or be mistaken for it."""
    own = task.command.name
    if earlier in (own, *_APART) or not _is_on_the_molecule(task):
        return False
    if "surface" in (own, earlier):
        return own in _SKINS or earlier in _SKINS
    return True


def is_inside(task: Task) -> bool:
    """Whether it shows only through a surface that is transparent."""
    return _is_on_the_molecule(task) and task.command.name not in ("surface", *_SKINS)


def _is_on_the_molecule(task: Task) -> bool:
    frame = task.frames[0]
    return bool(frame.drawings or frame.dashes) and frame.outcome.shapes_facing is None
