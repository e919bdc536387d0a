from molpeel.arrays import Bools, Floats, Ints

class Surface:
    @property
    def attempt(self) -> int:
        """0, unless the first perturbation left a tie and another was drawn."""
    def cavities(self) -> Surface:
        """Each cavity by itself, as a body of solvent. Otherwise all solvent is one body."""
    def measures(self) -> tuple[Floats, Floats]:
        """By body: four areas, two volumes and a moment. By atom: the four areas.

        The areas are convex, saddle, concave and accessible; the volumes excluded and accessible.
        """
    def description(self) -> tuple[Floats, Floats, Floats, Floats]:
        """The four tables of `Faces`, with their fields side by side."""
    def linings(self) -> tuple[Floats, Floats]:
        """The measures by body. Sorted rows of body, atom, area and accessible area."""
    def mesh(
        self, density: float, area: float, accessible: bool
    ) -> tuple[tuple[Floats, Floats, Ints, Bools, Ints, Ints, Ints], float]:
        """Vertices, normals, atoms, creases, triangles, kinds and bodies; and the mesh's area."""

def build(xyz: Floats, radii: Floats, probe: float, cavities: bool) -> Surface: ...
def sasa(xyz: Floats, radii: Floats, probe: float) -> Floats: ...
def overlapping(xyz: Floats, radii: Floats, probe: float, chosen: Bools) -> Bools:
    """The chosen atoms, and those that overlap one when all are expanded by the probe."""
