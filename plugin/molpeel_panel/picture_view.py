"""A picture, such as the flat map, linked both ways with the host's selection."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel_panel.links import Links
from molpeel_panel.picture import Picture
from molpeel_panel.qt import Qt, QtCore, QtGui, QtWidgets

_WATCH_INTERVAL = 300  # ms; PyMOL does not announce a change of selection.
_MOST_ZOOM = 4
_MARK_COLOUR = "#f0189c"
_MARK_WIDTH = 2.5  # pixels
_RING_RADIUS = 6.0


class PictureView(QtWidgets.QWidget):
    """`pointed` is told what the pointer is over."""

    def __init__(self, picture: Picture, links: Links, pointed: Callable[[str], None]) -> None:
        super().__init__()
        self.picture, self._links, self._pointed = picture, links, pointed
        height, width, _ = picture.pixels.shape
        rgba = QtGui.QImage.Format.Format_RGBA8888
        image = QtGui.QImage(picture.pixels.tobytes(), width, height, 4 * width, rgba)
        self._pixmap = self._scaled = QtGui.QPixmap.fromImage(image.copy())
        self._chosen: Bools = np.zeros(len(links.atoms), bool)
        self.marks: Floats = np.empty((0, 2))
        self._outline: Floats | None = None
        self._zoom, self._corner = 1.0, QtCore.QPointF()
        self.setMouseTracking(True)
        self.setMinimumSize(240, 160)
        self._timer = QtCore.QTimer(self)
        self._timer.timeout.connect(self.follow_selection)
        if picture.figure.places_of:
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
        if not self.isVisible() or self._links.host.is_busy():
            return
        if not np.array_equal(chosen := self._links.selected(), self._chosen):
            self._chosen = chosen
            rows = np.flatnonzero(chosen)
            if self._marks_every_cell(rows):
                rows = rows[:0]
            self.marks = self.picture.places_of(rows)
            self._outline = self.picture.outline_of(rows)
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
        painter.translate(frame.topLeft())
        self._paint_marks(painter, np.array([frame.width(), frame.height()]))
        painter.end()

    def mouseMoveEvent(self, event: Any) -> None:
        place = self._place_under(event)
        words = self._links.atoms.residue_labels[self._residues_at(place)].tolist()
        if (frame := self.picture.frame_at(*place)) is not None:
            words.append(f"frame {frame + 1}")
        self._pointed(", ".join(words))

    def leaveEvent(self, event: Any) -> None:
        self._pointed("")

    def mousePressEvent(self, event: Any) -> None:
        """Shift adds to the selection."""
        place = self._place_under(event)
        if (frame := self.picture.frame_at(*place)) is not None:
            self._links.go_to_frame(frame)
        if residues := self._residues_at(place):
            chosen = np.isin(self._links.atoms.residue_index, residues)
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                chosen |= self._links.selected()
            self._links.select(np.flatnonzero(chosen))
            self.follow_selection()

    def _marks_every_cell(self, rows: Ints) -> bool:
        """As when a whole interface is selected. The marks would then tell nothing."""
        if self.picture.cell is None:
            return False
        every = self.picture.places_of(np.arange(len(self._chosen)))
        return (
            1
            < len(np.unique(every, axis=0))
            == len(np.unique(self.picture.places_of(rows), axis=0))
        )

    def _paint_marks(self, painter: Any, size: Floats) -> None:
        """Marks go round what they mark, and are thin beside a small cell."""
        cell = self.picture.cell
        width = _MARK_WIDTH if cell is None else min(_MARK_WIDTH, (cell * size).min() / 6)
        pen = QtGui.QPen(QtGui.QColor(_MARK_COLOUR), width)
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
        painter.setPen(pen)
        if self._outline is None:
            for across, down in (self.marks * size).tolist():
                painter.drawEllipse(QtCore.QPointF(across, down), _RING_RADIUS, _RING_RADIUS)
            return
        for ends in (self._outline * size).reshape(-1, 4).tolist():
            painter.drawLine(QtCore.QLineF(*ends))

    def _place_under(self, event: Any) -> tuple[float, float]:
        point = event.position() if hasattr(event, "position") else event.localPos()  # Qt 6 or 5
        frame = self.frame()
        offset = point - frame.topLeft()
        return offset.x() / frame.width(), offset.y() / frame.height()

    def _residues_at(self, place: tuple[float, float]) -> list[int]:
        residues = self._links.atoms.residue_index[self.picture.atoms_at(*place)]
        return list(dict.fromkeys(residues.tolist()))
