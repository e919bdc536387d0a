"""Labels as lettering in the scene: dark, with a white rim, to be read on any background."""

from __future__ import annotations

import numpy as np

from molpeel.arrays import Floats, unit
from molpeel.commands.common.outcome import Labels
from molpeel_host.drawing import LABEL_HEIGHT, Drawing
from molpeel_pymol.cgo import Numbers, compiled
from molpeel_pymol.lettering import Flat, lettered

INK = (0.08, 0.09, 0.11)
PAPER = (1.0, 1.0, 1.0)

_INK_LIFT = 0.04  # of the height, above the rim


def label_graphics(labels: Labels, camera: Floats) -> Numbers:
    """Each label lies across its normal, or else faces the camera, and is upright as seen."""
    right, up, towards = camera
    normals = np.tile(towards, (len(labels.texts), 1)) if labels.normals is None else labels.normals
    across = unit(np.cross(up, normals) + 1e-6 * right)
    axes = np.stack([across, np.cross(normals, across)], axis=1) * (labels.height or LABEL_HEIGHT)
    texts = [lettered(str(text)) for text in labels.texts]
    lifted = labels.points + _INK_LIFT * (labels.height or LABEL_HEIGHT) * normals
    rims = _placed([text.rim for text in texts], labels.points, axes, normals, PAPER)
    inks = _placed([text.ink for text in texts], lifted, axes, normals, INK)
    return np.concatenate([compiled(rims), compiled(inks)])


def _placed(
    flats: list[Flat], origins: Floats, axes: Floats, normals: Floats, colour: tuple[float, ...]
) -> Drawing:
    whole = Flat.join(flats)
    label = np.repeat(np.arange(len(flats)), [len(flat.points) for flat in flats])
    vertices = origins[label] + np.einsum("pi,pij->pj", whole.points, axes[label])
    return Drawing(vertices, normals[label], np.tile(colour, (len(label), 1)), whole.triangles)
