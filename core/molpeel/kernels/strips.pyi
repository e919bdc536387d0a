import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Bools, Floats, Ints

def creases(
    triangles: Ints, vertices: Floats, normals: Floats, crease: Bools
) -> tuple[Ints, Ints, Floats]:
    """New triangles, and for each vertex that they add, the one that it copies and its normal."""

def strips(triangles: Ints, vertices: Floats) -> tuple[Ints, Ints]:
    """The vertices of all the strips in a row, and where each strip starts."""

def stream(
    corners: Ints,
    starts: Ints,
    vertices: Floats,
    normals: Floats,
    colours: Floats,
    codes: tuple[float, float, float, float, float, float],
    ending: NDArray[np.float32],
) -> NDArray[np.float32]:
    """Runs of vertices as drawing operations. Normals and colours may have no rows.

    The codes are those of begin, its mode, end, colour, normal and vertex. `ending` comes last.
    """
