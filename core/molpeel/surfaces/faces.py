"""The analytical description of the excluded surface, as arrays."""

from dataclasses import dataclass

from molpeel.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class ConvexFaces:
    """Connected patches of the atoms' own spheres. An atom may have several.

    Attributes
    ----------
    atom : (n,) array
        The atom's row.
    centre : (n, 3) array
        Of the atom, in Å.
    radius : (n,) array
        Of the atom, in Å.
    area : (n,) array
        In Å².
    """

    atom: Ints
    centre: Floats
    radius: Floats
    area: Floats


@dataclass(frozen=True)
class SaddleFaces:
    """Parts of tori. The probe starts at `centre + radius * start` and turns by `sweep`.

    Attributes
    ----------
    atoms : (n, 2) array
        The rows of the atoms that the probe rolls on.
    centre : (n, 3) array
        Of the circle that the probe's centre follows, in Å.
    axis : (n, 3) array
        The unit vector from the first atom to the second.
    radius : (n,) array
        Of that circle, in Å.
    start : (n, 3) array
        A unit vector at right angles to the axis.
    sweep : (n,) array
        In radians, right-handed about the axis; 2π on a free torus.
    cusps : (n,) array
        True where the probe crosses the axis, so the face is two horns with sharp tips.
    area : (n,) array
        In Å².
    """

    atoms: Ints
    centre: Floats
    axis: Floats
    radius: Floats
    start: Floats
    sweep: Floats
    cusps: Bools
    area: Floats


@dataclass(frozen=True)
class ConcaveFaces:
    """What the other probes leave of the triangle on a probe that touches three atoms.

    Attributes
    ----------
    atoms : (n, 3) array
        The rows of those atoms.
    centre : (n, 3) array
        Of the probe, in Å.
    area : (n,) array
        In Å².
    """

    atoms: Ints
    centre: Floats
    area: Floats


@dataclass(frozen=True)
class Arcs:
    """The circular arcs where two faces meet. Each starts at `centre + radius * start`.

    A convex or concave face lies on the side of its arcs' planes that the axis points away from
    where it is `faces[:, 0]`, and on the other side where it is `faces[:, 1]`.

    Attributes
    ----------
    faces : (n, 2) array
        The numbers of the faces; -1 for one that a partial surface leaves out.
    centre : (n, 3) array
        Of the circle, in Å.
    axis : (n, 3) array
        The unit normal of the circle's plane.
    radius : (n,) array
        In Å.
    start : (n, 3) array
        A unit vector at right angles to the axis.
    sweep : (n,) array
        In radians, right-handed about the axis.
    crease : (n,) array
        True where the faces meet at an angle: two probes, or two atoms at probe 0.
    """

    faces: Ints
    centre: Floats
    axis: Floats
    radius: Floats
    start: Floats
    sweep: Floats
    crease: Bools


@dataclass(frozen=True)
class Faces:
    """Every face of a surface, and the arcs between them, as `Surface.faces` gives them.

    Attributes
    ----------
    probe : float
        The probe's radius in Å.
    convex : ConvexFaces
    saddle : SaddleFaces
    concave : ConcaveFaces
        Faces are numbered through these three tables in turn.
    arcs : Arcs

    References
    ----------
    M. L. Connolly, J. Appl. Cryst. 16, 548 (1983).
    """

    probe: float
    convex: ConvexFaces
    saddle: SaddleFaces
    concave: ConcaveFaces
    arcs: Arcs
