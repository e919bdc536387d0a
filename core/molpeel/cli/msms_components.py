"""The outer surface and the cavities, as molpeel-msms reports them."""

from __future__ import annotations

import warnings
from array import array
from collections.abc import Sequence
from typing import NamedTuple

import molpeel
from molpeel.cli.msms_flags import Flags
from molpeel.errors import InputError
from molpeel.files.meshes.msms import Sphere
from molpeel.kernels import surface as kernel
from molpeel.surfaces.density import MeshColumns, fine_enough_mesh


class Component(NamedTuple):
    kind_areas: tuple[float, float, float]  # concave, saddle and convex, in MSMS's order
    atom_area: Sequence[float]
    atom_sas_area: Sequence[float]
    volume: float  # negative for a cavity
    mesh: molpeel.Mesh | MeshColumns | None


def components_of(spheres: list[Sphere], flags: Flags) -> list[Component]:
    density = flags.density if flags.triangles else None
    surfaced = [sphere.surfaced for sphere in spheres]
    only = None if all(surfaced) else surfaced
    wants_cavities = flags.all_components or flags.cavity_atoms
    if spheres and only is None and not wants_cavities:
        return [_whole_outer_surface(spheres, flags.probe, density)]

    atoms = molpeel.Atoms([sphere[:3] for sphere in spheres], [sphere.radius for sphere in spheres])
    cavities = molpeel.surface(atoms, flags.probe, only=only).cavities if wants_cavities else []
    if flags.cavity_atoms:
        for cavity in cavities:
            if set(flags.cavity_atoms) <= set(cavity.atoms.tolist()):
                return [_of_cavity(cavity, len(atoms), density)]
        listed = " ".join(map(str, flags.cavity_atoms))
        raise InputError(f"no cavity is lined by atoms {listed}; count the atoms from 0")
    outer = molpeel.surface(atoms, flags.probe, cavities=False, only=only)
    first = Component(
        (outer.concave_area, outer.saddle_area, outer.convex_area),
        outer.atom_area.tolist(),
        outer.atom_sas_area.tolist(),
        outer.volume,
        outer.mesh(density) if density else None,
    )
    return [first, *(_of_cavity(cavity, len(atoms), density) for cavity in cavities)]


def _whole_outer_surface(spheres: list[Sphere], probe: float, density: float | None) -> Component:
    """The usual call goes straight to the kernels, and so never imports NumPy."""
    coordinates = array("d", [value for sphere in spheres for value in sphere[:3]])
    xyz = memoryview(coordinates).cast("B").cast("d", (len(spheres), 3))
    radii = memoryview(array("d", [sphere.radius for sphere in spheres])).cast("B").cast("d")
    surface = kernel.build(xyz, radii, probe, False)
    totals, by_atom = surface.measures()
    kinds = ("convex", "saddle", "concave")
    convex, saddle, concave = (sum(totals[kind]) for kind in kinds)
    atom_area = [a + b + c for a, b, c in zip(*(by_atom[kind] for kind in kinds), strict=True)]
    mesh = None
    if density:
        mesh, _, shortfall = fine_enough_mesh(surface, density, convex + saddle + concave)
        if shortfall:
            warnings.warn(shortfall, RuntimeWarning, stacklevel=1)
    volume = sum(totals["volume"])
    return Component((concave, saddle, convex), atom_area, by_atom["accessible"], volume, mesh)


def _of_cavity(cavity: molpeel.Cavity, count: int, density: float | None) -> Component:
    excluded, accessible = [0.0] * count, [0.0] * count
    for k, atom in enumerate(cavity.atoms):
        excluded[atom], accessible[atom] = cavity.atom_area[k], cavity.atom_sas_area[k]
    kinds = (cavity.concave_area, cavity.saddle_area, cavity.convex_area)
    mesh = cavity.mesh(density) if density else None
    return Component(kinds, excluded, accessible, -cavity.volume, mesh)
