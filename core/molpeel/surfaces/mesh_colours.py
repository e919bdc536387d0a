"""Colours for the vertices of a mesh that is mapped."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.colours.colouring import Colouring, scaled_colouring
from molpeel.colours.schemes import CURVATURES, paint
from molpeel.errors import InputError
from molpeel.mesh import Mesh
from molpeel.mesh.measures import vertex_areas


def mesh_colouring(
    mesh: Mesh,
    atoms: Atoms | None,
    probe: float | None,
    globe: Floats,
    colour: str | ArrayLike | Colouring,
    options: dict[str, Any],
) -> Colouring:
    """As `SphereMap.colouring`. `globe` is each vertex's place on the unit sphere."""
    if isinstance(colour, Colouring):
        return colour
    if not isinstance(colour, str):
        if np.shape(colour) != (len(globe),):
            raise InputError(
                f"give one number for each of the {len(globe)} vertices, "
                'or colour "values" and values for the atoms or residues'
            )
        found = scaled_colouring("Value", np.array(colour, np.float64), **options)
        return Colouring(found.values, found.palette, smooth=True)
    is_cap = (mesh.atom < 0) & (atoms is not None)
    if atoms is None:
        if colour not in ("octant", "grid", *CURVATURES):
            raise InputError(f"colouring by {colour} needs atoms; give a number for each vertex")
        atoms = Atoms([], [])
    if colour == "patches":
        from molpeel.surfaces.patch_colours import usual_patch_colouring

        found = usual_patch_colouring(atoms, mesh.vertices, probe or 0.0)
    else:
        given = {"globe": globe, "areas": vertex_areas(mesh), **options}
        found = paint(atoms, mesh.vertices, mesh.normals, mesh.atom, colour=colour, **given)
    found.values[is_cap] = np.nan
    return found
