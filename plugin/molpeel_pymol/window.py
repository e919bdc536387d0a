"""The panel, in a window beside PyMOL's."""

from __future__ import annotations

from typing import Any

from pymol import CmdException

from molpeel_host.task import Task
from molpeel_pymol.camera import window_of
from molpeel_pymol.host import host_of

_PANELS: dict[Any, Any] = {}  # by PyMOL's window


def open_panel(cmd: Any) -> Any:
    if (window := window_of(cmd)) is None:
        raise CmdException("the panel needs PyMOL's Qt window; start PyMOL without -c")

    def shown() -> Any:
        panel = _panel(window, cmd)
        panel.show()
        panel.raise_()
        return panel

    return cmd._call_in_gui_thread(shown)


def fill_panel(cmd: Any, task: Task, is_quiet: bool) -> None:
    """A command at the console fills it, and opens its figure; a script's, only if it is open."""

    def fill() -> None:
        if not is_quiet or (_PANELS.get(window) and _PANELS[window].isVisible()):
            _panel(window, cmd).present(task)

    if (window := window_of(cmd)) is not None:
        cmd._call_in_gui_thread(fill)


def _panel(window: Any, cmd: Any) -> Any:
    """Docking would resize the 3D view, which turns it black in PyMOL 3.2.0a0 under Mesa."""
    from molpeel_panel.panel import Panel
    from molpeel_panel.qt import Qt

    if window not in _PANELS:
        panel = _PANELS[window] = Panel(host_of(cmd))
        panel.setParent(window, Qt.WindowType.Window)
        panel.setWindowTitle("molpeel")
        panel.resize(panel.sizeHint().boundedTo(window.screen().availableSize() * 0.95))
    return _PANELS[window]
