"""The program `molpeel-msms`, which stands in for MSMS 2.6.1."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import molpeel
from molpeel.arrays import Bools, Floats
from molpeel.atoms import Atoms
from molpeel.cli.msms_flags import USAGE, Flags, parse_flags
from molpeel.errors import InputError
from molpeel.files.meshes.msms import Header, read_spheres, write_areas, write_triangles
from molpeel.files.tables.writing import printable
from molpeel.mesh import Mesh
from molpeel.surfaces.cavity import Cavity

_HYDROGEN_RADIUS = 1.2


@dataclass(frozen=True)
class _Component:
    """The outer surface or a cavity."""

    kind_areas: tuple[float, float, float]  # concave, saddle and convex, in MSMS's order
    atom_area: Floats
    atom_sas_area: Floats
    volume: float  # negative for a cavity
    mesh: Mesh | None


def run(words: Sequence[str]) -> int:
    if (flags := parse_flags(words)) is None:
        print(USAGE)
        return 0
    atoms, surfaced = read_spheres(flags.sphere_file)
    # MSMS numbers the spheres without these.
    kept = (atoms.radii > 0) & ~(flags.no_hydrogens & np.isclose(atoms.radii, _HYDROGEN_RADIUS))
    atoms, surfaced = atoms[kept], surfaced[kept]
    components = _components(atoms, surfaced, flags)
    header = Header(flags.sphere_file, len(atoms), flags.density, flags.probe)
    for number, component in enumerate(components):
        if flags.mesh_file and component.mesh:
            stem = flags.mesh_file + (f"_{number}" if number else "")
            write_triangles(stem, component.mesh, atoms.name, header if flags.header else None)
    if flags.area_file and flags.areas:
        columns = [(each.atom_area, each.atom_sas_area) for each in components]
        stem = flags.area_file.removesuffix(Path(flags.area_file).suffix)
        write_areas(f"{stem}.area", columns, atoms.name)
    print(*map(printable, _log(atoms, surfaced, flags, components)), sep="\n")
    return 0


def _components(atoms: Atoms, surfaced: Bools, flags: Flags) -> list[_Component]:
    only = None if surfaced.all() else surfaced
    density = flags.density if flags.triangles else None
    cavities = []
    if flags.all_components or flags.cavity_atoms:
        cavities = molpeel.surface(atoms, flags.probe, only=only).cavities
    if flags.cavity_atoms:
        for cavity in cavities:
            if np.isin(flags.cavity_atoms, cavity.atoms).all():
                return [_of_cavity(cavity, len(atoms), density)]
        listed = " ".join(map(str, flags.cavity_atoms))
        raise InputError(f"no cavity is lined by atoms {listed}; count the atoms from 0")
    outer = molpeel.surface(atoms, flags.probe, cavities=False, only=only)
    first = _Component(
        (outer.concave_area, outer.saddle_area, outer.convex_area),
        outer.atom_area,
        outer.atom_sas_area,
        outer.volume,
        outer.mesh(density) if density else None,
    )
    return [first, *(_of_cavity(cavity, len(atoms), density) for cavity in cavities)]


def _of_cavity(cavity: Cavity, count: int, density: float | None) -> _Component:
    areas = np.zeros((2, count))
    areas[:, cavity.atoms] = cavity.atom_area, cavity.atom_sas_area
    kinds = (cavity.concave_area, cavity.saddle_area, cavity.convex_area)
    mesh = cavity.mesh(density) if density else None
    return _Component(kinds, areas[0], areas[1], -cavity.volume, mesh)


def _log(atoms: Atoms, surfaced: Bools, flags: Flags, components: list[_Component]) -> list[str]:
    """The parts of MSMS's log that scripts read."""
    lines = [
        f"molpeel {molpeel.__version__}, standing in for MSMS 2.6.1",
        f"INPUT  {flags.sphere_file} {len(atoms)} spheres {(~surfaced).sum()} collision only, "
        f"radii {atoms.radii.min():6.3f} to {atoms.radii.max():6.3f}",
        f"PARAM  Probe_radius {flags.probe:6.3f} density {flags.density:6.3f} "
        f"hdensity {flags.high_density:6.3f}",
    ]
    if flags.areas:
        lines += ["ANALYTICAL SURFACE AREA :"]
        lines += ["    Comp. probe_radius,   reent,    toric,   contact    SES       SAS"]
        for number, each in enumerate(components):
            areas = (*each.kind_areas, sum(each.kind_areas), each.atom_sas_area.sum())
            cells = "".join(f" {area:9.3f}" for area in areas)
            lines.append(f"    {number:3d}    {flags.probe:8.3f}  {cells}")
    if flags.triangles:
        lines += ["TRIANGULATION...", "NUMERICAL VOLUMES AND AREA"]
        lines += ["    Comp. probe_radius SES_volume SES_area)"]
        for number, each in enumerate(components):
            area = sum(each.kind_areas)
            lines.append(f"     {number:3d}  {flags.probe:8.2f}  {each.volume:11.3f} {area:10.3f}")
        lines.append(f"    Total ses_volume: {sum(each.volume for each in components):9.3f}")
    return [*lines, "MSMS terminated normally"]
