import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Floats, Ints

def strips(triangles: Ints, vertices: int) -> tuple[Ints, Ints]:
    """The vertices of all the strips in a row, and where each strip starts."""

def stream(
    corners: Ints,
    starts: Ints,
    vertices: Floats,
    normals: Floats,
    colours: Floats,
    codes: tuple[float, float, float, float, float, float],
) -> NDArray[np.float32]:
    """Runs of vertices as drawing operations. Normals and colours may have no rows.

    The codes are those of begin, its mode, end, colour, normal and vertex.
    """
