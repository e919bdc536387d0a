"""The panel as a ChimeraX tool, and the one-click entries of the Tools menu."""

from __future__ import annotations

from typing import Any

from chimerax.core.tools import ToolInstance, get_singleton
from chimerax.ui import MainToolWindow

from molpeel_panel.panel import Panel
from molpeel_panel.qt import QtWidgets

from .declarations import ACTIONS, PANEL, PANEL_HELP
from .host import ChimeraX


class PanelTool(ToolInstance):
    help = PANEL_HELP

    def __init__(self, session: Any, tool_name: str) -> None:
        super().__init__(session, tool_name)
        self.tool_window = MainToolWindow(self)
        self.panel = Panel(ChimeraX(session))
        layout = QtWidgets.QVBoxLayout(self.tool_window.ui_area)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.panel)
        self.tool_window.manage(placement="side")

    def delete(self) -> None:
        self.panel.cancel()
        super().delete()


def start(session: Any, entry: str) -> Any:
    tool = get_singleton(session, PanelTool, PANEL)
    if entry in ACTIONS:
        tool.panel.run(ACTIONS[entry], "all" if session.selection.empty() else "sel")
    return tool
