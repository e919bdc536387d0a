"""The program `molpeel-msms`, which stands in for MSMS 2.6.1."""

import math
from collections.abc import Sequence
from pathlib import Path

import molpeel
from molpeel.cli.msms_components import Component, components_of
from molpeel.cli.msms_flags import USAGE, Flags, parse_flags
from molpeel.files.meshes.msms import Header, Sphere, read_spheres, write_areas, write_triangles
from molpeel.files.names import printable

_HYDROGEN_RADIUS = 1.2


def run(words: Sequence[str]) -> int:
    if (flags := parse_flags(words)) is None:
        print(USAGE)
        return 0
    # MSMS numbers the spheres without those that it drops.
    spheres = [sphere for sphere in read_spheres(flags.sphere_file) if _is_kept(sphere, flags)]
    names = [sphere.name for sphere in spheres]
    components = components_of(spheres, flags)
    header = Header(flags.sphere_file, len(spheres), flags.density, flags.probe)
    for number, component in enumerate(components):
        if flags.mesh_file and component.mesh:
            stem = flags.mesh_file + (f"_{number}" if number else "")
            write_triangles(stem, component.mesh, names, header if flags.header else None)
    if flags.area_file and flags.areas:
        columns = [(each.atom_area, each.atom_sas_area) for each in components]
        stem = flags.area_file.removesuffix(Path(flags.area_file).suffix)
        write_areas(f"{stem}.area", columns, names)
    print(*map(printable, _log(spheres, flags, components)), sep="\n")
    return 0


def _is_kept(sphere: Sphere, flags: Flags) -> bool:
    if flags.no_hydrogens and math.isclose(sphere.radius, _HYDROGEN_RADIUS, rel_tol=1e-5):
        return False
    return sphere.radius > 0


def _log(spheres: list[Sphere], flags: Flags, components: list[Component]) -> list[str]:
    """The parts of MSMS's log that scripts read."""
    radii = [sphere.radius for sphere in spheres]
    bare = sum(not sphere.surfaced for sphere in spheres)
    lines = [
        f"molpeel {molpeel.__version__}, standing in for MSMS 2.6.1",
        f"INPUT  {flags.sphere_file} {len(spheres)} spheres {bare} collision only, "
        f"radii {min(radii):6.3f} to {max(radii):6.3f}",
        f"PARAM  Probe_radius {flags.probe:6.3f} density {flags.density:6.3f} "
        f"hdensity {flags.high_density:6.3f}",
    ]
    if flags.areas:
        lines += ["ANALYTICAL SURFACE AREA :"]
        lines += ["    Comp. probe_radius,   reent,    toric,   contact    SES       SAS"]
        for number, each in enumerate(components):
            areas = (*each.kind_areas, sum(each.kind_areas), sum(each.atom_sas_area))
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
