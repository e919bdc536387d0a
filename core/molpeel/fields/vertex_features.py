"""The shape and chemistry of a surface, at each vertex of a mesh."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from molpeel.atoms import Atoms, properties
from molpeel.atoms.atom_types import atom_types
from molpeel.errors import InputError, of_type
from molpeel.fields.curvature import USUAL_SCALE, principal_curvatures, shape_index
from molpeel.fields.grid import Grid, sample_grid
from molpeel.fields.hydrogen_bonding import hydrogen_bond_potential
from molpeel.fields.lipophilicity import lipophilic_potential, log_p_shares
from molpeel.fields.potential import surface_potential
from molpeel.mesh import Mesh
from molpeel.mesh.measures import vertex_areas


def features(
    atoms: Atoms, mesh: Mesh, *, scale: float = USUAL_SCALE, grid: Grid | None = None
) -> dict[str, NDArray[Any]]:
    """Values at each vertex of a mesh of these atoms.

    Parameters
    ----------
    atoms : Atoms
        Those that the mesh was made from.
    mesh : Mesh
    scale : float
        The distance in Å over which curvature is measured. It grows on a mesh too coarse for it.
    grid : Grid, optional
        A potential to read at the vertices, in place of Coulomb's law.

    Returns
    -------
    dict of (v,) arrays
        k1, k2: the principal curvatures in 1/Å, positive where convex, with k1 ≥ k2.
        shape_index: from −1 in a cup to 1 on a cap.
        potential: in kcal/(mol e), 1.4 Å off the surface; or the grid's value, NaN outside it.
        hydropathy: Kyte and Doolittle's, of the residue; NaN if that is no amino acid.
        lipophilicity: the molecular lipophilic potential, positive where oily. It and
            hydrogen_bond are NaN for bare spheres.
        hydrogen_bond: from 1 over a donor's hydrogen to −1 over an acceptor's lone pair.
        atom, residue: rows of `atoms` and of `atoms.residue_labels`; -1 where there is none.

    References
    ----------
    P. Gainza and others, "Deciphering interaction fingerprints from protein molecular surfaces
    using geometric deep learning", Nat. Methods 17, 184 (2020).
    """
    of_type(atoms, Atoms, "Atoms, and then a Mesh of them")
    of_type(mesh, Mesh, "a Mesh, such as molpeel.even_mesh(atoms)")
    if grid is not None:
        of_type(grid, Grid, "a Grid, from molpeel.read_grid(path)")
    _check_fit(atoms, mesh)
    points, atom, types = mesh.vertices, mesh.atom, atom_types(atoms)
    k1, k2 = principal_curvatures(points, mesh.normals, vertex_areas(mesh), scale)
    oiliness = lipophilic_potential(atoms.xyz, log_p_shares(types), points)
    if (atoms.element == "").all():
        oiliness[:] = np.nan
    return {
        "k1": k1,
        "k2": k2,
        "shape_index": shape_index(k1, k2),
        "potential": (
            surface_potential(atoms, points, mesh.normals)
            if grid is None
            else sample_grid(grid, points)
        ),
        "hydropathy": np.append(properties.hydrophobicity(atoms), np.nan)[atom],
        "lipophilicity": oiliness,
        "hydrogen_bond": hydrogen_bond_potential(types, points, atom),
        "atom": atom.copy(),
        "residue": np.append(atoms.residue_index, -1)[atom].astype(np.int32),
    }


def _check_fit(atoms: Atoms, mesh: Mesh) -> None:
    """On its own atoms, most vertices of a mesh name an atom that is about the nearest."""
    if not len(atoms):
        raise InputError("the selection is empty; choose at least one atom")
    fits = mesh.atom.max(initial=-1) < len(atoms)
    if fits and len(named := np.flatnonzero(mesh.atom >= 0)):
        excess = []
        for vertex in named[:: max(1, len(named) // 15)]:
            gaps = np.linalg.norm(atoms.xyz - mesh.vertices[vertex], axis=1) - atoms.radii
            excess.append(gaps[mesh.atom[vertex]] - gaps.min())
        fits = np.median(excess) < 3
    if not fits:
        raise InputError("the mesh is not of these atoms; give those that it was made from")
