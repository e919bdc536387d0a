"""Draw or export a surface."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from molpeel.arrays import Bools
from molpeel.atoms import Atoms
from molpeel.commands.common.colouring import colour_options, settled_colours
from molpeel.commands.common.declaration import PROBE, Command, Kind, Option
from molpeel.commands.common.outcome import Outcome, Solid, conditions
from molpeel.commands.surface.shapes import Drawing, shape_of
from molpeel.commands.surface.values import vertex_values
from molpeel.errors import InputError, counted, positive
from molpeel.fields.curvature import USUAL_SCALE
from molpeel.mesh import Mesh
from molpeel.surfaces.accessibility import mask_of
from molpeel.surfaces.dots import Dots, dots
from molpeel.surfaces.even import USUAL_EDGE, EvenMesh, remesh_surface
from molpeel.surfaces.exact import Surface
from molpeel.surfaces.kinds import KINDS, surface_of_kind
from molpeel.surfaces.lattice import VERTICES_PER_SQUARE_EDGE, march_surface
from molpeel.surfaces.tessellation import Tessellation, triangles_of
from molpeel.surfaces.wires import wires

_TITLES = ("Solvent-excluded", "Solvent-accessible", "Van der Waals")
_GRID_SPACING = 0.6
_WIRE_SPACING = 0.25
_DENSITY_SLACK = 0.2  # a mesh within this share of the density asked for is said to have it
# By default a small molecule is drawn smoothly, and a huge one so that a host can load it.
_FEWEST_VERTICES, _MOST_VERTICES = 6_000, 600_000
_LARGE_AREA = 20_000  # Å²; past this, a molecule that fits the screen shows no finer detail


def _run(
    atoms: Atoms,
    *,
    kind: str,
    probe: float,
    method: str,
    style: str,
    density: float | None,
    spacing: float | None,
    cavities: bool,
    only: Bools | None,
    clean: bool,
    bisections: int | None,
    mask: bool,
    edge: float | None,
    features: bool,
    scale: float,
    neighbours: float | None,
    **colours: Any,
) -> Outcome:
    density = None if density is None else positive("density", density)
    spacing = None if spacing is None else positive("spacing", spacing)
    if edge is not None and method == "lattice":
        raise InputError("edge is for the method even; give the lattice a spacing")
    if edge is not None:
        method = "even"
    if method == "even" and density is not None:
        raise InputError("density is for the method exact; give the even mesh an edge")
    if (features or neighbours is not None) and style != "solid":
        raise InputError("features and neighbours belong to triangles; use style solid")
    if method != "exact" and style in ("dots", "contours"):
        raise InputError(
            f"{style} lie on the exact faces; use method exact, or style solid or mesh"
        )
    if method != "lattice" and (clean or bisections is not None):
        raise InputError("clean and bisections are for the lattice mesh; use method lattice")

    shown = surface_of_kind(atoms, kind, probe, cavities, only)
    whole = shown
    if only is not None and (mask or method != "exact"):
        whole = surface_of_kind(atoms, kind, probe, cavities)

    drawing: Drawing
    losses: dict[str, float] = {}
    if method == "lattice":
        step = spacing or _usual_spacing(whole.area)
        drawing, fineness = march_surface(whole, step, bisections, clean), f"spacing {step:g} Å"
    elif method == "even":
        even = remesh_surface(whole, USUAL_EDGE if edge is None else edge)
        drawing, fineness = even, _evenness(even)
        losses = {"mean_edge": even.edge, "dropped": even.dropped, "closed": even.closed}
    elif style == "contours":
        step = spacing or _WIRE_SPACING
        drawing, fineness = wires(shown, step), f"spacing {step:g} Å"
    else:
        density = density or _usual_density(shown.area)
        if style == "dots":
            drawing, fineness = dots(shown, density), f"density {density:g} per Å²"
        else:
            made = shown._tessellate(density)
            drawing, fineness = made.mesh, _real_density(made, density, shown.area)

    if method != "exact" and shown.only is not None:
        assert isinstance(drawing, Mesh)
        drawing = drawing.part(triangles_of(drawing, shown.only))

    if density is not None and (method == "lattice" or style == "contours"):
        fineness += "; density is for the exact mesh and dots"
    if spacing is not None and not (mask or method == "lattice" or style == "contours"):
        fineness += "; spacing is for the method lattice"

    has_values = features or neighbours is not None or method == "even"
    default = "contact" if style == "contours" else "atom"
    noted, paint = settled_colours(atoms, colours, default, apbs_is_used=has_values)
    paint["scale"] = positive("scale", scale)
    shape, bar = shape_of(drawing, atoms, style, probe, paint)
    if isinstance(shape, Solid) and has_values:
        if neighbours is not None and shape.mesh is not drawing:
            raise InputError("that colour cuts the mesh apart; with neighbours, choose another")
        shape = replace(shape, values=vertex_values(atoms, shape.mesh, scale, neighbours, colours))
    measures, counts = _measures(shown), _counts(drawing)
    return Outcome(
        summary="\n".join(
            [
                _headline(kind, measures, cavities, only is not None),
                ", ".join(f"{count:,} {items}" for items, count in counts.items())
                + f" at {fineness}",
                conditions(noted, 0.0 if kind == "vdw" else probe),
            ]
        ),
        result=shown,
        totals=measures | counts | losses,
        shapes=[shape],
        grids={"mask": mask_of(whole, spacing or _GRID_SPACING)} if mask else {},
        colour_bar=bar,
    )


def _usual_density(area: float) -> float:
    area = area or 1.0
    density = min(max(3, _FEWEST_VERTICES / area), 15)
    if area > _LARGE_AREA:
        density = min(max(3 * (_LARGE_AREA / area) ** 0.5, 1), _MOST_VERTICES / area)
    return float(f"{density:.2g}")


def _real_density(made: Tessellation, asked: float, area: float) -> str:
    count = len(made.mesh.vertices)
    if made.density != asked:
        text = f"density {count / area:.3g} per Å², raised from {asked:g} for the sharp curves"
    elif area and abs(count / area - asked) > _DENSITY_SLACK * asked:
        text = f"density {count / area:.3g} per Å², the nearest to {asked:g} that the faces allow"
    else:
        text = f"density {asked:g} per Å²"
    return f"{text}\nWarning: {made.shortfall}." if made.shortfall else text


def _evenness(mesh: EvenMesh) -> str:
    return (
        f"a mean edge of {mesh.edge:.2f} Å\nToo small for that edge: "
        f"{counted(mesh.dropped, 'piece')} dropped, {counted(mesh.closed, 'neck')} closed or cut"
    )


def _usual_spacing(area: float) -> float:
    spacing = max(_GRID_SPACING, (VERTICES_PER_SQUARE_EDGE * area / _MOST_VERTICES) ** 0.5)
    return float(f"{spacing:.2g}")


def _measures(shown: Surface) -> dict[str, float]:
    """A partial surface encloses nothing."""
    return {"area": shown.area} | ({"volume": shown.volume} if shown.only is None else {})


def _counts(drawing: Drawing) -> dict[str, int]:
    if isinstance(drawing, Mesh):
        return {"vertices": len(drawing.vertices), "triangles": len(drawing.triangles)}
    if isinstance(drawing, Dots):
        return {"dots": len(drawing.points)}
    return {"segments": len(drawing.segments)}


def _headline(kind: str, measures: dict[str, float], cavities: bool, partial: bool) -> str:
    scope = " of the chosen atoms" if partial else ""
    if not cavities:
        scope += ", without cavities"
    units = {"area": "Å²", "volume": "Å³"}
    values = ", ".join(f"{name} {value:,.2f} {units[name]}" for name, value in measures.items())
    return f"{_TITLES[KINDS.index(kind)]} surface{scope}: {values}"


SURFACE = Command(
    "surface",
    "Draw or export a molecular surface.\n\n"
    "The area and volume that it reports are exact, whatever the method and style.",
    (
        Option("kind", Kind.CHOICE, "excluded", "Which surface; vdw is van der Waals.", KINDS),
        PROBE,
        Option(
            "method",
            Kind.CHOICE,
            "exact",
            "Mesh the exact faces, march tetrahedra over a lattice, or make even triangles.",
            ("exact", "lattice", "even"),
        ),
        Option(
            "style", Kind.CHOICE, "solid", "How to draw it.", ("solid", "mesh", "dots", "contours")
        ),
        Option(
            "density",
            Kind.NUMBER,
            None,
            "Vertices of the exact mesh, or dots, per Å² (3; more if tiny, fewer if huge).",
        ),
        Option(
            "spacing",
            Kind.NUMBER,
            None,
            f"Step in Å of the lattice ({_GRID_SPACING}; more if huge), "
            f"the mask ({_GRID_SPACING}) or the contours ({_WIRE_SPACING}).",
        ),
        Option("cavities", Kind.FLAG, True, "Include the surfaces of closed cavities."),
        Option("only", Kind.SELECTION, None, "Draw just these atoms' part of the whole surface."),
        Option("clean", Kind.FLAG, False, "Mend the lattice mesh's thin triangles, for solvers."),
        Option(
            "bisections",
            Kind.INTEGER,
            None,
            "Place lattice vertices by this many halvings of an edge, not exactly.",
        ),
        Option("mask", Kind.FLAG, False, "Also make a grid that is 1 in the solvent, else 0."),
        *colour_options("atom (contact for contours)", own=("atom", "kind", "contact")),
        Option("edge", Kind.NUMBER, None, f"Mean edge of the even mesh, in Å ({USUAL_EDGE})."),
        Option(
            "features",
            Kind.FLAG,
            False,
            "Save each vertex's shape and chemistry in .ply or .npz, as method even always does.",
        ),
        Option("scale", Kind.NUMBER, USUAL_SCALE, "Distance over which curvature is taken, in Å."),
        Option(
            "neighbours",
            Kind.NUMBER,
            None,
            "Save in .npz each vertex's neighbours within this many Å along the surface.",
        ),
    ),
    _run,
)
