"""The interface command: what lies between chains, a ligand and its pocket, or any other units."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from molpeel.arrays import Bools
from molpeel.atoms import Atoms
from molpeel.commands.common.colouring import colour_options
from molpeel.commands.common.declaration import PROBE, Command, Kind, Option
from molpeel.commands.common.outcome import Figure, Outcome
from molpeel.commands.interface.report import summary, tables, totals
from molpeel.commands.interface.scene import COLOURS, VIEWS, book_facing, scene
from molpeel.commands.interface.tracking import track
from molpeel.interfaces.interface import Interface
from molpeel.interfaces.sides import USUAL_REACH
from molpeel.interfaces.units import Units, select_units
from molpeel.plots.contact_map import ContactMap

_MOST_PAIRS_FOR_SC = 10  # Sc takes a tenth of a second for each pair, the rest far less


def _run(
    atoms: Atoms,
    *,
    cache: dict[str, Any] | None,
    units: Mapping[str, Bools] | None,
    probe: float,
    reach: float,
    show: str,
    density: float | None,
    sc: str,
    **paint: Any,
) -> Outcome:
    found = _interface(select_units(atoms, units), probe, reach, density, cache)
    with_sc = sc == "on" or (sc == "auto" and len(found.pairs) <= _MOST_PAIRS_FOR_SC)
    shapes, colour_bar = scene(found, show, paint)
    values = {"buried_area": found.atom_buried_area}
    if with_sc and len(found.names) == 2:
        values["contact_surface"] = found.atom_contact_surface
    chart = ContactMap(found)
    return Outcome(
        summary(found, with_sc),
        result=found,
        totals=totals(found, with_sc),
        shapes=shapes,
        shapes_facing=partial(book_facing, shapes, found.atoms.xyz) if show == "book" else None,
        tables=tables(found, with_sc),
        figures=[Figure("contact_map", chart.draw, chart.size, chart.atom_at, chart.places_of)],
        atom_values=values,
        selections={"residues": found.in_interface_residue} if found.touches else {},
        colour_bar=colour_bar,
    )


def _interface(
    units: Units, probe: float, reach: float, density: float | None, cache: dict[str, Any] | None
) -> Interface:
    """A slider runs the command again with all else the same, so the cache keeps the last one."""
    if cache is None:
        return Interface(units, probe, reach, density)
    rows = [(name, own.tobytes()) for name, own in units.rows_of.items()]
    fields = vars(units.atoms[:]).values()
    atoms = [each.tobytes() if isinstance(each, np.ndarray) else each for each in fields]
    key = (probe, density, rows, atoms)
    last_key, last = cache.get("interface", (None, None))
    found: Interface = (
        last.with_reach(reach) if key == last_key else Interface(units, probe, reach, density)
    )
    cache["interface"] = key, found
    return found


INTERFACE = Command(
    "interface",
    "Measure and draw what lies between chains or other units.\n\n"
    "Gives the buried area, the sheet that parts the units, the contacts between residues, the "
    "trapped cavities, the shape complementarity Sc and the contact molecular surface.",
    (
        Option("units", Kind.SELECTIONS, None, "Two or more units. By default, the chains."),
        PROBE,
        Option(
            "reach",
            Kind.NUMBER,
            1.0,
            "Each unit's surface is kept where it is this near another unit's atoms, in Å.",
            slider=(0.0, USUAL_REACH),
        ),
        Option(
            "show",
            Kind.CHOICE,
            VIEWS[0],
            "What to draw. both is the surfaces and the sheet; book lays the sides open, face up.",
            choices=VIEWS,
        ),
        Option(
            "density",
            Kind.NUMBER,
            None,
            "Vertices per Å²: by default 10, and fewer for a large complex.",
        ),
        Option(
            "sc",
            Kind.CHOICE,
            "auto",
            "Whether to compute Sc and the contact surface. "
            f"auto does for up to {_MOST_PAIRS_FOR_SC} pairs of units.",
            choices=("auto", "on", "off"),
        ),
        *colour_options(COLOURS[0], COLOURS),
    ),
    _run,
    track,
    keeps_work=True,
)
