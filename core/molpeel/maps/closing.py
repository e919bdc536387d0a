"""The surface of any molecule as one piece without handles."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Bools, Floats, Ints, principal_frame
from molpeel.atoms import Atoms
from molpeel.errors import InputError, not_negative, positive
from molpeel.kernels import maps as kernel
from molpeel.maps.spherical import rotated
from molpeel.mesh import Mesh, topology
from molpeel.mesh.checks import pieces
from molpeel.surfaces.exact import surface
from molpeel.surfaces.marching import Marched, march
from molpeel.surfaces.solvent import Solvent, bounds

_MOST_CUBES = 20e6  # under 1 GB while the lattice is carved and marched
_SHIFT = np.array([0.1371, 0.2893, 0.4157])  # keeps lattice points off planes of symmetry
_COARSEST = 2.4  # Å; up to here, every atom of radius 1.35 Å holds a lattice point


@dataclass(frozen=True)
class Closing:
    """What was done to make a surface a sphere.

    Attributes
    ----------
    cavities : int
        Dropped from a given mesh. Those of atoms are never meshed.
    handles, pieces : int
        The handles that were closed, and the pieces that were joined into one.
    caps : int
        Patches of added surface. A closed tunnel shows one on each side.
    cap_area : float
        In Å².
    spacing : float or None
        Of the lattice, in Å; None for a given mesh.
    """

    cavities: int = 0
    handles: int = 0
    pieces: int = 1
    caps: int = 0
    cap_area: float = 0.0
    spacing: float | None = None


def closed_surface(atoms: Atoms, probe: float, spacing: float | None) -> tuple[Mesh, Closing]:
    """A genus-0 mesh. Its vertices lie on the exact surface, but for those of caps: atom -1."""
    probe = not_negative("probe", probe)
    if not atoms.radii.any():
        raise InputError("there is no atom with a radius; choose at least one")
    centre, axes = principal_frame(atoms.xyz[atoms.radii > 0])
    axes = axes.round(11)  # LAPACK's last bits differ between machines, and a map magnifies them.
    turned = atoms.replace(xyz=rotated(atoms.xyz - centre, axes))
    origin, spacing, shape = _block(turned[turned.radii > 0], spacing)
    whole = surface(turned, probe, cavities=False)
    solvent = Solvent(whole)
    empty = solvent.mask(origin, spacing, (*shape, 2))
    _check_nothing_is_missed(turned[whole.atom_area > 0], empty, origin, spacing)

    # The most open points go first, so a tunnel stays closed only where it is narrowest.
    marched = march(kernel.carve(empty).reshape(empty.shape).view(bool))
    inner, outer = (
        origin + spacing * _position(sites, empty.shape) for sites in (marched.inner, marched.outer)
    )
    cap = empty.ravel()[marched.inner]
    exact = solvent.crossings(inner[~cap], outer[~cap])
    vertices = (inner + outer) / 2
    vertices[~cap] = exact.points
    capping = np.unique(np.flatnonzero(cap[marched.triangles]) // 3)
    _smooth_caps(vertices, marched.triangles[capping], cap, inner, outer)

    vertices = rotated(vertices, axes.T) + centre
    normals = Mesh(vertices, marched.triangles[capping]).normals
    mesh = Mesh(vertices, marched.triangles, normals=normals)
    mesh.normals[~cap], mesh.atom[~cap] = rotated(exact.normals, axes.T), exact.atom
    caps = mesh.part(capping)
    count, handles = _pieces_and_handles(march(~empty), marched)
    return mesh, Closing(0, handles, count, len(np.unique(pieces(caps))), caps.area, spacing)


def _block(atoms: Atoms, spacing: float | None) -> tuple[Floats, float, tuple[int, int, int]]:
    """The origin, spacing and shape of a lattice with two empty layers around the atoms."""
    low, high = bounds(atoms)
    if spacing is None:
        suited = np.interp(np.log10(len(atoms)), (0, 2, 3.3, 4.2, 5.2), (0.3, 0.7, 1.2, 1.2, 2.4))
        fitting = np.cbrt(2 * np.prod(high - low) / _MOST_CUBES)
        scale = np.percentile(atoms.radii, 90) / 1.7  # 1 for atoms; more for coarse beads
        spacing = float(f"{min(max(scale * suited, fitting), scale * _COARSEST):.2g}")
    spacing = positive("spacing", spacing)
    first, last = np.floor(low / spacing) - 4, np.ceil(high / spacing) + 3
    if np.prod(last - first) > _MOST_CUBES:
        size = " × ".join(f"{side:.0f}" for side in high - low)
        raise InputError(
            f"the atoms span {size} Å, too much for a spacing of {spacing:g} Å; "
            "give a larger spacing, or map the pieces one by one"
        )
    nx, ny, nz = (int(count) for count in last - first)
    return (first + _SHIFT) * spacing, spacing, (nx, ny, nz)


def _check_nothing_is_missed(exposed: Atoms, empty: Bools, origin: Floats, spacing: float) -> None:
    """An atom that lies by itself can fall between the points of the lattice."""
    cubes = np.rint((exposed.xyz - origin) / spacing).astype(np.intp)
    around = cubes[:, None] + np.indices((3, 3, 3)).reshape(3, -1).T - 1
    if missed := np.count_nonzero(empty[tuple(around.T)].all(axis=(0, 2))):
        raise InputError(
            f"a spacing of {spacing:g} Å misses {missed} of the atoms; give a finer spacing"
        )


def _position(sites: Ints, shape: tuple[int, ...]) -> Floats:
    *cube, centred = np.unravel_index(sites, shape)
    return np.stack(cube, axis=1) + centred[:, None] / 2


def _smooth_caps(
    vertices: Floats, triangles: Ints, cap: Bools, inner: Floats, outer: Floats
) -> None:
    """Slide the caps' vertices along their lattice edges, where the mesh cannot cross itself."""
    neighbours = topology.neighbours(triangles, len(vertices))[cap]
    valence = np.diff(neighbours.indptr)[:, None]
    base, edge = inner[cap], outer[cap] - inner[cap]
    for _ in range(20):
        offset = neighbours @ vertices / valence - base
        along = (offset * edge).sum(axis=1) / (edge * edge).sum(axis=1)
        vertices[cap] = base + np.clip(along, 0.15, 0.85)[:, None] * edge


def _pieces_and_handles(whole: Marched, closed: Marched) -> tuple[int, int]:
    """The pieces and handles of the parts of the whole surface that show in the closed one."""
    start, end = topology.half_edges(whole.triangles)
    rising = start < end  # Each edge has one such half.
    piece = topology.components(len(whole.vertices), start[rising], end[rising])
    outside = np.unique(piece[np.isin(whole.outer, closed.outer)])
    # On a closed mesh V − E + F is V − F / 2: 2 for each piece, less 2 for each handle.
    euler = np.bincount(piece) - np.bincount(piece[whole.triangles[:, 0]]) // 2
    return len(outside), len(outside) - int(euler[outside].sum()) // 2
