"""Labels at points. ChimeraX's own hang on atoms, which get measured and saved as the user's."""

from __future__ import annotations

from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np
from chimerax.core.models import Model
from chimerax.graphics import Texture

from molpeel.arrays import Bools, Floats
from molpeel.commands.common.outcome import Labels
from molpeel_host.drawing import LABEL_HEIGHT

_INK, _HALO = (20, 20, 20, 255), (255, 255, 255, 255)
_ROW, _FONT_SIZE, _HALO_WIDTH, _SHEET_WIDTH = 64, 46, 6, 2048  # pixels of the texture
_LEAST_HEIGHT = 17  # pixels of the window
_LEAST_FACING = 0.35  # the cosine between a label's normal and the way to the camera
_RELIEF = 8.0  # Å by which a bumpy surface may rise beside a label; a globe has normals
_CORNERS = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]])


class LabelModel(Model):
    """Dark text in a white halo that faces the camera. Of two that overlap, the first is shown."""

    SESSION_SAVE = False  # sessions.py keeps the labels, so that a session needs no bundle
    pickable = False
    casts_shadows = False

    def __init__(self, session: Any, labels: Labels) -> None:
        super().__init__(labels.name, session)
        self.labels = labels
        self.use_lighting = self.allow_depth_cue = False
        self.color = _HALO
        self._view: Any = None
        self._handler = session.triggers.add_handler("graphics update", self._update)

    def delete(self) -> None:
        self._handler.remove()
        super().delete()

    def face(self, camera: Any, pixel_size: float, has_perspective: bool = True) -> Bools:
        """Lay the labels out for a camera, in this model's coordinates. Returns those shown."""
        points, axes = self.labels.points, camera.axes()
        height = max(self.labels.height or LABEL_HEIGHT, _LEAST_HEIGHT * pixel_size)
        sizes = height * np.column_stack([self._aspects, np.ones(len(points))])
        towards = (
            camera.origin() - points if has_perspective else np.tile(axes[2], (len(points), 1))
        )
        distances = np.linalg.norm(towards, axis=1, keepdims=True)
        towards /= np.maximum(distances, 1e-9)

        is_shown = np.ones(len(points), bool)
        if self.labels.normals is not None:
            is_shown = (self.labels.normals * towards).sum(axis=1) > _LEAST_FACING
        seen = (points - camera.origin()) @ axes[:2].T * (distances.mean() / distances)
        for row in range(len(points)):
            if is_shown[row]:
                later = slice(row + 1, None)
                is_clear = np.abs(seen[later] - seen[row]) > 0.45 * (sizes[later] + sizes[row])
                is_shown[later] &= is_clear.any(axis=1)

        # Brought forward by its width, a label does not cut into the surface that it names.
        lift = sizes[:, :1] + (_RELIEF if self.labels.normals is None else 0)
        centres = points + towards * np.minimum(lift, distances / 2 if has_perspective else lift)
        corners = centres[:, None] + (_CORNERS * sizes[:, None]) @ axes[:2]
        triangles = 4 * np.flatnonzero(is_shown)[:, None, None] + [[0, 1, 2], [0, 2, 3]]
        vertices = corners.reshape(-1, 3).astype(np.float32)
        self.set_geometry(vertices, None, triangles.reshape(-1, 3).astype(np.int32))
        return is_shown

    def _update(self, *_: Any) -> None:
        if self.id is None or not self.visible or not len(self.labels.texts):
            return
        view, place = self.session.main_view, self.scene_position
        camera = place.inverse() * view.camera.position
        pixel_size = view.pixel_size(place * self.labels.points.mean(axis=0))
        has_perspective = view.camera.name != "orthographic"
        if (now := (camera.matrix.tobytes(), pixel_size, has_perspective)) != self._view:
            self._view = now
            self.face(camera, pixel_size, has_perspective)

    @cached_property
    def _aspects(self) -> Floats:
        """Each label's width over its height. The texture is made with them, when first needed."""
        pixels, boxes = _sheet(self.labels.texts)
        self.texture, self.opaque_texture = Texture(pixels), False
        corners = boxes[:, None, :2] + (_CORNERS * (1, -1) + 0.5) * boxes[:, None, 2:]
        self.texture_coordinates = (corners.reshape(-1, 2) / pixels.shape[1::-1]).astype(np.float32)
        return np.asarray(boxes[:, 2] / boxes[:, 3])


def _sheet(texts: Any) -> tuple[Any, Floats]:
    """An image of all the texts, and each one's left, top, width and height in it."""
    from PIL import Image, ImageDraw

    font, boxes, left, top = _font(), [], 0, 0
    for text in texts:
        width = min(int(font.getlength(text)) + 2 * _HALO_WIDTH + 4, _SHEET_WIDTH)
        if left + width > _SHEET_WIDTH:
            left, top = 0, top + _ROW
        boxes.append((left, top, width, _ROW))
        left += width
    image = Image.new("RGBA", (_SHEET_WIDTH, top + _ROW), (*_HALO[:3], 0))
    pen = ImageDraw.Draw(image)
    for text, (left, top, width, _) in zip(texts, boxes, strict=True):
        middle = (left + width / 2, top + _ROW / 2)
        pen.text(middle, text, _INK, font, "mm", stroke_width=_HALO_WIDTH, stroke_fill=_HALO)
    return np.array(image), np.array(boxes, float)


@cache
def _font() -> Any:
    """ChimeraX ships Matplotlib, and so this font, on every system."""
    from matplotlib import get_data_path
    from PIL import ImageFont

    return ImageFont.truetype(
        str(Path(get_data_path(), "fonts/ttf/DejaVuSans-Bold.ttf")), _FONT_SIZE
    )
