"""A picture, such as the flat map, linked both ways with the host's selection."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Ints
from molpeel.atoms import Atoms
from molpeel_panel.picture import Picture
from molpeel_panel.qt import Qt, QtCore, QtGui, QtWidgets

_WATCH_INTERVAL = 300  # ms; PyMOL does not announce a change of selection.
_MOST_ZOOM = 4
_MARK_COLOUR = "#ff2db4"


class PictureView(QtWidgets.QWidget):
    def __init__(
        self,
        picture: Picture,
        atoms: Atoms,
        select: Callable[[Ints], None],
        selected: Callable[[], Bools],
    ) -> None:
        super().__init__()
        self.picture, self._atoms, self._select, self._selected = picture, atoms, select, selected
        height, width, _ = picture.pixels.shape
        rgba = QtGui.QImage.Format.Format_RGBA8888
        image = QtGui.QImage(picture.pixels.tobytes(), width, height, 4 * width, rgba)
        self._pixmap = self._scaled = QtGui.QPixmap.fromImage(image.copy())
        self._chosen: Bools = np.zeros(len(atoms), bool)
        self.marks = np.empty((0, 2))
        self.hovered = ""
        self._zoom, self._corner = 1.0, QtCore.QPointF()
        self.setMouseTracking(True)
        self.setMinimumSize(240, 160)
        self._timer = QtCore.QTimer(self)
        self._timer.timeout.connect(self.follow_selection)
        self._timer.start(_WATCH_INTERVAL)

    def frame(self) -> QtCore.QRectF:
        """Where the picture lies in the widget."""
        size = self._pixmap.size().scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio)
        width, height = self._zoom * size.width(), self._zoom * size.height()

        def start(room: float, length: float, wanted: float) -> float:
            return (room - length) / 2 if length < room else min(max(wanted, room - length), 0)

        left = start(self.width(), width, self._corner.x())
        return QtCore.QRectF(left, start(self.height(), height, self._corner.y()), width, height)

    def wheelEvent(self, event: Any) -> None:
        """Zoom about the pointer."""
        zoom = min(max(self._zoom * 1.25 ** (event.angleDelta().y() / 120), 1), _MOST_ZOOM)
        point = event.position()
        self._corner = point + (self.frame().topLeft() - point) * (zoom / self._zoom)
        self._zoom = zoom
        self.update()

    def follow_selection(self) -> None:
        if self.isVisible() and not np.array_equal(chosen := self._selected(), self._chosen):
            self._chosen = chosen
            self.marks = self.picture.places_of(np.flatnonzero(chosen))
            self.update()

    def paintEvent(self, event: Any) -> None:
        frame = self.frame()
        width = min(round(frame.width() * self.devicePixelRatioF()), self._pixmap.width())
        if self._scaled.width() != width:
            smooth = Qt.TransformationMode.SmoothTransformation
            self._scaled = self._pixmap.scaledToWidth(width, smooth)
        painter = QtGui.QPainter(self)
        painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
        painter.setRenderHint(QtGui.QPainter.RenderHint.SmoothPixmapTransform)
        painter.fillRect(self.rect(), QtGui.QColor("white"))
        painter.drawPixmap(frame, self._scaled, QtCore.QRectF(self._scaled.rect()))
        painter.setPen(QtGui.QColor("black"))
        painter.setBackground(QtGui.QColor("white"))
        painter.setBackgroundMode(Qt.BGMode.OpaqueMode)
        painter.drawText(6, self.fontMetrics().height(), self.hovered)
        painter.setBrush(QtGui.QColor(_MARK_COLOUR))
        for across, down in (self.marks * (frame.width(), frame.height())).tolist():
            painter.drawEllipse(frame.topLeft() + QtCore.QPointF(across, down), 3.0, 3.0)
        painter.end()

    def mouseMoveEvent(self, event: Any) -> None:
        residue = self._residue_under(event)
        self.hovered = "" if residue is None else str(self._atoms.residue_labels[residue])
        self.update()

    def leaveEvent(self, event: Any) -> None:
        self.hovered = ""
        self.update()

    def mousePressEvent(self, event: Any) -> None:
        """Shift adds to the selection."""
        if (residue := self._residue_under(event)) is not None:
            chosen = self._atoms.residue_index == residue
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                chosen |= self._selected()
            self._select(np.flatnonzero(chosen))
            self.follow_selection()

    def _residue_under(self, event: Any) -> int | None:
        point = event.position() if hasattr(event, "position") else event.localPos()  # Qt 6 or 5
        frame = self.frame()
        offset = point - frame.topLeft()
        atom = self.picture.atom_at(offset.x() / frame.width(), offset.y() / frame.height())
        return None if atom is None else int(self._atoms.residue_index[atom])
