"""A command's help, from its declaration."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from molpeel.commands.common.declaration import Command, Option
from molpeel_panel.qt import Qt, QtWidgets
from molpeel_panel.text import title

_USE = (
    "Type a selection beside <b>Atoms</b>, or leave it empty to take what is written there in "
    "grey, each by itself. Press Enter or click <b>Run</b>.",
    "Click a row of a table, or a residue on a map, to select and show it. Shift adds to the "
    "selection, and the wheel zooms a map. Click a plot over frames to go to that frame.",
    "<b>Save</b> writes the table in view, a figure or the shapes, as the file's suffix asks.",
)


class HelpWindow(QtWidgets.QTextBrowser):
    def __init__(self, parent: QtWidgets.QWidget) -> None:
        super().__init__(parent)
        self.setWindowFlags(Qt.WindowType.Window)
        self.setWindowTitle("molpeel help")
        self.resize(680, 640)

    def explain(self, command: Command, common: Sequence[Option]) -> None:
        about = "".join(f"<p>{escape(text)}</p>" for text in command.help.split("\n\n"))
        rows = "".join(map(_row, (*command.options, *common)))
        use = "".join(f"<p>{text}</p>" for text in _USE)
        self.setHtml(
            f"<h2>{title(command.name)}</h2>{about}<h3>Options</h3>"
            f'<table cellpadding="3">{rows}</table><h3>The panel</h3>{use}'
        )
        self.show()
        self.raise_()


def _row(option: Option) -> str:
    choices = f" One of {', '.join(option.choices)}." if option.choices else ""
    return f"<tr><td><b>{title(option.name)}</b></td><td>{escape(option.help + choices)}</td></tr>"
