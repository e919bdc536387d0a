"""The interface command: what lies between chains, a ligand and its pocket, or any other units."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from molpeel.arrays import Bools
from molpeel.atoms import Atoms
from molpeel.commands.common.colouring import colour_options, settled_colours
from molpeel.commands.common.declaration import PROBE, Command, Kind, Option
from molpeel.commands.common.outcome import Deferred, Figure, Outcome, conditions
from molpeel.commands.interface import crystal as in_crystal
from molpeel.commands.interface.measures import Wanted, totals
from molpeel.commands.interface.painting import COLOURS, REGION_KEY
from molpeel.commands.interface.pieces import VIEWS
from molpeel.commands.interface.scene import book_facing, scene
from molpeel.commands.interface.summary import summary_lines
from molpeel.commands.interface.tables import tables
from molpeel.commands.interface.tracking import track
from molpeel.interfaces.confidence import looks_like_plddt
from molpeel.interfaces.crystal import crystal_contacts
from molpeel.interfaces.interface import Interface
from molpeel.interfaces.sides import USUAL_REACH
from molpeel.interfaces.units import select_units
from molpeel.plots.contact_map import ContactMap

_MOST_PAIRS_FOR_SC = 10  # Sc takes a tenth of a second for each pair, the rest far less
_SWITCH = ("auto", "on", "off")

_Kept = TypeVar("_Kept")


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
    plddt: str,
    crystal: bool,
    neighbour: int | None,
    **paint: Any,
) -> Outcome:
    apbs = paint.pop("apbs")
    with_plddt, stated = _has_plddt(atoms, plddt)
    stated, paint = settled_colours(stated, paint, "electrostatic" if apbs else "unit")
    key = None if cache is None else (_fingerprint(atoms, units), probe, density, apbs)
    if not crystal and neighbour is None:

        def measured() -> Interface:
            return Interface(select_units(atoms, units), probe, reach, density, apbs)

        found = _at_reach(cache, key, measured, reach)
        wanted = _wanted(found, sc, with_plddt)
        outcome, lines = _outcome(found, wanted, show, paint), []
    else:
        contacts = _cached(cache, "crystal", key, lambda: crystal_contacts(atoms, units, probe))
        number = in_crystal.chosen_number(contacts, neighbour)
        contact = contacts[number - 1]
        remade = partial(contact.interface.with_settings, density, apbs)
        found = _at_reach(cache, (key, number), remade, reach)
        wanted = _wanted(found, sc, with_plddt)
        outcome = _outcome(found, wanted, show, in_crystal.paint_of(contact, atoms, paint))
        outcome = in_crystal.among_all(outcome, atoms, contacts, number)
        lines = in_crystal.opening_lines(atoms, contacts, number)
    text = "\n".join([*lines, outcome.summary, conditions(stated, probe)])
    whole = replace(outcome, summary=text)
    return replace(whole, exports={".html": partial(_write_page, whole, found, wanted)})


def _outcome(found: Interface, wanted: Wanted, show: str, paint: Mapping[str, Any]) -> Outcome:
    """Its summary still lacks the conditions."""
    shapes, colour_bar = scene(found, show, paint)
    values = {"buried_area": found.atom_buried_area}
    if wanted.sc and len(found.names) == 2:
        values["contact_surface"] = found.atom_contact_surface
    lines = summary_lines(found, wanted)
    if paint["colour"] == "region":
        lines.append(REGION_KEY)
    chart = ContactMap(found)
    figure = Figure("contact_map", chart.draw, chart.size, chart.atom_at, chart.places_of)
    return Outcome(
        "\n".join(lines),
        result=found,
        totals=Deferred(lambda: totals(found, wanted)),
        shapes=shapes,
        shapes_facing=partial(book_facing, shapes, found.atoms.xyz) if show == "book" else None,
        tables=tables(found, wanted),
        figures=[replace(figure, cell=(1, 1), atoms_at=chart.atoms_at)],
        atom_values=values,
        selections={"residues": found.in_interface_residue} if found.touches else {},
        colour_bar=colour_bar,
    )


def _wanted(found: Interface, sc: str, plddt: bool) -> Wanted:
    is_small = len(found.pairs) <= _MOST_PAIRS_FOR_SC
    with_sc = sc == "on" or (sc == "auto" and is_small)
    potentials = with_sc or found.apbs  # Without APBS, they are compared on the dots of Sc.
    return Wanted(with_sc, potentials, plddt, chemistry_in_summary=is_small or potentials)


def _has_plddt(atoms: Atoms, plddt: str) -> tuple[bool, Atoms]:
    """Whether the B-factors are pLDDT, and the atoms with a note if that is a guess."""
    if plddt != "auto":
        return plddt == "on", atoms
    if not np.ptp(atoms.b_factor):  # Early versions of Boltz wrote 100 for every atom.
        return False, atoms
    if atoms.b_factor_kind or not looks_like_plddt(atoms):
        return atoms.b_factor_kind == "plddt", atoms
    return True, atoms.replace(notes=(*atoms.notes, "the B-factors look like pLDDT"))


def _fingerprint(atoms: Atoms, units: Mapping[str, Bools] | None) -> list[Any]:
    named = [(name, atoms.rows(chosen).tobytes()) for name, chosen in (units or {}).items()]
    fields = vars(atoms[:]).values()
    return [named, *(each.tobytes() if isinstance(each, np.ndarray) else each for each in fields)]


def _cached(cache: dict[str, Any] | None, name: str, key: Any, make: Callable[[], _Kept]) -> _Kept:
    """A slider runs the command again with all else the same, so a cache keeps the last result."""
    if cache is None:
        return make()
    last_key, last = cache.get(name, (None, None))
    kept: _Kept = last if key == last_key else make()
    cache[name] = key, kept
    return kept


def _at_reach(
    cache: dict[str, Any] | None, key: Any, make: Callable[[], Interface], reach: float
) -> Interface:
    found = _cached(cache, "interface", key, make).with_reach(reach)
    if cache is not None:
        cache["interface"] = key, found  # It is this copy that gathers results.
    return found


def _write_page(outcome: Outcome, found: Interface, wanted: Wanted, path: Path) -> None:
    from molpeel.commands.interface.page import write_page

    write_page(outcome, found, wanted, path)


INTERFACE = Command(
    "interface",
    "Measure and draw what lies between chains or other units.\n\n"
    "Gives the buried area, the sheet that parts the units, the contacts and bonds between them, "
    "the trapped cavities, the shape, electrostatic and lipophilic complementarity, and a "
    "crystal's contacts. Save to .html for a report.",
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
            "What to draw. both is the surfaces and the sheet, inside see-through partners; "
            "book lays the partners open, with their footprints up.",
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
            "Whether to compute Sc, the contact surface and the complementarity of the potentials. "
            f"auto does for up to {_MOST_PAIRS_FOR_SC} pairs of units.",
            choices=_SWITCH,
        ),
        *colour_options("unit", COLOURS),
        Option("crystal", Kind.FLAG, False, "List the units' contacts in the crystal."),
        Option("neighbour", Kind.INTEGER, None, "The crystal contact to measure and show."),
        Option(
            "plddt",
            Kind.CHOICE,
            "auto",
            "Whether the B-factors are pLDDT. auto goes by the file, or else by their values.",
            choices=_SWITCH,
        ),
    ),
    _run,
    track,
    keeps_work=True,
)
