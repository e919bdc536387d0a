import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Bools, Floats, Ints

_Mesh = tuple[Floats, Floats, Ints, Ints, Ints]  # vertices, normals, atoms, kinds, triangles

def march_array(values: NDArray[np.float32]) -> tuple[Floats, Ints, Ints]: ...
def verdicts(centres: Floats, expanded_radii: Floats, probe: float, points: Floats) -> Ints: ...

class Solvent:
    def __init__(
        self,
        probe: float,
        centres: Floats,
        expanded_radii: Floats,
        exposed: NDArray[np.uint8],
        paths: object,
        path_atoms: Ints,
        has_cavities: bool,
    ) -> None: ...
    def depths(self, points: Floats, within: float) -> Floats: ...
    def crossings(self, inner: Floats, outer: Floats) -> _Mesh: ...
    def mask(self, origin: Floats, spacing: float, out: Bools) -> None: ...
    def mesh(
        self, origin: Floats, spacing: float, cells: int, bisections: int, clean: bool
    ) -> _Mesh: ...
