import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Bools, Floats, Ints
from molpeel.kernels.solvent import Solvent

_Mesh = tuple[Floats, Floats, Ints, Ints, Ints]  # vertices, normals, atoms, kinds, triangles

def march_array(values: NDArray[np.float32], /) -> tuple[Floats, Ints, Ints]: ...
def mask(solvent: Solvent, origin: Floats, spacing: float, out: Bools, /) -> None: ...
def mesh(
    solvent: Solvent, origin: Floats, spacing: float, cells: int, bisections: int, clean: bool, /
) -> _Mesh: ...
