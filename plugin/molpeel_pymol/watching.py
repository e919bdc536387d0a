"""Hearing of changes in PyMOL, for what has to keep up with them."""

from __future__ import annotations

import pickle
from typing import TYPE_CHECKING, Any

from pymol import _cmd
from pymol.wizard import Wizard

from molpeel_pymol import recipes
from molpeel_pymol.camera import is_busy, window_of
from molpeel_pymol.colour_bar import pin
from molpeel_pymol.following import Follower

if TYPE_CHECKING:
    from molpeel_pymol.host import PyMOL

_LEAST_INTERVAL = 0.2  # s between looks at the atoms
_MOST_TIME_LOOKING = 0.1  # as a share of all the time


class Watcher:
    """Keeps colour bars in their place on the screen, and results that follow their atoms drawn.

    PyMOL tells of a new view or state only through a wizard, so an unseen one lies under any of
    the user's. It is called before each rendering, also by `ray` and `mpng`. In the window, a timer
    looks for all other changes, and stands in while another wizard is on top.
    """

    def __init__(self, host: PyMOL) -> None:
        self._cmd = host.cmd
        self._follower = Follower(host)
        self._objects: list[str] = []  # as they were when the bars and recipes were collected
        self._bars: dict[str, int] = {}  # each one's row
        self._pinned_for: tuple[float, ...] = ()  # the view
        self._is_busy = False
        self._timer: Any = None
        self._cmd._pymol._session_save_tasks.append(self._keep_out_of_session)
        self._cmd._pymol._session_restore_tasks.append(self._resume)

    def notice(self, name: str, is_current: bool) -> None:
        """A result was drawn. `is_current` if that was from the atoms as they are now."""
        self._collect()
        self._follower.notice(name, is_current)
        self.catch_up()

    def catch_up(self, closely: bool = False) -> float:
        """With the view and the state or, `closely`, with any change to the atoms.

        Returns the seconds spent in looking for changes.
        """
        if self._is_busy:
            return 0.0
        self._is_busy = True
        try:
            if self._cmd.get_names() != self._objects:
                self._collect()
            looking = self._follower.catch_up(closely)
            if self._bars and (view := self._cmd.get_view()) != self._pinned_for:
                self._pinned_for = view
                for name, row in self._bars.items():
                    pin(self._cmd, name, row)
        finally:
            self._is_busy = False
        return looking

    def _collect(self) -> None:
        cmd = self._cmd
        self._objects, self._pinned_for = cmd.get_names(), ()
        notes = recipes.notes(cmd)
        self._bars = {name: note.bar[0] for name, note in notes.items() if note.bar}
        self._follower.follow(recipes.by_result(notes))
        self._listen()

    def _listen(self) -> None:
        cmd = self._cmd
        stack = cmd.get_wizard_stack()
        others = [wizard for wizard in stack if not isinstance(wizard, _UnseenWizard)]
        is_needed = bool(self._bars or self._follower.recipes)
        if is_needed and len(others) == len(stack):
            cmd.set_wizard_stack([_UnseenWizard(self), *others])
        if self._follower.recipes and cmd.get_setting_int("defer_builds_mode") == 0:
            cmd.set("defer_builds_mode", 1)  # Only then does a new state update the scene.
        if is_needed and self._timer is None and (window := window_of(cmd)) is not None:
            cmd._call_in_gui_thread(lambda: self._start_timer(window))

    def _start_timer(self, window: Any) -> None:
        from pymol.Qt import QtCore

        self._timer = QtCore.QTimer(window)
        self._timer.timeout.connect(self._tick)
        self._timer.start(round(1000 * _LEAST_INTERVAL))
        # `png` and `draw` in the window render without updating the scene, so call no wizard.
        with_context = self._cmd._call_with_opengl_context

        def caught_up(render: Any) -> Any:
            self.catch_up()
            if self._follower.recipes:
                with_context(self._refresh)
            return with_context(render)

        self._cmd._call_with_opengl_context = caught_up

    def _refresh(self) -> None:
        with self._cmd.lockcm:
            _cmd.refresh_now(self._cmd._COb)

    def _tick(self) -> None:
        if (self._bars or self._follower.recipes) and not is_busy(self._cmd):
            self._listen()
            looking = self.catch_up(closely=True)
            self._timer.start(round(1000 * max(_LEAST_INTERVAL, looking / _MOST_TIME_LOOKING)))

    def _keep_out_of_session(self, session: dict[str, Any], _self: Any) -> int:
        """A session must open without the plugin."""
        stack = self._cmd.get_wizard_stack()
        others = [wizard for wizard in stack if not isinstance(wizard, _UnseenWizard)]
        if len(others) < len(stack):
            session["wizard"] = pickle.dumps(others, 1)
        return 1

    def _resume(self, session: dict[str, Any], _self: Any) -> int:
        self._follower.follow({})
        self._collect()
        return 1


class _UnseenWizard(Wizard):  # type: ignore[misc]
    """It has no panel and takes no clicks."""

    def __init__(self, watcher: Watcher) -> None:
        # Wizard's own __init__ would write this class's name into every session.
        self.menu: dict[str, Any] = {}
        self.prompt = self.panel = None
        self._watcher = watcher

    def __reduce__(self) -> tuple[Any, ...]:
        return Wizard, ()

    def get_event_mask(self) -> int:
        return int(Wizard.event_mask_scene | Wizard.event_mask_view)

    def do_scene(self) -> None:
        self._watcher.catch_up()

    def do_view(self) -> None:
        self._watcher.catch_up()
