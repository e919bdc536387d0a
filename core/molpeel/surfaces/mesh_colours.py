"""Colours for points on a surface, with the schemes that need the surface itself."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.colours.colouring import Colouring, scaled_colouring
from molpeel.colours.schemes import CURVATURES, paint
from molpeel.errors import InputError
from molpeel.mesh import Mesh
from molpeel.mesh.measures import vertex_areas
from molpeel.surfaces.depth import depth, residue_depth

_SHALLOW_TO_DEEP = "f7f4e4 bfe3b4 52b9c2 2a74b3 22307e"


def point_colouring(
    atoms: Atoms, points: Floats, normals: Floats, atom: Ints, probe: float, **options: Any
) -> Colouring:
    """As `paint`, for every scheme. `probe` is that of the surface for patches and depth."""
    if options["colour"] == "patches":
        from molpeel.surfaces.patch_colours import usual_patch_colouring

        return usual_patch_colouring(atoms, points, probe)
    if options["colour"] == "depth":
        # An exposed atom's own depth is only its radius, so its residue's says more.
        by_residue = residue_depth(atoms, depth(atoms, probe))
        depths = np.append(by_residue[atoms.residue_index], np.nan)[atom]
        scale = {key: options[key] for key in ("low", "high", "palette") if key in options}
        return scaled_colouring("Depth of the residue (Å)", depths, _SHALLOW_TO_DEEP, **scale)
    return paint(atoms, points, normals, atom, **options)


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
    given = {"colour": colour, "globe": globe, "areas": vertex_areas(mesh), **options}
    found = point_colouring(atoms, mesh.vertices, mesh.normals, mesh.atom, probe or 0.0, **given)
    found.values[is_cap] = np.nan
    return found
