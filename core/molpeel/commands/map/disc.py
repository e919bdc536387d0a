"""The map command, for one site."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.commands.common.colouring import Colouring
from molpeel.commands.common.outcome import DeferredList, Figure, Outcome, conditions
from molpeel.commands.map.numbers import grid_exports, residue_table
from molpeel.commands.map.shapes import disc_shapes
from molpeel.errors import InputError, counted
from molpeel.maps.disc import FIGURE_SIZE, DiscMap, disc_map


def map_site(
    atoms: Atoms,
    site: Bools | Atoms | None,
    radius: float,
    *,
    probe: float,
    scheme: str,
    options: dict[str, Any],
    labels: bool,
    borders: bool,
    morph: int,
    columns: int,
    compare: Atoms | None,
    compare_centre: str,
    compare_by: str | None,
    mirror: bool,
    smoothing: float,
) -> Outcome:
    """`scheme` and `options` colour the disc. With no `compare_by`, shape and chemistry count."""
    if site is None:
        raise InputError("a disc needs a site; give centre, or partner")
    disc = disc_map(atoms, site, radius, probe=probe)
    painted, lines = disc.colouring(scheme, **options), _description(disc, radius)
    totals: dict[str, Any] = {"mapped_area": disc.mesh.area}
    totals |= {name: getattr(disc, name) for name in ("reach", "cuts", "flipped", "true_to_area")}
    if compare is not None:
        other = disc_map(compare, compare_centre or disc.centre, radius, probe=probe)
        found = disc.compare(other, compare_by, mirror=mirror, smoothing=smoothing)
        totals |= {"correlation": found.correlation, "angle": found.angle}
        each = ", ".join(f"{name} {value:.2f}" for name, value in found.correlations.items())
        manner = "mirrored, as a partner" if mirror else "as a like site"
        lines.append(
            f"Correlation {found.correlation:.3f} {manner}, turned by {found.angle:g}° ({each}); "
            f"the other site is {_place(other)}"
        )
        if compare_by is not None:
            painted = found.difference.rescaled(options["low"], options["high"], options["palette"])
            lines.append("The map shows this site less the other")
    colouring = Colouring(**vars(painted))
    shapes = partial(disc_shapes, disc, colouring, labels=labels, borders=borders, morph=morph)

    def draw(figure: Any) -> None:
        from molpeel.plots.disc_map import draw_disc

        draw_disc(figure, disc, colouring, labels, borders)

    def outline(rows: Ints) -> Floats:
        return disc.project(disc.atlas.borders_around(rows))

    def places(vertices: Ints) -> dict[str, Floats]:
        return {"x": disc.points[vertices, 0], "y": disc.points[vertices, 1]}

    return Outcome(
        summary="\n".join([*lines, conditions(atoms, probe)]),
        result=disc,
        totals=totals,
        shapes=DeferredList(lambda: shapes(np.eye(3))),
        shapes_facing=shapes,
        tables=[residue_table(atoms, disc.atlas, colouring, places)],
        figures=[
            Figure("map", draw, FIGURE_SIZE, disc.atom_at, disc.places_of, outline_of=outline)
        ],
        colour_bar=colouring.bar,
        exports=grid_exports(atoms, lambda: disc.grid(colouring, columns)),
    )


def _place(disc: DiscMap) -> str:
    x, y, z = disc.centre
    residue = disc.residue_at(0, 0) if (disc.atoms.residue_name != "").any() else None
    return f"at {x:.1f} {y:.1f} {z:.1f}" + (f", on {residue}" if residue else "")


def _description(disc: DiscMap, asked: float) -> list[str]:
    lines = [
        f"Mapped {disc.mesh.area:,.0f} Å² within {disc.reach:.3g} Å, along the surface, "
        f"of the site {_place(disc)}",
        f"{counted(disc.flipped, 'flipped triangle')}; "
        f"{disc.true_to_area:.1%} of the surface within 1.5× of its true area",
    ]
    if disc.reach < asked:
        lines.append(f"This piece of surface is too small for a disc of {asked:g} Å")
    if disc.cuts:
        lines.append(
            f"The site goes round a stalk or a hole, so it has {counted(disc.cuts, 'slit')}"
        )
    if (disc.mesh.atom < 0).any():
        lines.append("A handle was closed; its cap is drawn in grey")
    return lines
