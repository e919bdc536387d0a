from typing import Any

from molpeel.arrays import Bools, Floats, Ints

_Columns = dict[str, Any]  # an array for each field of a C++ struct
_Views = dict[str, Any]  # a memoryview for each, so that molpeel-msms needs no NumPy

class Faces:
    def columns(self) -> tuple[_Columns, _Columns, _Columns, _Columns]:
        """The fields of `ConvexFaces`, `SaddleFaces`, `ConcaveFaces` and `Arcs`."""

class Surface:
    @property
    def attempt(self) -> int:
        """0, unless the first perturbation left a tie and another was drawn."""
    def cavities(self) -> Surface:
        """Each cavity by itself, as a body of solvent. Otherwise all solvent is one body."""
    def measures(self) -> tuple[_Views, _Views]:
        """By body and by atom, the areas convex, saddle, concave and accessible.

        By body there are also volume, accessible_volume and moment.
        """
    def linings(self) -> tuple[_Columns, _Columns]:
        """The measures by body; and body, atom, area and accessible, sorted by the first two."""
    def probe_centres(self) -> Floats:
        """(bodies, 3) one free position in each."""
    def faces(self, rows: Ints, /) -> Faces:
        """`rows`, unless it is empty, has the number by which the faces name each atom."""
    def mesh(
        self, density: float, area: float, accessible: bool, /
    ) -> tuple[tuple[memoryview, ...], float]:
        """Vertices, normals, atoms, creases, triangles, kinds and bodies; and the mesh's area."""

def build(
    xyz: Floats | memoryview[float],
    radii: Floats | memoryview[float],
    probe: float,
    cavities: bool,
    /,
) -> Surface: ...
def sasa(xyz: Floats, radii: Floats, probe: float, /) -> Floats: ...
def periodic_sasa(xyz: Floats, radii: Floats, box: Floats, probe: float, /) -> Floats: ...
def periodic_areas(xyz: Floats, radii: Floats, box: Floats, probe: float, /) -> _Views:
    """By atom, the areas convex, saddle, concave and accessible."""

def overlapping(xyz: Floats, radii: Floats, probe: float, chosen: Bools, /) -> Bools:
    """The chosen atoms, and those that overlap one when all are expanded by the probe."""
