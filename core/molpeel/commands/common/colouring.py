"""The colour options that the commands share, and the colours that they give."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.colours import colouring as plain
from molpeel.colours.palette import RED_WHITE_BLUE
from molpeel.colours.schemes import CATEGORIES, SCHEMES
from molpeel.commands.common.declaration import PROBE, Kind, Option
from molpeel.commands.common.outcome import ColourBar
from molpeel.fields.atom_values import values_and_notes
from molpeel.files.tables.values import read_column
from molpeel.surfaces.mesh_colours import point_colouring

__all__ = [
    "RED_WHITE_BLUE",
    "SCHEMES",
    "Colouring",
    "chosen_scheme",
    "colour_options",
    "colouring",
    "own_values",
    "scaled_colouring",
    "settled_colours",
]

_WITHOUT_A_SCALE = (*CATEGORIES, "atom", "kind", "contact", "unit", "region")


class Colouring(plain.Colouring):
    """A colouring with its bar, for an Outcome."""

    @property
    def bar(self) -> ColourBar | None:
        """None for categories, which have no scale."""
        palette = self.palette
        if palette.names:
            return None
        return ColourBar(palette.title, palette.stops.tolist(), palette.colours)


def colour_options(default: str, own: Sequence[str] = ()) -> tuple[Option, ...]:
    """The options for `colouring`. `own` adds choices that a command paints by itself."""
    return (
        Option(
            "colour",
            Kind.COLOUR,
            "auto",
            f"What to colour by, or a plain colour. auto is {default}, "
            "unless values, grid, mark or apbs is given.",
            choices=("auto", *own, *SCHEMES),
        ),
        Option("values", Kind.PATH, None, "A file of your own numbers, per atom or per residue."),
        Option("grid", Kind.GRID, None, "A potential or other grid to colour by: DX or CCP4."),
        Option("mark", Kind.SELECTION, None, "Atoms whose surface is marked."),
        Option("apbs", Kind.FLAG, False, "Run APBS for the electrostatics, and colour by them."),
        Option("low", Kind.NUMBER, None, "The value at the low end of the colour bar."),
        Option("high", Kind.NUMBER, None, "The value at the high end of the colour bar."),
        Option(
            "palette",
            Kind.TEXT,
            "",
            "A Matplotlib colour map, such as viridis, or colours, such as blue_white_red.",
        ),
        Option("column", Kind.TEXT, "", "The heading of the column to take from values."),
    )


def chosen_scheme(default: str, colour: str = "auto", **options: Any) -> str:
    """What to colour by, once "auto" is settled."""
    given = (name for name in ("values", "grid", "mark") if options.get(name) is not None)
    return next(given, "apbs" if options.get("apbs") else default) if colour == "auto" else colour


def settled_colours(
    atoms: Atoms, options: dict[str, Any], default: str, apbs_is_used: bool = False
) -> tuple[Atoms, dict[str, Any]]:
    """The colour options with the scheme chosen, values by atom, and apbs dealt with.

    The atoms get a note for each way in which the colours are not what was asked for.
    """
    scheme = chosen_scheme(default, **options)
    given = {name for name, value in options.items() if _is_given(value)}
    sources = ("values", "grid", "mark") if apbs_is_used else ("values", "grid", "mark", "apbs")
    notes = [
        f"{name} is not shown, as the colour is {scheme}"
        for name in sources
        if name in given and name != scheme
    ]
    if scheme in _WITHOUT_A_SCALE or scheme.startswith("#"):
        unused = [name for name in ("low", "high", "palette") if name in given]
        notes += [f"{name} is not used, as the colour {scheme} has no scale" for name in unused]
    if "column" in given and "values" not in given:
        notes.append("column is not used without values")
    if scheme == "plddt" and atoms.b_factor_kind == "experimental":
        notes.append("the structure is experimental, so the colours show B-factors and not pLDDT")
    if scheme == "b-factor" and atoms.b_factor_kind == "plddt":
        notes.append("the structure is predicted, so the colours show pLDDT and not B-factors")
    settled = {name: value for name, value in options.items() if name != "apbs"}
    settled |= {"colour": scheme, "values": None}
    if scheme == "values" and "values" in given:
        settled["column"], settled["values"], own = own_values(
            atoms, options["values"], options["column"]
        )
        notes += own
    return atoms.replace(notes=(*atoms.notes, *notes)) if notes else atoms, settled


def own_values(atoms: Atoms, values: Any, column: str) -> tuple[str, Floats, list[str]]:
    """The heading, a number for each atom, and notes, from a file or from the numbers."""
    if isinstance(values, str | os.PathLike):
        column, values = read_column(values, column)
    return column, *values_and_notes(atoms, values)


def _is_given(value: Any) -> bool:
    return bool(value) if isinstance(value, str | bool) else value is not None


def colouring(
    atoms: Atoms,
    points: Floats,
    normals: Floats,
    atom: Ints,
    probe: float = PROBE.default,
    **options: Any,
) -> Colouring:
    """Colours for (p, 3) points on the surface of `atoms`. `atom` is each point's row, or -1."""
    if isinstance(path := options.get("values"), str | os.PathLike):
        options["column"], options["values"] = read_column(path, options.get("column", ""))
    if options["colour"] == "octant":
        from molpeel.maps.globe import sphere_map

        options["globe"] = sphere_map(atoms, probe=probe).nearest_places(points)
    return Colouring(**vars(point_colouring(atoms, points, normals, atom, probe, **options)))


def scaled_colouring(
    title: str, values: Floats, colours: str = "", ends: Sequence[float] = (), **options: Any
) -> Colouring:
    """Colours for a command's own numbers. The options are low, high and palette."""
    return Colouring(**vars(plain.scaled_colouring(title, values, colours, ends, **options)))
