"""The panel as a ChimeraX tool, and the one-click entries of the menu and the toolbar."""

from __future__ import annotations

from typing import Any

from chimerax.core.tools import ToolInstance, get_singleton
from chimerax.ui import MainToolWindow

from molpeel_panel.panel import Panel
from molpeel_panel.qt import QtWidgets

from .declarations import ACTIONS, PANEL, PANEL_HELP
from .host import host_of


class PanelTool(ToolInstance):
    help = PANEL_HELP

    def __init__(self, session: Any, tool_name: str) -> None:
        super().__init__(session, tool_name)
        self.tool_window = MainToolWindow(self)
        self.panel = Panel(host_of(session))
        layout = QtWidgets.QVBoxLayout(self.tool_window.ui_area)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.panel)
        self.tool_window.manage(placement="side")

    def delete(self) -> None:
        self.panel.shut_down()
        super().delete()


def start(session: Any, entry: str) -> Any:
    tool, host = get_singleton(session, PanelTool, PANEL), host_of(session)
    typed, host.typed = host.typed, {}
    if entry in ACTIONS:
        tool.panel.run(ACTIONS[entry])
        return tool
    for task in typed.values():
        if host.is_open(task.readings[0]):
            tool.panel.present(task)
    return tool
