import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Floats, Ints

def march_array(values: NDArray[np.float32]) -> tuple[Floats, Ints, Ints]: ...
