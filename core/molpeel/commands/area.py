"""The area command: exact areas and volume, by chain, residue and atom."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.exposure import relative_exposure, tien_exposure
from molpeel.commands.common.declaration import PROBE, Command, Kind, Option
from molpeel.commands.common.outcome import Deferred, DeferredList, Outcome, Table, conditions
from molpeel.commands.common.tracking import Sample, Tracker
from molpeel.surfaces.depth import depth_under, residue_depth
from molpeel.surfaces.exact import Surface, sasa, surface


def _run(atoms: Atoms, *, probe: float, cavities: bool, periodic: bool) -> Outcome:
    found = surface(atoms, probe, cavities, periodic=periodic)
    excluded = f"Excluded surface:   area {found.area:,.2f} Å²"
    accessible = f"Accessible surface: area {found.sas_area:,.2f} Å²"
    if not periodic:
        excluded += f", volume {found.volume:,.2f} Å³"
        accessible += f", volume {found.sas_volume:,.2f} Å³"
    summary = (
        excluded,
        f"  convex {found.convex_area:,.2f} Å², saddle {found.saddle_area:,.2f} Å², "
        f"concave {found.concave_area:,.2f} Å²",
        accessible,
        _scope(cavities, periodic),
        conditions(atoms, probe),
    )
    depths = cache(lambda: depth_under(found))
    return Outcome(
        "\n".join(summary),
        result=found,
        totals=_totals(found),
        tables=[_chains(found), _residues(found, depths), _atoms(found, depths)],
        atom_values={"area": found.atom_area, "sas_area": found.atom_sas_area},
    )


def _track(first: Atoms, *, probe: float, cavities: bool, periodic: bool) -> Tracker:
    def measure(atoms: Atoms) -> Sample:
        found = surface(atoms, probe, cavities, periodic=periodic)
        by_residue = {"sas_area": found.residue_sas_area, "area": found.residue_area}
        return Sample(_totals(found), by_residue)

    areas = {"sas_area": "Accessible area (Å²)", "area": "Excluded area (Å²)"}
    plotted = areas if periodic else areas | {"volume": "Excluded volume (Å³)"}
    notes = (_scope(cavities, periodic),)
    return Tracker(measure, probe, plotted, areas, every_residue=True, notes=notes)


def _totals(found: Surface) -> dict[str, float]:
    names = "area volume sas_area sas_volume convex_area saddle_area concave_area"
    undefined = ("volume", "sas_volume") if found.periodic else ()
    return {name: np.nan if name in undefined else getattr(found, name) for name in names.split()}


def _scope(cavities: bool, periodic: bool) -> str:
    if periodic:
        return "One box among its periodic images, cavities included. It has no volume."
    return "Cavities are included." if cavities else "The outer surface alone."


def _chains(found: Surface) -> Table:
    areas, accessible = found.chain_area, found.chain_sas_area
    rows = [np.flatnonzero(found.atoms.chain == chain) for chain in areas]
    columns: dict[str, list[Any]] = {
        "chain": list(areas),
        "atoms": [len(own) for own in rows],
        "area": list(areas.values()),
        "sas_area": list(accessible.values()),
    }
    return Table("chains", columns, rows)


def _residues(found: Surface, depths: Callable[[], Floats]) -> Table:
    atoms = found.atoms

    def columns() -> dict[str, Any]:
        exposure = relative_exposure(atoms, found.atom_sas_area, found.probe, sasa)
        return _residue_names(atoms, atoms.residue_first_atom) | {
            "area": found.residue_area,
            "sas_area": found.residue_sas_area,
            "exposure": exposure,
            "exposure_tien": tien_exposure(atoms, found.atom_sas_area, found.probe),
            "depth": residue_depth(atoms, depths()),
        }

    def rows() -> list[Ints]:
        ends = np.cumsum(np.bincount(atoms.residue_index))
        return list(np.split(np.argsort(atoms.residue_index, kind="stable"), ends[:-1]))

    return Table("residues", Deferred(columns), DeferredList(rows))


def _atoms(found: Surface, depths: Callable[[], Floats]) -> Table:
    atoms, rows = found.atoms, np.arange(len(found.atoms))

    def columns() -> dict[str, Any]:
        return _residue_names(atoms, rows) | {
            "atom": atoms.name,
            "radius": atoms.radii,
            "area": found.atom_area,
            "sas_area": found.atom_sas_area,
            "depth": depths(),
        }

    return Table("atoms", Deferred(columns), DeferredList(lambda: list(rows[:, None])))


def _residue_names(atoms: Atoms, rows: Ints) -> dict[str, Any]:
    return {
        "chain": atoms.chain[rows],
        "residue": atoms.residue_name[rows],
        "number": atoms.residue_number[rows],
        "insertion": atoms.insertion_code[rows],
    }


AREA = Command(
    "area",
    "Exact areas and volume.\n\n"
    "Measures the solvent-excluded and the solvent-accessible surface, in total and in the "
    "tables chains, residues and atoms. Probe 0 gives the van der Waals surface. A residue's "
    "exposure is its accessible area over its area in Gly-X-Gly, and exposure_tien is that over "
    "the maximum of Tien and others (2013). Depth is the distance to the outer surface.",
    (
        PROBE,
        Option("cavities", Kind.FLAG, True, "Count the walls of closed cavities."),
        Option(
            "periodic", Kind.FLAG, False, "Repeat the box, as for a membrane; gives no volumes."
        ),
    ),
    _run,
    _track,
)
