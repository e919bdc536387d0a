"""An interface over the frames of a trajectory."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from molpeel.arrays import Bools
from molpeel.atoms import Atoms
from molpeel.commands.common.tracking import Sample, Tracker
from molpeel.errors import InputError
from molpeel.interfaces.interface import Interface
from molpeel.interfaces.units import select_units


def track(
    first: Atoms,
    *,
    units: Mapping[str, Bools] | None,
    probe: float,
    reach: float,
    density: float | None,
    sc: str,
    crystal: bool,
    neighbour: int | None,
    apbs: bool,
    **drawing: Any,
) -> Tracker:
    if crystal or neighbour is not None or apbs:
        raise InputError("crystal, neighbour and apbs are for one structure; choose one frame")
    chosen = select_units(first, units)
    with_sc = sc == "on"  # It costs several times as much as all the rest.
    if with_sc and len(chosen.names) != 2:
        raise InputError("Sc over frames is for two units; name two, or set sc to off")

    def measure(atoms: Atoms) -> Sample:
        found = Interface(chosen.moved(atoms), probe, reach, density)
        contacts = found.residue_contacts
        totals = {
            "buried_area": found.buried_area,
            "polar_area": found.polar_area,
            "apolar_area": found.apolar_area,
            "sheet_area": found.sheet_area,
            "contacts": len(found.contacts),
            "hydrogen_bonds": len(found.hydrogen_bonds),
            "salt_bridges": len(found.salt_bridges),
        }
        if with_sc:
            totals["sc"] = found.complementarity
        by_residue = {"buried_area": atoms.sum_by_residue(found.atom_buried_area)}
        pairs = np.reshape(atoms.residue_index[contacts.atoms], (-1, 2))
        return Sample(totals, by_residue, pairs, contacts.area)

    plotted = {"buried_area": "Buried area (Å²)", "contacts": "Contacts between atoms"}
    plotted["hydrogen_bonds"] = "Hydrogen bonds"
    notes = [f"Units: {', '.join(chosen.names)}. The buried area is of all sides, not halved."]
    if with_sc:
        plotted["sc"] = "Shape complementarity"
    else:
        notes.append("Sc was not computed; set sc to on for it")
    by_residue = {"buried_area": "Buried area (Å²)"}
    return Tracker(measure, probe, plotted, by_residue, has_contacts=True, notes=tuple(notes))
