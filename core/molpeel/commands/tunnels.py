"""The tunnels command: the ways out from a place, or the pore through it."""

from typing import Any

from molpeel.atoms import Atoms
from molpeel.colours.schemes import hydropathy_palette
from molpeel.commands.common.declaration import Command, Kind, Option
from molpeel.commands.common.fillings import chosen, filling_options, fillings
from molpeel.commands.common.outcome import (
    Deferred,
    DeferredList,
    Figure,
    Outcome,
    Table,
    conditions,
)
from molpeel.commands.common.tracking import Sample, Tracker
from molpeel.errors import InputError, counted
from molpeel.plots.tunnel_profile import TunnelProfiles
from molpeel.voids.following import TunnelFollower
from molpeel.voids.search import pockets
from molpeel.voids.starts import written
from molpeel.voids.tunnel import Tunnel
from molpeel.voids.ways_out import MOST_TUNNELS, tunnels

_MOST_PANELS = 5


def _search(
    atoms: Atoms, *, start: Any, pocket: int | None, probe: float, axis: str, keep: Any
) -> tuple[list[Tunnel], str]:
    """The tunnels, and where they start in words."""
    if start is not None and pocket is not None:
        raise InputError("start and pocket both say where to start; give one of them")
    origin = ""
    if start is None and pocket is None and axis:
        start, origin = atoms.xyz, "the molecule's middle, "
    elif start is None:
        if not (ranked := chosen("pocket", pockets(atoms, keep=keep), pocket)):
            raise InputError("there is no pocket to start from; give start")
        number, start = next(iter(ranked.items()))
        origin = f"pocket {number}, "
    found = tunnels(atoms, start, probe, axis=axis or None, keep=keep)
    return found, origin + written(found[0].points[abs(found[0].distances).argmin()])


def _run(
    atoms: Atoms, *, tunnel: int | None, draw: int, density: float, colour: str, **search: Any
) -> Outcome:
    every, origin = _search(atoms, **search)
    found = chosen("tunnel", every, tunnel)
    number, first = next(iter(found.items()))
    if first.axis is None:
        more = " or more" if len(every) == MOST_TUNNELS else ""
        subject = f"{counted(len(every), 'tunnel')}{more} from {origin}. Tunnel {number}"
    else:
        subject = f"The pore through {origin}, along {written(first.axis)}"
    lines = [f"{subject}: bottleneck {first.bottleneck:.3f} Å, length {first.length:.1f} Å"]
    if 0 < draw < len(found):
        lines.append(f"Pictures and meshes hold the widest {draw}; raise draw for more.")
    left_out = first._molecule.radii < atoms.radii
    drawing: dict[str, Any] = {"draw": draw, "density": density, "colour": colour}
    shapes = fillings(atoms, "tunnel", found, left_out=left_out, overlapping=True, **drawing)
    plotted = list(found.items())[: min(max(draw, 1), _MOST_PANELS)]
    titled = {f"Tunnel {k}" if first.axis is None else "Pore": each for k, each in plotted}
    plot = TunnelProfiles(atoms, titled, hydropathy_palette())
    return Outcome(
        "\n".join([*lines, *first.notes, conditions(atoms, search["probe"])]),
        result=list(found.values()),
        totals={"tunnels": len(found), "bottleneck": first.bottleneck, "length": first.length},
        shapes=DeferredList(lambda: shapes().shapes),
        colour_bar=None if colour == "tunnel" else shapes().bar,
        tables=[_table(found), Table("profile", Deferred(lambda: _profile(found)))],
        figures=[Figure("profile", plot.draw, plot.size, plot.atom_at, plot.places_of)],
    )


def _table(found: dict[int, Tunnel]) -> Table:
    own = list(found.values())
    x, y, z = zip(*(each.points[each.radii.argmin()].tolist() for each in own), strict=True)
    columns: dict[str, Any] = {
        "tunnel": list(found),
        "bottleneck": [each.bottleneck for each in own],
        "length": [each.length for each in own],
        "x": x,
        "y": y,
        "z": z,
        "bottleneck_residues": [" ".join(each.bottleneck_residues) for each in own],
        "residues": [" ".join(each.residues) for each in own],
    }
    shapes = [f"tunnel_{number}" for number in found]
    return Table("tunnels", columns, [each.atoms for each in own], shapes)


def _profile(found: dict[int, Tunnel]) -> dict[str, list[Any]]:
    names = ("tunnel", "distance", "radius", "x", "y", "z", "hydropathy")
    columns: dict[str, list[Any]] = {name: [] for name in names}
    for number, each in found.items():
        columns["tunnel"] += [number] * len(each.radii)
        values = each.distances, each.radii, *each.points.T, each.hydropathy
        for name, own in zip(names[1:], values, strict=True):
            columns[name] += own.tolist()
    return columns


def _track(
    first: Atoms, *, tunnel: int | None, draw: int, density: float, colour: str, **search: Any
) -> Tracker:
    number, followed = next(iter(chosen("tunnel", _search(first, **search)[0], tunnel).items()))
    follower, plotted = TunnelFollower(followed), {"bottleneck": "Bottleneck (Å)"}
    subject = "the pore"
    if followed.axis is None:
        subject, plotted["widest"] = f"tunnel {number}", "Widest way out (Å)"
    note = f"Follows {subject} of the first frame, past {' '.join(followed.bottleneck_residues)}."
    return Tracker(
        lambda atoms: Sample(follower.measure(atoms)),
        search["probe"],
        plotted,
        notes=(note, *followed.notes),
    )


TUNNELS = Command(
    "tunnels",
    "Find the tunnels from a place to the outside, or profile a pore.\n\n"
    "Lists the distinct ways out, widest first, and plots radius against distance; the table "
    "profile has the numbers. The widest way's bottleneck is exact. With no start, they start in "
    "the best pocket. Over frames, one tunnel of the first frame is followed.",
    (
        Option("start", Kind.PLACE, None, "A point, a ligand or residues to start from."),
        Option("pocket", Kind.INTEGER, None, "Start in the pocket of this rank instead."),
        Option("probe", Kind.NUMBER, 0.9, "The least bottleneck, in Å.", slider=(0.5, 3.0)),
        Option("axis", Kind.TEXT, "", "Profile the pore along x, y, z, auto or a vector: 0,1,1."),
        Option("keep", Kind.SELECTION, None, "Ligands at the start that stay, such as a haem."),
        Option("tunnel", Kind.INTEGER, None, "Show or follow only the tunnel of this rank."),
        *filling_options("tunnel", draw=3),
    ),
    _run,
    _track,
)
