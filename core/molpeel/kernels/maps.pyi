import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Bools, Floats, Ints

def map_equal_area(vertices: Floats, triangles: Ints, /) -> Floats: ...
def carve(empty: Bools, /) -> NDArray[np.uint8]: ...
def locate(
    points: Floats, triangles: Ints, beyond: Ints, directions: Floats, /
) -> tuple[Ints, Floats]: ...
