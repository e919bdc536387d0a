"""The analytical description of the excluded surface, as arrays. Lengths are in Å.

Faces are numbered through the three tables in turn: convex, then saddle, then concave.
"""

from dataclasses import dataclass

from molpeel.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class ConvexFaces:
    """Connected patches of the atoms' own spheres. An atom may have several."""

    atom: Ints  # (n,)
    centre: Floats  # (n, 3)
    radius: Floats  # (n,)
    area: Floats  # (n,)


@dataclass(frozen=True)
class SaddleFaces:
    """Parts of tori. The probe starts at `centre + radius * start` and turns by `sweep`."""

    atoms: Ints  # (n, 2)
    centre: Floats  # (n, 3)
    axis: Floats  # (n, 3) unit vector from the first atom to the second
    radius: Floats  # (n,) of the circle that the probe's centre follows
    start: Floats  # (n, 3) unit vector at right angles to the axis
    sweep: Floats  # (n,) radians, right-handed about the axis; 2π on a free torus
    cusps: Bools  # (n,) the probe crosses the axis, so the face is two horns with sharp tips
    area: Floats  # (n,)


@dataclass(frozen=True)
class ConcaveFaces:
    """What the other probes leave of the triangle on a probe that touches three atoms."""

    atoms: Ints  # (n, 3)
    centre: Floats  # (n, 3) of the probe
    area: Floats  # (n,)


@dataclass(frozen=True)
class Arcs:
    """The circular arcs where two faces meet. Each starts at `centre + radius * start`.

    A convex or concave face lies on the side of its arcs' planes that the axis points away from
    where it is `faces[:, 0]`, and on the other side where it is `faces[:, 1]`.
    """

    faces: Ints  # (n, 2) face numbers
    centre: Floats  # (n, 3)
    axis: Floats  # (n, 3) unit vector
    radius: Floats  # (n,)
    start: Floats  # (n, 3) unit vector at right angles to the axis
    sweep: Floats  # (n,) radians, right-handed about the axis
    crease: Bools  # (n,) the faces meet at an angle: two probes, or two atoms at probe 0


@dataclass(frozen=True)
class Faces:
    """Every face of a surface, and the arcs between them."""

    probe: float
    convex: ConvexFaces
    saddle: SaddleFaces
    concave: ConcaveFaces
    arcs: Arcs
