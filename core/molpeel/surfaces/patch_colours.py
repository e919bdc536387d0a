"""Patches as a colouring of any drawing of the outer surface."""

from collections.abc import Sequence

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.colours.colouring import Colouring
from molpeel.colours.palette import categories, rgb
from molpeel.errors import InputError
from molpeel.surfaces.patches import KINDS, Patch, PatchFinder

_CODES = {
    "none": "eef0f2",
    "hydrophobic": "e8b13c",
    "positive": "4a7fd0",
    "negative": "dc5a55",
    "values": "4cb08a",
}
COLOURS = {kind: rgb(code)[0] for kind, code in _CODES.items()}

_ON_THE_SURFACE = 1.0  # Å; a point that is farther from the outer surface has no value


def usual_patch_colouring(atoms: Atoms, points: Floats, probe: float) -> Colouring:
    """The hydrophobic, positive and negative patches, with the default levels."""
    finder = PatchFinder(atoms, probe, None)
    return patch_colouring(finder, [each for kind in KINDS for each in finder.find(kind)], points)


def patch_colouring(finder: PatchFinder, found: Sequence[Patch], points: Floats) -> Colouring:
    """The kind of patch at (p, 3) points. Where patches overlap, the earlier one shows."""
    from scipy.spatial import KDTree

    kinds = ["none", *dict.fromkeys(patch.kind for patch in found)]
    tree = KDTree(finder.mesh.vertices)
    kind = np.zeros(len(finder.mesh.vertices) + 1)
    kind[-1] = np.nan
    for patch in reversed(found):
        distance, vertex = tree.query(patch.mesh().vertices)
        kind[vertex[distance == 0]] = kinds.index(patch.kind)
    nearest = tree.query(points, distance_upper_bound=_ON_THE_SURFACE)[1]
    if np.isnan(kind[nearest]).mean() > 0.5:
        raise InputError("patches lie on the outer excluded surface; colour that, or use patches")
    palette = categories("Patch", kinds, " ".join(_CODES[name] for name in kinds))
    return Colouring(kind[nearest], palette, smooth=True)
