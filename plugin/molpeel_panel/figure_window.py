"""A figure in a window of its own, large enough to read."""

from __future__ import annotations

from molpeel_panel.links import Links
from molpeel_panel.picture import Picture
from molpeel_panel.picture_view import PictureView
from molpeel_panel.qt import Qt, QtCore, QtWidgets
from molpeel_panel.saving import save_figure
from molpeel_panel.text import title

_PIXELS_PER_INCH = 96  # Its text then has its usual size on a screen.
_MOST_OF_SCREEN = 0.85
_READABLE_WIDTH = 760  # pixels. Past this, it leaves half the screen to the molecule.
_LEAST_WIDTH = 520  # It shrinks this far, if it can then keep clear of the molecule.
_MARGIN = 20


class FigureWindow(QtWidgets.QWidget):
    """It keeps its place and its size from one picture to the next."""

    def __init__(self, parent: QtWidgets.QWidget, picture: Picture, links: Links) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)  # Typing goes on.
        self.pointed_at = QtWidgets.QLabel()
        self.pointed_at.setTextFormat(Qt.TextFormat.PlainText)
        self.save_button = QtWidgets.QPushButton("Save…")
        self.save_button.clicked.connect(lambda *_: self._save())
        foot = QtWidgets.QHBoxLayout()
        foot.setContentsMargins(8, 2, 4, 4)
        foot.addWidget(self.pointed_at, 1)
        foot.addWidget(self.save_button)
        self._layout = QtWidgets.QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)
        self._layout.addLayout(foot)
        self._add_view(picture, links)

        room = parent.screen().availableGeometry()
        width, height = (round(_PIXELS_PER_INCH * inches) for inches in picture.figure.size)
        size = QtCore.QSize(width, height + foot.sizeHint().height())
        most = size.boundedTo(room.size() * _MOST_OF_SCREEN)
        most.setWidth(min(most.width(), max(room.width() // 2, _READABLE_WIDTH)))
        if (beside := room.right() - _MARGIN - _scene_edge(parent)) >= _LEAST_WIDTH:
            most.setWidth(min(most.width(), beside))
        self.resize(size.scaled(most, Qt.AspectRatioMode.KeepAspectRatio))
        # In a corner, since the middle of the screen usually holds the molecule.
        self.move(room.right() - self.width() - _MARGIN, room.bottom() - self.height() - 40)

    def replace_picture(self, picture: Picture, links: Links) -> None:
        self._layout.removeWidget(self.view)
        self.view.hide()
        self.view.deleteLater()
        self._add_view(picture, links)

    def _add_view(self, picture: Picture, links: Links) -> None:
        self._links = links
        self.view = PictureView(picture, links, self.pointed_at.setText)
        self._layout.insertWidget(0, self.view, 1)
        self.view.show()
        self.setWindowTitle(f"{title(picture.figure.name)}: {links.task.selection}")

    def _save(self) -> None:
        self.pointed_at.setText(save_figure(self, self.view.picture.figure))


def _scene_edge(widget: QtWidgets.QWidget) -> int:
    """Where on the screen the host's scene ends, if the panel is docked beside it."""
    window = widget.window()
    scene = window.centralWidget() if isinstance(window, QtWidgets.QMainWindow) else None
    return 0 if scene is None else int(scene.mapToGlobal(scene.rect().topRight()).x())
