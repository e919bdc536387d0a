from molpeel.arrays import Ints

def strips(triangles: Ints, vertices: int) -> tuple[Ints, Ints]:
    """The vertices of all the strips in a row, and where each strip starts."""
