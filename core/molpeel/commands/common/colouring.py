"""The colour options that the commands share, and the colours that they give."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.colours import colouring as plain
from molpeel.colours.palette import RED_WHITE_BLUE
from molpeel.colours.schemes import SCHEMES
from molpeel.commands.common.declaration import PROBE, Kind, Option
from molpeel.commands.common.outcome import ColourBar
from molpeel.files.tables.values import read_column
from molpeel.surfaces.mesh_colours import point_colouring

__all__ = [
    "RED_WHITE_BLUE",
    "SCHEMES",
    "Colouring",
    "chosen_scheme",
    "colour_options",
    "colouring",
    "read_options",
    "scaled_colouring",
    "with_colour_notes",
]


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


def with_colour_notes(atoms: Atoms, **options: Any) -> Atoms:
    """The atoms, with a note for each way in which the colours are not what was asked for."""
    scheme = chosen_scheme("", **options)
    notes = [
        f"{name} is not shown, as the colour is {scheme}"
        for name in ("values", "grid", "mark")
        if options.get(name) is not None and name != scheme
    ]
    if scheme == "plddt" and atoms.b_factor_kind == "experimental":
        notes.append("the structure is experimental, so the colours show B-factors and not pLDDT")
    if scheme == "b-factor" and atoms.b_factor_kind == "plddt":
        notes.append("the structure is predicted, so the colours show pLDDT and not B-factors")
    return atoms.replace(notes=(*atoms.notes, *notes)) if notes else atoms


def read_options(options: dict[str, Any]) -> dict[str, Any]:
    """The colour options, with a file of values read. `chosen_scheme` has dealt with apbs."""
    options = {name: value for name, value in options.items() if name != "apbs"}
    if isinstance(options.get("values"), str | os.PathLike):
        column, values = read_column(options["values"], options.get("column", ""))
        return options | {"values": values, "column": column}
    return options


def colouring(
    atoms: Atoms, points: Floats, normals: Floats, atom: Ints, **options: Any
) -> Colouring:
    """Colours for (p, 3) points on the surface of `atoms`. `atom` is each point's row, or -1."""
    options = read_options(options)
    if options["colour"] == "octant":
        from molpeel.maps.globe import sphere_map

        options["globe"] = sphere_map(atoms).nearest_places(points)
    painted = point_colouring(atoms, points, normals, atom, PROBE.default, **options)
    return Colouring(**vars(painted))


def scaled_colouring(
    title: str, values: Floats, colours: str = "", ends: Sequence[float] = (), **options: Any
) -> Colouring:
    """Colours for a command's own numbers. The options are low, high and palette."""
    return Colouring(**vars(plain.scaled_colouring(title, values, colours, ends, **options)))
