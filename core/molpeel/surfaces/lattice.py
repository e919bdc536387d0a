"""The surface by marching tetrahedra (Chan and Purisima 1998)."""

import numpy as np

from molpeel.atoms import Atoms
from molpeel.errors import InputError, positive
from molpeel.kernels import lattice as kernel
from molpeel.memory import check_memory
from molpeel.mesh import Mesh
from molpeel.surfaces.exact import Surface
from molpeel.surfaces.kinds import surface_of_kind
from molpeel.surfaces.solvent import Solvent, bounds

VERTICES_PER_SQUARE_EDGE = 3 + 2 * 3**0.5  # lattice edges cut by a surface of any slant, on average

_MOST_CELLS = 2**29
_MOST_BISECTIONS = 60
# Cells before the molecule. The fractions keep atoms at round coordinates off the lattice's planes.
_MARGIN = np.array([9.1371, 9.2893, 9.4157])


def lattice_mesh(
    atoms: Atoms,
    probe: float = 1.4,
    spacing: float = 0.6,
    *,
    kind: str = "excluded",
    cavities: bool = True,
    bisections: int | None = None,
    clean: bool = False,
) -> Mesh:
    """A closed, oriented mesh that does not intersect itself, with its vertices on the surface.

    Parameters
    ----------
    atoms : Atoms
    probe : float
        The probe's radius in Å.
    spacing : float
        The edge of the cube of the body-centred lattice, in Å.
    kind : {"excluded", "accessible", "vdw"}
    cavities : bool
        False gives the outer surface alone.
    bisections : int, optional
        Place each vertex by this many halvings of its edge, as the paper does, and not exactly.
    clean : bool
        Mend thin triangles, so that 99% have no angle under 20° and none has one under 5°.

    Returns
    -------
    Mesh
        With about 6.5 / spacing² vertices per Å².

    References
    ----------
    S. L. Chan and E. O. Purisima, J. Comput. Chem. 19, 1268 (1998).
    """
    positive("spacing", spacing)
    whole = surface_of_kind(atoms, kind, probe, cavities)
    return march_surface(whole, spacing, bisections, clean)


def march_surface(
    whole: Surface, spacing: float, bisections: int | None = None, clean: bool = False
) -> Mesh:
    """The lattice mesh of a surface that is already computed."""
    spacing = positive("spacing", spacing)
    if bisections is not None and bisections not in range(_MOST_BISECTIONS + 1):
        raise InputError(
            f"bisections is {bisections!r}; give a whole number from 0 to {_MOST_BISECTIONS}"
        )
    if bisections is not None and clean:
        raise InputError("cleaning keeps vertices on the exact surface; leave out bisections")
    if not whole.area:
        return Mesh([], [])
    count = VERTICES_PER_SQUARE_EDGE * whole.area / spacing / spacing
    check_memory(count, "vertices", 500 if clean else 160, "use a larger spacing")
    low, high = bounds(whole.atoms)
    width = float((high - low).max())
    if width / spacing > _MOST_CELLS:
        raise InputError(f"the atoms span {width:g} Å; use a larger spacing, or mesh them in parts")
    too_coarse = InputError(f"no lattice point is in the molecule; use a spacing under {spacing:g}")
    if spacing > 10 * width:
        raise too_coarse
    origin = spacing * (np.floor(low / spacing) - _MARGIN)
    vertices, normals, atom, kind, triangles = kernel.mesh(
        Solvent(whole).kernel,
        origin[None],
        spacing,
        int(width / spacing + 2 * _MARGIN.max()),
        -1 if bisections is None else int(bisections),
        bool(clean),
    )
    if not len(triangles):
        raise too_coarse
    return Mesh(vertices, triangles, normals=normals, atom=atom, kind=kind)
