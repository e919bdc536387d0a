"""Text for the user to read and to copy."""

from __future__ import annotations

from typing import Any

from molpeel_panel.qt import Qt, QtCore, QtGui, QtWidgets

_FEWEST_LINES = 3  # It shrinks to these, before it would push the window off a small screen.


class Text(QtWidgets.QTextEdit):
    """Never read as markup. It wraps even inside a long path, and scrolls past `most_lines`."""

    def __init__(self, text: str = "", most_lines: int = 12) -> None:
        super().__init__()
        self._most_lines = most_lines
        policy = QtWidgets.QSizePolicy.Policy
        self.setSizePolicy(policy.Expanding, policy.Maximum)
        self.setReadOnly(True)
        self.setFrameShape(QtWidgets.QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setStyleSheet("QTextEdit { background: transparent; color: palette(window-text) }")
        self.setWordWrapMode(QtGui.QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        self.document().setDocumentMargin(0)
        self.document().documentLayout().documentSizeChanged.connect(self._fit)
        self.setText(text)

    def text(self) -> str:
        return self.toPlainText()

    def setText(self, text: str) -> None:
        self.setPlainText(text)
        self._fit()

    def sizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(super().sizeHint().width(), self.maximumHeight())

    def _fit(self, *size: Any) -> None:
        line = self.fontMetrics().lineSpacing()
        height = min(max(self.document().size().height(), line), self._most_lines * line)
        self.setMinimumHeight(round(min(height, _FEWEST_LINES * line)) + 2)
        self.setMaximumHeight(round(height) + 2)


def title(name: str) -> str:
    """An option's, a table's or a figure's name, as a heading."""
    return name.replace("_", " ").capitalize()
