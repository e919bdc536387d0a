from molpeel.arrays import Floats, Ints

def make_even(
    solvent: object,
    vertices: Floats,
    normals: Floats,
    atoms: Ints,
    kinds: Ints,
    triangles: Ints,
    edge: float,
) -> tuple[Floats, Floats, Ints, Ints, Ints, int, int, bool]: ...
