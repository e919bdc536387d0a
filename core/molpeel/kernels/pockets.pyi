from molpeel.arrays import Floats, Ints

def network(
    xyz: Floats, radii: Floats, probe: float, least: float, large: float
) -> tuple[Floats, Ints, Ints, Floats, Floats, Ints]:
    """The fields of `Network` in core/kernels/pockets/network.hpp. A ball is x, y, z and radius."""

def basins(heights: Floats, edges: Ints, passes: Floats, share: float) -> Ints:
    """Each node's basin, named by its least node. The edges come highest pass first.

    An edge joins two basins if its pass is at least `share` of the lower one's peak.
    """

def nearest(points: Floats, balls: Floats) -> tuple[Floats, Ints]:
    """The gap from each point to the nearest ball's surface, and its row; or infinity and -1."""

def fading_sums(points: Floats, sources: Floats, values: Floats, reach: float) -> Floats:
    """Flat (points, k): the sources' (sources, k) values times (1 − (distance / reach)²)²."""
