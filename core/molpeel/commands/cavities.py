"""The cavities command: the closed spaces that a probe fits in but cannot reach."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from molpeel.atoms import Atoms
from molpeel.commands.common.declaration import PROBE, Command, Kind, Option
from molpeel.commands.common.fillings import filling_options, fillings
from molpeel.commands.common.outcome import DeferredList, Outcome, Table, conditions
from molpeel.commands.common.tracking import Sample, Tracker
from molpeel.errors import not_negative
from molpeel.mesh import Mesh
from molpeel.surfaces.cavity import Cavity
from molpeel.surfaces.exact import surface


@dataclass(frozen=True)
class _Filled:
    """A cavity is looked at from the molecule's side, so it is drawn as a solid."""

    cavity: Cavity

    def mesh(self, density: float) -> Mesh:
        return self.cavity.mesh(density).inside_out()


def _run(
    atoms: Atoms, *, probe: float, smallest: float, draw: int, density: float, colour: str
) -> Outcome:
    not_negative("smallest", smallest)
    cavities = _cavities(atoms, probe, smallest)
    spaces = {rank: _Filled(cavity) for rank, cavity in enumerate(cavities, 1)}
    drawn = fillings(
        atoms, "cavity", spaces, draw=draw, density=density, colour=colour, probe=probe
    )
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
        shapes=DeferredList(lambda: drawn().shapes),
        colour_bar=None if colour in ("cavity", "atom") else drawn().bar,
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


CAVITIES = Command(
    "cavities",
    "Find, measure and draw closed cavities.\n\n"
    "Lists each one's exact volume and area, its centre and its lining residues, largest first.",
    (
        PROBE,
        Option("smallest", Kind.NUMBER, 0.0, "Leave out cavities under this volume, in Å³."),
        *filling_options("cavity", 100),
    ),
    _run,
    _track,
)
