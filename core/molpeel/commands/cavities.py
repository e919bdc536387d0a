"""The cavities command: the closed spaces that a probe fits in but cannot reach."""

from typing import Any

import numpy as np

from molpeel.atoms import Atoms
from molpeel.colours.palette import categories
from molpeel.commands.common.declaration import PROBE, Command, Kind, Option
from molpeel.commands.common.outcome import DeferredList, Outcome, Shape, Solid, Table, conditions
from molpeel.commands.common.tracking import Sample, Tracker
from molpeel.errors import not_negative, positive
from molpeel.surfaces.cavity import Cavity
from molpeel.surfaces.exact import surface


def _run(
    atoms: Atoms, *, probe: float, smallest: float, draw: int, density: float, colour: str
) -> Outcome:
    not_negative("smallest", smallest)
    not_negative("draw", draw)
    positive("density", density)
    cavities = _cavities(atoms, probe, smallest)
    totals = _totals(cavities)
    headline = "1 cavity" if len(cavities) == 1 else f"{len(cavities) or 'No'} cavities"
    if smallest > 0:
        headline += f" of {smallest:g} Å³ or more"
    if cavities:
        headline += f": volume {totals['volume']:,.2f} Å³, area {totals['area']:,.2f} Å²"
    if 0 < draw < len(cavities):
        headline += f"\nPictures and meshes hold the largest {draw}; raise draw for more."
    return Outcome(
        f"{headline}\n{conditions(atoms, probe)}",
        result=cavities,
        totals=totals,
        shapes=DeferredList(lambda: _shapes(cavities[:draw], density, colour)),
        tables=[_table(cavities)],
    )


def _track(first: Atoms, *, probe: float, smallest: float, **drawing: Any) -> Tracker:
    not_negative("smallest", smallest)

    def measure(atoms: Atoms) -> Sample:
        cavities = _cavities(atoms, probe, smallest)
        wall, lining = np.zeros(len(atoms)), np.zeros(len(atoms.residue_first_atom))
        for cavity in cavities:
            wall[cavity.atoms] += cavity.atom_area
            lining[atoms.residue_index[cavity.atoms]] = 1
        largest = max((cavity.volume for cavity in cavities), default=0.0)
        by_residue = {"area": atoms.sum_by_residue(wall), "lining": lining}
        return Sample(_totals(cavities) | {"largest_volume": largest}, by_residue)

    plotted = {
        "volume": "Total volume (Å³)",
        "largest_volume": "Largest cavity (Å³)",
        "cavities": "Cavities",
    }
    by_residue = {"area": "Area of cavity wall (Å²)", "lining": "Lines a cavity"}
    notes = (f"Cavities of {smallest:g} Å³ or more.",) if smallest > 0 else ()
    return Tracker(measure, probe, plotted, by_residue, notes=notes)


def _cavities(atoms: Atoms, probe: float, smallest: float) -> list[Cavity]:
    return [each for each in surface(atoms, probe).cavities if each.volume >= smallest]


def _totals(cavities: list[Cavity]) -> dict[str, float]:
    return {
        "cavities": len(cavities),
        "volume": float(sum(cavity.volume for cavity in cavities)),
        "area": float(sum(cavity.area for cavity in cavities)),
    }


def _table(cavities: list[Cavity]) -> Table:
    x, y, z = np.reshape([cavity.centre for cavity in cavities], (-1, 3)).T.tolist()
    columns: dict[str, list[Any]] = {
        "cavity": list(range(1, len(cavities) + 1)),
        "volume": [cavity.volume for cavity in cavities],
        "area": [cavity.area for cavity in cavities],
        "x": x,
        "y": y,
        "z": z,
        "atoms": [len(cavity.atoms) for cavity in cavities],
        "residues": [" ".join(cavity.residues) for cavity in cavities],
    }
    return Table("cavities", columns, [cavity.atoms for cavity in cavities])


def _shapes(cavities: list[Cavity], density: float, colour: str) -> list[Shape]:
    """A cavity is looked at from the molecule's side, so it is drawn as a solid."""
    names = [f"cavity_{number}" for number in range(1, len(cavities) + 1)]
    shapes: list[Shape] = []
    for name, cavity, own in zip(names, cavities, categories("", names).colours, strict=True):
        mesh = cavity.mesh(density).inside_out()
        colours = np.tile(own, (len(mesh.vertices), 1)) if colour == "cavity" else None
        shapes.append(Solid(name, mesh, colours))
    return shapes


CAVITIES = Command(
    "cavities",
    "Find, measure and draw closed cavities.\n\n"
    "Lists each one's exact volume and area, its centre and its lining residues, largest first.",
    (
        PROBE,
        Option("smallest", Kind.NUMBER, 0.0, "Leave out cavities under this volume, in Å³."),
        Option("draw", Kind.INTEGER, 100, "Draw or export at most this many, largest first."),
        Option("density", Kind.NUMBER, 10.0, "Vertices per Å²."),
        Option(
            "colour",
            Kind.CHOICE,
            "cavity",
            "One colour for each cavity, or those of its lining atoms.",
            ("cavity", "atom"),
        ),
    ),
    _run,
    _track,
)
