"""The globe and the flat map of a molecule's surface."""

from __future__ import annotations

import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.properties import charges, hydrophobicity
from molpeel.commands.common.colouring import Colouring, chosen_scheme, colour_options, read_options
from molpeel.commands.common.declaration import PROBE, Command, Kind, Option
from molpeel.commands.common.outcome import (
    Deferred,
    DeferredList,
    Figure,
    Outcome,
    Table,
    conditions,
)
from molpeel.commands.map.shapes import globe_shapes
from molpeel.errors import InputError, counted
from molpeel.maps.comparison import ALIGNMENTS
from molpeel.maps.flat import FIGURE_SIZE, FlatMap, MapGrid
from molpeel.maps.globe import METHODS, SphereMap, sphere_map
from molpeel.maps.projections import PROJECTIONS
from molpeel.mesh.measures import vertex_areas

GRID_VERSION = 1

_MOST_STATES = 200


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
    smoothing: float,
    **colours: Any,
) -> Outcome:
    scheme = chosen_scheme(_default_colour(atoms), **colours)
    options = {name: value for name, value in read_options(colours).items() if name != "colour"}
    if not 0 <= morph <= _MOST_STATES or morph == 1:
        raise InputError(f"morph is {morph}; give 0, or from 2 to {_MOST_STATES} states")
    if compare is not None and scheme in ("values", "mark", "grid"):
        raise InputError(f"{scheme} belongs to one structure; compare by a colour such as charge")
    asked = _coordinates(at) if at else None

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
    if asked is not None:
        totals["residue"] = flat.residue_at(*flat.place_at(*asked)) or "a cap"
        lines.append(f"At longitude {asked[0]:g}°, latitude {asked[1]:g}°: {totals['residue']}")
    colouring = Colouring(**vars(painted))
    labels = labels and bool((atoms.residue_name != "").any())
    shapes = partial(globe_shapes, globe, colouring, labels=labels, borders=borders, morph=morph)

    def draw(figure: Any) -> None:
        from molpeel.plots.flat_map import draw_map

        draw_map(figure, flat, colouring, labels, borders)

    def outline(rows: Ints) -> Floats:
        from molpeel.plots.flat_map import outline_of

        return outline_of(flat, rows)

    return Outcome(
        summary="\n".join([*lines, conditions(atoms, probe)]),
        result=globe,
        totals=totals,
        shapes=DeferredList(lambda: shapes(np.eye(3))),
        shapes_facing=shapes,
        tables=[_residues(atoms, flat, colouring)],
        figures=[
            Figure("map", draw, FIGURE_SIZE, flat.atom_at, flat.places_of, outline_of=outline)
        ],
        colour_bar=colouring.bar,
        exports={
            ".txt": lambda path: np.savetxt(path, flat.grid(colouring, columns).values, "%.6g"),
            ".npz": lambda path: _write_arrays(path, flat.grid(colouring, columns), atoms),
        },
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
    done = [f"{counted(closing.handles, 'handle')} closed"] * (closing.handles > 0)
    done += [f"{closing.pieces} separate pieces joined"] * (closing.pieces > 1)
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


def _residues(atoms: Atoms, flat: FlatMap, colouring: Colouring) -> Table:
    """Each residue that is not buried: its area, its place, and its mean value."""
    globe, atlas = flat.globe, flat.globe.atlas
    shown = np.flatnonzero(atlas.residue_areas > 0)

    def columns() -> dict[str, Any]:
        longitude, latitude = flat.coordinates(globe.points[atlas.label_vertices[shown]])
        found = {
            "residue": atoms.residue_labels[shown].tolist(),
            "area": atlas.residue_areas[shown].tolist(),
            "longitude": longitude.tolist(),
            "latitude": latitude.tolist(),
        }
        if not colouring.palette.names:
            sums = np.bincount(atlas.residue + 1, vertex_areas(globe.mesh) * colouring.values)
            found["value"] = (sums[shown + 1] / atlas.residue_areas[shown]).tolist()
        return found

    order = np.argsort(atoms.residue_index, kind="stable")
    members = np.split(order, np.cumsum(np.bincount(atoms.residue_index)))
    return Table("residues", Deferred(columns), [members[residue] for residue in shown])


def _write_arrays(path: Path, grid: MapGrid, atoms: Atoms) -> None:
    residue = np.append(atoms.residue_index, -1)[grid.atom]
    with path.open("wb") as file:
        np.savez_compressed(
            file,
            **grid._asdict(),
            version=GRID_VERSION,
            residue=residue,
            residue_labels=atoms.residue_labels,
        )


MAP = Command(
    "map",
    "Map the surface one-to-one onto a globe and a flat map.\n\n"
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
        Option("centre", Kind.SELECTION, None, "A site to put in the middle of the flat map."),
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
        Option("smoothing", Kind.NUMBER, 3.0, "The σ by which compared maps are blurred, in Å."),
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
    ),
    _run,
)
