"""The panel, in a window beside PyMOL's."""

from __future__ import annotations

from typing import Any

from pymol import CmdException, gui

from molpeel_pymol.host import PyMOL


def open_panel(cmd: Any) -> Any:
    if (window := gui.get_qtwindow()) is None:
        raise CmdException("the panel needs PyMOL's Qt window; start PyMOL without -c")
    return cmd._call_in_gui_thread(lambda: _shown(window, cmd))


def _shown(window: Any, cmd: Any) -> Any:
    """Docking would resize the 3D view, which turns it black in PyMOL 3.2.0a0 under Mesa."""
    from molpeel_panel.panel import Panel
    from molpeel_panel.qt import Qt

    if (panel := window.findChild(Panel)) is None:
        panel = Panel(PyMOL(cmd))
        panel.setParent(window, Qt.WindowType.Window)
        panel.setWindowTitle("molpeel")
        panel.resize(panel.sizeHint().boundedTo(window.screen().availableSize() * 0.95))
    panel.show()
    panel.raise_()
    return panel
