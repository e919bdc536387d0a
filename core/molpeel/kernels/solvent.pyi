from typing import Any

from molpeel.arrays import Floats, Ints
from molpeel.kernels.surface import Faces

class Solvent:
    def __init__(
        self, faces: Faces, centres: Floats, expanded_radii: Floats, has_cavities: bool, /
    ) -> None: ...
    def depths(self, points: Floats, within: float, /) -> Floats: ...
    def crossings(self, inner: Floats, outer: Floats, /) -> dict[str, Any]:
        """The arrays points, normals, atom and kind."""

class SurfaceDistance:
    def __init__(self, solvent: Solvent, faces: Faces, /) -> None: ...
    def nearest(self, points: Floats, /) -> dict[str, Any]:
        """The arrays points, normals, atom, kind and distance."""

def verdicts(centres: Floats, expanded_radii: Floats, probe: float, points: Floats, /) -> Ints: ...
