"""The pockets command: where a ligand could bind, best first."""

from typing import Any

import numpy as np

from molpeel.arrays import Bools
from molpeel.atoms import Atoms
from molpeel.commands.common.declaration import Command, Kind, Option
from molpeel.commands.common.fillings import chosen, filling_options, fillings
from molpeel.commands.common.outcome import DeferredList, Outcome, Table, conditions
from molpeel.commands.common.tracking import Sample, Tracker
from molpeel.errors import InputError, counted, listed
from molpeel.voids.following import PocketFollower
from molpeel.voids.hollows import PROBE
from molpeel.voids.network import LID_RADIUS
from molpeel.voids.places import residue_names
from molpeel.voids.pocket import Pocket
from molpeel.voids.search import left_out_of_search, pockets

_MEASURES = ("volume", "area", "depth", "mouths", "apolar")


def _run(atoms: Atoms, *, site: Any, keep: Any, pocket: int | None, **drawing: Any) -> Outcome:
    every = pockets(atoms, site, keep=keep)
    found = chosen("pocket", every, pocket)
    left_out = left_out_of_search(atoms, site, keep)
    shapes = fillings(atoms, "pocket", found, left_out=left_out, **drawing)
    lines = [_headline(found, len(every), is_site=site is not None)]
    lines += [note for each in every for note in each.notes]
    if 0 < drawing["draw"] < len(found):
        lines.append(f"Pictures and meshes hold the best {drawing['draw']}; raise draw for more.")
    lines += [_search_note(atoms, left_out), conditions(atoms, PROBE)]
    best = next(iter(found.values()), None)
    x, y, z = [None] * 3 if best is None else best.centre.tolist()
    totals = {"pockets": len(found), "score": best.score if best else 0.0} | _measures(best)
    return Outcome(
        "\n".join(lines),
        result=list(found.values()),
        totals=totals | {"x": x, "y": y, "z": z},
        shapes=DeferredList(lambda: shapes().shapes),
        colour_bar=None if drawing["colour"] == "pocket" else shapes().bar,
        tables=[_table(found)],
    )


def _headline(found: dict[int, Pocket], count: int, is_site: bool) -> str:
    if not found:
        return "No pockets"
    number, best = next(iter(found.items()))
    subject = "The site" if is_site else f"{counted(count, 'pocket')}. Pocket {number}"
    holds = f"; it holds {listed(best.ligands)}" if best.ligands else ""
    return (
        f"{subject}: volume {best.volume:,.1f} Å³, wall {best.area:,.1f} Å², "
        f"depth {best.depth:.1f} Å, {counted(best.mouths, 'mouth')}{holds}"
    )


def _search_note(atoms: Atoms, left_out: Bools) -> str:
    note = f"The lid is a ball of {LID_RADIUS:g} Å."
    if left_out.any():
        note += f" Left out of the search: {listed(residue_names(atoms, left_out))}."
    return note


def _measures(pocket: Pocket | None) -> dict[str, Any]:
    if pocket is None:
        return dict.fromkeys(_MEASURES) | {"volume": 0.0, "area": 0.0}
    return {name: getattr(pocket, name) for name in _MEASURES}


def _table(found: dict[int, Pocket]) -> Table:
    own = list(found.values())
    x, y, z = np.reshape([pocket.centre for pocket in own], (-1, 3)).T.tolist()
    columns: dict[str, list[Any]] = {"pocket": list(found)}
    columns |= {name: [getattr(each, name) for each in own] for name in ("score", *_MEASURES)}
    columns |= {"x": x, "y": y, "z": z}
    columns["ligands"] = [" ".join(pocket.ligands) for pocket in own]
    columns["residues"] = [" ".join(pocket.residues) for pocket in own]
    shapes = [f"pocket_{number}" for number in found]
    return Table("pockets", columns, [pocket.atoms for pocket in own], shapes)


def _track(first: Atoms, *, site: Any, keep: Any, pocket: int | None, **drawing: Any) -> Tracker:
    if not (found := chosen("pocket", pockets(first, site, keep=keep), pocket)):
        raise InputError("the first frame has no pocket to follow; start at another frame")
    followed, left_out = next(iter(found.values())), left_out_of_search(first, site, keep)
    follower = PocketFollower(followed, left_out)

    def measure(atoms: Atoms) -> Sample:
        now, wall = follower.measure(atoms), np.zeros(len(atoms))
        if now is not None:
            wall[now.atoms] = now.atom_area
        return Sample(_measures(now), {"area": atoms.sum_by_residue(wall)})

    notes = (
        f"Follows the first frame's pocket at {listed(followed.residues)}. It is 0 when shut.",
        _search_note(first, left_out),
    )
    plotted = {"volume": "Volume of the site (Å³)", "area": "Wall (Å²)", "depth": "Depth (Å)"}
    return Tracker(measure, PROBE, plotted, {"area": "Area of the site's wall (Å²)"}, notes=notes)


POCKETS = Command(
    "pockets",
    "Find, rank, measure and draw binding pockets.\n\n"
    "A pocket is space that water fills and a ball of 8 Å cannot enter. Ligands are left out of "
    "the search, and the table names those that each pocket holds. Over frames, the site or the "
    "best pocket of the first frame is followed.",
    (
        Option("site", Kind.PLACE, None, "A ligand, residues or a point: measure that site alone."),
        Option("keep", Kind.SELECTION, None, "Ligands that count as protein, such as a haem."),
        Option("pocket", Kind.INTEGER, None, "Show or follow only the pocket of this rank."),
        *filling_options("pocket", draw=5),
    ),
    _run,
    _track,
)
