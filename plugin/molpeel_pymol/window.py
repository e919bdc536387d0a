"""The panel, docked in PyMOL's window."""

from __future__ import annotations

from typing import Any

from pymol import CmdException, gui

from molpeel_pymol.host import PyMOL


def open_panel(cmd: Any) -> Any:
    if (window := gui.get_qtwindow()) is None:
        raise CmdException("the panel needs PyMOL's Qt window; start PyMOL without -c")
    return cmd._call_in_gui_thread(lambda: _docked(window, cmd))


def _docked(window: Any, cmd: Any) -> Any:
    from molpeel_panel.panel import Panel
    from molpeel_panel.qt import Qt, QtWidgets

    if (dock := window.findChild(QtWidgets.QDockWidget, "molpeel")) is None:
        dock = QtWidgets.QDockWidget("molpeel", window)
        dock.setObjectName("molpeel")
        dock.setWidget(Panel(PyMOL(cmd)))
        window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock)
    dock.show()
    dock.raise_()
    return dock.widget()
