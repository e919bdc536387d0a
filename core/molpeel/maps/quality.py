"""How true a map is to its surface."""

from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Floats
from molpeel.maps.spherical import solid_angles
from molpeel.mesh import Mesh
from molpeel.mesh.measures import corner_angles


@dataclass(frozen=True)
class Quality:
    """How true a map is to its surface.

    A triangle's area ratio is its share of the sphere over its share of the surface.

    Attributes
    ----------
    flipped : int
        Triangles that face inwards on the sphere, or have no area there.
    coverage : float
        The triangles' areas over the sphere's: 1 when it is covered exactly once.
    true_to_area : float
        The share of the surface with an area ratio from 1/1.5 to 1.5.
    area_distortion : float
        The mean distance of the area ratio from 1, weighted by area.
    angle_distortion : float
        The rms change in the triangles' angles, in degrees.
    octants : (8,) array
        The share of the surface in each octant, from −x −y −z to +x +y +z.
    """

    flipped: int
    coverage: float
    true_to_area: float
    area_distortion: float
    angle_distortion: float
    octants: Floats

    @property
    def octant_deviation(self) -> float:
        """The rms difference of the octants' shares from 0.125."""
        return float(np.sqrt(np.mean((self.octants - 0.125) ** 2)))


def measure(mesh: Mesh, points: Floats) -> Quality:
    """The quality of the map that takes the mesh's vertices to unit vectors."""
    areas = mesh.triangle_areas
    share, mapped = areas / areas.sum(), solid_angles(points, mesh.triangles) / (4 * np.pi)
    ratio = np.divide(mapped, share, out=np.ones_like(share), where=share > 1e-15)
    turns = corner_angles(points, mesh.triangles) - corner_angles(mesh.vertices, mesh.triangles)
    octant = (points[mesh.triangles].sum(axis=1) > 0) @ np.array([4, 2, 1])
    return Quality(
        flipped=int(np.count_nonzero(~(mapped > 0))),
        coverage=float(np.abs(mapped).sum()),
        true_to_area=float(share[(ratio >= 1 / 1.5) & (ratio <= 1.5)].sum()),
        area_distortion=float(np.abs(mapped - share).sum()),
        angle_distortion=float(np.degrees(np.sqrt(np.mean(turns**2)))),
        octants=np.bincount(octant, share, 8).astype(np.float64),
    )
