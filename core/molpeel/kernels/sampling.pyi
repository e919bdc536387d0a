from molpeel.arrays import Bools, Floats, Ints
from molpeel.kernels.surface import Faces

_Drawn = tuple[Floats, Floats, Ints, Ints, Ints]  # points, normals, atoms, kinds, segments

# Unless `chosen` is empty, only the faces that touch a chosen atom are drawn.
def dots(faces: Faces, xyz: Floats, radii: Floats, chosen: Bools, density: float, /) -> _Drawn: ...
def wires(faces: Faces, xyz: Floats, radii: Floats, chosen: Bools, spacing: float, /) -> _Drawn: ...
