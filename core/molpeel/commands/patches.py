"""The patches command: hydrophobic, positive and negative regions of the surface."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.atoms.properties import has_partial_charge
from molpeel.commands.common.colouring import own_values
from molpeel.commands.common.declaration import PROBE, Command, Kind, Option
from molpeel.commands.common.outcome import (
    DeferredList,
    Lines,
    Outcome,
    Shape,
    Solid,
    Table,
    conditions,
)
from molpeel.commands.common.saving import FIGURE_SUFFIXES
from molpeel.commands.common.tracking import Sample, Tracker
from molpeel.errors import InputError, not_negative
from molpeel.fields.grid import Grid
from molpeel.mesh import Mesh, topology
from molpeel.mesh.measures import vertex_areas
from molpeel.surfaces.patch_colours import COLOURS, patch_colouring
from molpeel.surfaces.patches import KINDS, SMALLEST, Patch, PatchFinder

# Å off the surface. Kinds can overlap, and then the higher one shows.
_LIFT = {"positive": 0.06, "negative": 0.06, "hydrophobic": 0.12, "values": 0.06}
_OUTLINE_LIFT = 0.05
_OUTLINE_SHADE = 0.45

Found = dict[str, list[Patch]]


def _run(atoms: Atoms, *, draw: int, probe: float, density: float | None, **choice: Any) -> Outcome:
    not_negative("draw", draw)
    find, notes = _search(atoms, **choice)
    smallest, grid = choice["smallest"], choice["grid"]
    finder = PatchFinder(atoms, probe, density)
    found = find(finder)
    every = [patch for group in found.values() for patch in group]
    lines = [_line(kind, group, smallest) for kind, group in found.items()]
    if found.keys() & {"positive", "negative"}:
        lines.append(_potential_line(atoms, grid))
    return Outcome(
        summary="\n".join([*lines, conditions(atoms.replace(notes=(*atoms.notes, *notes)), probe)]),
        result=every,
        totals={"area": finder.area} | _totals(found),
        shapes=DeferredList(lambda: _shapes(finder.mesh, found, draw)),
        tables=[_table(found)],
        exports=dict.fromkeys(FIGURE_SUFFIXES, partial(_save_map, atoms, probe, finder, every)),
    )


def _track(
    first: Atoms, *, draw: int, probe: float, density: float | None, **choice: Any
) -> Tracker:
    if choice["grid"] is not None:
        raise InputError("a grid belongs to one frame; leave it out, or give one structure")
    find, notes = _search(first, **choice)

    def measure(atoms: Atoms) -> Sample:
        finder = PatchFinder(atoms, probe, density)
        found = find(finder)
        by_residue = {f"{kind}_area": _residue_areas(atoms, group) for kind, group in found.items()}
        return Sample({"area": finder.area} | _totals(found), by_residue)

    kinds = _kinds(choice["by"], choice["values"])
    plotted = {f"largest_{kind}": f"Largest {kind} (Å²)" for kind in kinds}
    by_residue = {f"{kind}_area": f"Area in {kind} patches (Å²)" for kind in kinds}
    return Tracker(
        measure, probe, plotted, by_residue, notes=tuple(f"Note: {note}" for note in notes)
    )


def _kinds(by: str, values: Any) -> tuple[str, ...]:
    if values is not None:
        return ("values",)
    return KINDS if by == "all" else (by,)


def _search(
    atoms: Atoms,
    by: str,
    values: Any,
    column: str,
    grid: Grid | None,
    level: float | None,
    smallest: float,
) -> tuple[Callable[[PatchFinder], Found], list[str]]:
    """What finds the patches that these options ask for, and notes on what it passes over."""
    if values is not None and (by != "all" or grid is not None):
        raise InputError("values gives patches of its own; leave out by and grid")
    if values is None and by == "all" and level is not None:
        raise InputError("the kinds have different scales; with level, choose one with by")
    notes = ["column is not used without values"] if column else []
    if values is not None:
        _, values, notes = own_values(atoms, values, column)

    def of_kind(finder: PatchFinder, kind: str) -> list[Patch]:
        potential = None if kind == "hydrophobic" and by == "all" else grid
        return finder.find(values if kind == "values" else kind, level, potential, smallest)

    return lambda finder: {kind: of_kind(finder, kind) for kind in _kinds(by, values)}, notes


def _residue_areas(atoms: Atoms, group: list[Patch]) -> Floats:
    areas = np.zeros(len(atoms))
    for mesh in (patch.mesh() for patch in group):
        areas += np.bincount(mesh.atom, vertex_areas(mesh), len(atoms))
    return atoms.sum_by_residue(areas)


def _line(kind: str, group: list[Patch], smallest: float) -> str:
    if not group:
        return f"{kind.capitalize()}: no patch of {smallest:g} Å² or more"
    first, total = group[0], sum(patch.area for patch in group)
    side = "under" if kind == "negative" else "over"
    return (
        f"{kind.capitalize()} ({side} {first.level:g}): {total:,.0f} Å² in {len(group)}; "
        f"the largest is {first.area:,.0f} Å², around {' '.join(first.residues[:3])}"
    )


def _potential_line(atoms: Atoms, grid: Grid | None) -> str:
    if grid is not None:
        return "The potential is the grid's"
    source = " and ".join(np.unique(np.where(has_partial_charge(atoms), "partial", "formal")))
    return f"The potential is Coulomb's, of {source} charges, in kcal/mol/e"


def _totals(found: Found) -> dict[str, Any]:
    totals: dict[str, Any] = {}
    for kind, group in found.items():
        totals[f"largest_{kind}"] = group[0].area if group else 0.0
        totals[f"largest_{kind}_mean"] = group[0].mean if group else None
        totals[f"total_{kind}"] = float(sum(patch.area for patch in group))
    return totals


def _named(found: Found, most: int | None = None) -> dict[str, Patch]:
    return {
        f"{kind}_{number}": patch
        for kind, group in found.items()
        for number, patch in enumerate(group[:most], 1)
    }


def _table(found: Found) -> Table:
    named = _named(found)
    every = list(named.values())
    x, y, z = np.reshape([patch.centre for patch in every], (-1, 3)).T.tolist()
    columns: dict[str, list[Any]] = {
        "patch": list(named),
        "kind": [patch.kind for patch in every],
        "area": [patch.area for patch in every],
        "mean": [patch.mean for patch in every],
        "x": x,
        "y": y,
        "z": z,
        "residues": [" ".join(patch.residues) for patch in every],
    }
    return Table("patches", columns, [patch.atoms for patch in every], shapes=list(named))


def _shapes(whole: Mesh, found: Found, draw: int) -> list[Shape]:
    shapes: list[Shape] = [
        Solid("surface", whole, np.tile(COLOURS["none"], (len(whole.vertices), 1)))
    ]
    ends, colours = [], []
    for name, patch in _named(found, draw).items():
        mesh, colour = patch.mesh(), COLOURS[patch.kind]
        lifted = mesh.vertices + _LIFT[patch.kind] * mesh.normals
        raised = Mesh(lifted, mesh.triangles, normals=mesh.normals, atom=mesh.atom)
        shapes.append(Solid(name, raised, np.tile(colour, (len(lifted), 1))))
        ends.append((lifted + _OUTLINE_LIFT * mesh.normals)[topology.rim(mesh.triangles).ravel()])
        colours.append(np.tile(_OUTLINE_SHADE * colour, (len(ends[-1]), 1)))
    if sum(map(len, ends)):
        shapes.append(Lines.from_ends("outlines", np.vstack(ends), np.vstack(colours)))
    return shapes


def _save_map(
    atoms: Atoms, probe: float, finder: PatchFinder, found: list[Patch], path: Path
) -> None:
    from molpeel.maps.globe import sphere_map

    globe = sphere_map(atoms, probe=probe)
    globe.flat().figure(patch_colouring(finder, found, globe.mesh.vertices)).savefig(path, dpi=300)


PATCHES = Command(
    "patches",
    "Find the hydrophobic, positive and negative patches of the surface.\n\n"
    "Lists each one's area, mean, centre and residues, largest first. A .png, .svg or .pdf is a "
    "flat map of them.",
    (
        Option("by", Kind.CHOICE, "all", "Which kind of patch.", ("all", *KINDS)),
        Option("values", Kind.PATH, None, "A file of your own numbers: find where they are high."),
        Option("column", Kind.TEXT, "", "The heading of the column to take from values."),
        Option("grid", Kind.GRID, None, "A potential in place of Coulomb's law: DX or CCP4."),
        Option("level", Kind.NUMBER, None, "The value at a patch's border; by default, to suit."),
        Option("smallest", Kind.NUMBER, SMALLEST, "Leave out patches under this area, in Å²."),
        Option("draw", Kind.INTEGER, 5, "Draw or export this many of each kind, largest first."),
        PROBE,
        Option("density", Kind.NUMBER, None, "Vertices per Å² (10; fewer if huge)."),
    ),
    _run,
    _track,
)
