"""The globe and the flat map of a molecule's surface."""

from __future__ import annotations

import warnings
from functools import partial
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.properties import charges, hydrophobicity
from molpeel.commands.common.colouring import (
    Colouring,
    chosen_scheme,
    colour_options,
    settled_colours,
)
from molpeel.commands.common.declaration import PROBE, Command, Kind, Option
from molpeel.commands.common.outcome import (
    DeferredList,
    Figure,
    Outcome,
    conditions,
)
from molpeel.commands.map.disc import map_site
from molpeel.commands.map.numbers import grid_exports, residue_table
from molpeel.commands.map.shapes import globe_shapes
from molpeel.errors import InputError, counted
from molpeel.maps.comparison import ALIGNMENTS
from molpeel.maps.disc import USUAL_RADIUS
from molpeel.maps.flat import FIGURE_SIZE
from molpeel.maps.globe import METHODS, SphereMap, sphere_map
from molpeel.maps.projections import PROJECTIONS

_MOST_STATES = 200
_GLOBE_SMOOTHING, _DISC_SMOOTHING = 3.0, 1.5  # Å


def _run(
    atoms: Atoms,
    *,
    probe: float,
    method: str,
    spacing: float | None,
    projection: str,
    centre: Bools | None,
    labels: bool,
    borders: bool,
    morph: int,
    at: str,
    columns: int,
    compare: Atoms | None,
    align: str,
    smoothing: float | None,
    disc: float | None,
    partner: Atoms | None,
    mirror: bool,
    compare_centre: str,
    **colours: Any,
) -> Outcome:
    atoms, options = settled_colours(atoms, colours, _default_colour(atoms))
    scheme = options.pop("colour")
    if not 0 <= morph <= _MOST_STATES or morph == 1:
        raise InputError(f"morph is {morph}; give 0, or from 2 to {_MOST_STATES} states")
    if compare is not None and scheme in ("values", "mark", "grid"):
        raise InputError(f"{scheme} belongs to one structure; compare by a colour such as charge")
    labels = labels and bool((atoms.residue_name != "").any())
    if compare is None and (mirror or compare_centre):
        raise InputError("mirror and compare_centre need a second structure; give compare")
    is_disc = disc is not None or partner is not None or mirror or bool(compare_centre)
    is_aligned = compare is not None and not is_disc
    unused = {
        "smoothing is not used without compare": smoothing is not None and compare is None,
        "align is only for comparing whole maps": align != "search" and not is_aligned,
        "projection is not used for a disc": projection != "equal-earth" and is_disc,
    }
    atoms = atoms.replace(notes=(*atoms.notes, *(note for note, holds in unused.items() if holds)))
    if is_disc:
        if at or spacing is not None or method != "equal-area":
            raise InputError("at, spacing and method are for the whole map; leave them out")
        if partner is not None and centre is not None:
            raise InputError("centre and partner each name the site; give one of them")
        if mirror and partner is None and centre is None:
            partner = compare
        return map_site(
            atoms,
            centre if partner is None else partner,
            USUAL_RADIUS if disc is None else disc,
            probe=probe,
            scheme=scheme,
            options=options,
            labels=labels,
            borders=borders,
            morph=morph,
            columns=columns,
            compare=compare,
            compare_centre=compare_centre,
            compare_by=chosen_scheme("", **colours) or None,
            mirror=mirror,
            smoothing=_DISC_SMOOTHING if smoothing is None else smoothing,
        )
    asked = _coordinates(at) if at else None
    smoothing = _GLOBE_SMOOTHING if smoothing is None else smoothing

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".* weights flipped")  # The summary says so.
        globe = sphere_map(atoms, method, probe=probe, spacing=spacing)
        other = (
            None if compare is None else sphere_map(compare, method, probe=probe, spacing=spacing)
        )
    flat, painted = globe.flat(projection, centre), globe.colouring(scheme, **options)
    lines, totals = _description(globe), _totals(globe)
    if other is not None:
        pair = painted, other.colouring(scheme, **options)
        found = globe.compare(other, pair, align=align, smoothing=smoothing)
        painted = found.difference.rescaled(options["low"], options["high"], options["palette"])
        totals["correlation"] = found.correlation
        lines.append(
            f"Correlation of {scheme} {found.correlation:.3f}, aligned by {align} and smoothed "
            f"over {smoothing:g} Å; the map shows this structure less the other"
        )
        if align == "search":
            lines.append("A search always finds some likeness: unrelated proteins reach about 0.5")
    if asked is not None:
        totals["residue"] = flat.residue_at(*flat.place_at(*asked)) or "a cap"
        lines.append(f"At longitude {asked[0]:g}°, latitude {asked[1]:g}°: {totals['residue']}")
    colouring = Colouring(**vars(painted))
    shapes = partial(globe_shapes, globe, colouring, labels=labels, borders=borders, morph=morph)

    def draw(figure: Any) -> None:
        from molpeel.plots.flat_map import draw_map

        draw_map(figure, flat, colouring, labels, borders)

    def outline(rows: Ints) -> Floats:
        from molpeel.plots.flat_map import outline_of

        return outline_of(flat, rows)

    def places(vertices: Ints) -> dict[str, Floats]:
        longitude, latitude = flat.coordinates(globe.points[vertices])
        return {"longitude": longitude, "latitude": latitude}

    return Outcome(
        summary="\n".join([*lines, conditions(atoms, probe)]),
        result=globe,
        totals=totals,
        shapes=DeferredList(lambda: shapes(np.eye(3))),
        shapes_facing=shapes,
        tables=[residue_table(atoms, globe.atlas, colouring, places)],
        figures=[
            Figure("map", draw, FIGURE_SIZE, flat.atom_at, flat.places_of, outline_of=outline)
        ],
        colour_bar=colouring.bar,
        exports=grid_exports(atoms, lambda: flat.grid(colouring, columns)),
    )


def _default_colour(atoms: Atoms) -> str:
    """The first that says anything about these atoms."""
    if np.isfinite(hydrophobicity(atoms)).any():
        return "hydrophobicity"
    return "coulomb" if charges(atoms).any() else "octant"


def _coordinates(text: Any) -> tuple[float, float]:
    try:
        longitude, latitude = map(float, str(text).strip("()[]").replace(",", " ").split())
    except ValueError:
        longitude = latitude = np.nan
    if not (abs(longitude) <= 180 and abs(latitude) <= 90):
        raise InputError(f"at is {text!r}; give a longitude and a latitude, as in '120 -35'")
    return longitude, latitude


def _description(globe: SphereMap) -> list[str]:
    closing, quality = globe.closing, globe.quality
    done = []
    if closing.handles:
        done.append(f"{counted(closing.handles, 'handle')} closed")
    if closing.pieces > 1:
        done.append(f"{closing.pieces} separate pieces joined")
    caps = f"{counted(closing.caps, 'cap')} of {closing.cap_area:,.0f} Å² in all, drawn in grey"
    flips = f"{counted(quality.flipped, 'flipped triangle')}"
    if quality.flipped:
        flips += ", so the map is not one-to-one"
    elif globe.method == "cotangent":
        flips += ", though these weights can flip some"
    return [
        f"Mapped {globe.mesh.area:,.0f} Å² of outer surface by the {globe.method} method, "
        f"at spacing {closing.spacing:g} Å",
        f"{' and '.join(done) or 'One piece with no handles'}"
        + (f"; {caps}" if closing.caps else ""),
        flips,
        f"{quality.true_to_area:.1%} of the surface within 1.5× of its true area; octants off by "
        f"{quality.octant_deviation:.1%} rms; angles by {quality.angle_distortion:.1f}° rms",
    ]


def _totals(globe: SphereMap) -> dict[str, Any]:
    closing = ("handles", "pieces", "caps", "cap_area")
    quality = ("flipped", "true_to_area", "area_distortion", "angle_distortion", "octant_deviation")
    return {
        "mapped_area": globe.mesh.area,
        **{name: getattr(globe.closing, name) for name in closing},
        **{name: getattr(globe.quality, name) for name in quality},
    }


MAP = Command(
    "map",
    "Map the surface one-to-one onto a globe and a flat map, or one site onto a disc.\n\n"
    "Handles are closed and separate pieces are joined. The figure is saved as .png, .svg or "
    ".pdf, the map's numbers as .txt or .npz, and the residues' places as .csv.",
    (
        *colour_options("hydrophobicity for a protein"),
        Option(
            "projection",
            Kind.CHOICE,
            "equal-earth",
            "How the globe is laid flat.",
            choices=tuple(PROJECTIONS),
        ),
        Option("centre", Kind.SELECTION, None, "A site to put in the middle of the map or disc."),
        Option("labels", Kind.FLAG, True, "Name the residues that have room."),
        Option("borders", Kind.FLAG, True, "Outline the residues."),
        Option("morph", Kind.INTEGER, 0, "The number of states that lead from surface to globe."),
        Option(
            "at", Kind.TEXT, "", "Name the residue at a longitude and latitude, as in '120 -35'."
        ),
        Option("columns", Kind.INTEGER, 360, "The width of a saved grid of numbers."),
        Option("compare", Kind.STRUCTURE, None, "A second structure: map the difference from it."),
        Option(
            "align",
            Kind.CHOICE,
            "search",
            "How to turn the second globe: by a search over rotations, by a superposition "
            "of the sequences, or as the two stand in one frame.",
            choices=ALIGNMENTS,
        ),
        Option(
            "smoothing",
            Kind.NUMBER,
            None,
            f"The σ by which compared maps are blurred, in Å "
            f"({_GLOBE_SMOOTHING:g}; {_DISC_SMOOTHING:g} for discs).",
        ),
        Option(
            "method",
            Kind.CHOICE,
            "equal-area",
            "True areas, or the weights of a harmonic map. Cotangent weights can flip triangles.",
            choices=METHODS,
        ),
        PROBE,
        Option(
            "spacing",
            Kind.NUMBER,
            None,
            "The lattice's cube edge in Å; by default, to suit the size.",
        ),
        Option(
            "disc",
            Kind.NUMBER,
            None,
            f"Map only the site at centre, this many Å along the surface (try {USUAL_RADIUS:g}).",
        ),
        Option("partner", Kind.STRUCTURE, None, "Map only the site where this molecule is bound."),
        Option("mirror", Kind.FLAG, False, "Compare discs as two sides that bind."),
        Option(
            "compare_centre",
            Kind.TEXT,
            "",
            "The second structure's site, as in A:40-48; by default, the nearest to the first.",
        ),
    ),
    _run,
)
