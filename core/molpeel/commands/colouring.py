"""The colour options that the commands share, and the colours that they give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms, properties
from molpeel.atoms.potential import coulomb_potential
from molpeel.commands.declaration import Kind, Option
from molpeel.commands.outcome import ColourBar
from molpeel.commands.user_values import user_values
from molpeel.errors import InputError, one_of
from molpeel.maps.palette import Palette, categories, ramp
from molpeel.mesh.grid import Grid

SCHEMES = (
    "hydrophobicity", "charge", "coulomb", "grid", "b-factor", "plddt", "sequence", "chain",
    "residue", "octant", "mark", "values",
)  # fmt: skip

RED_WHITE_BLUE = "c42a2f ee8d75 fafafa 7db2dc 2459ad"
DARK_TO_LIGHT = "443983 31688e 21918c 35b779 90d743 fde725"
_TEAL_WHITE_GOLD = "1b8f96 8fcfcf fafaf5 e8c575 c58a12"
_BLUE_TO_RED = "3b55c4 3aa5dd 4cc38a d9dd4a f5a238 d93a35"
_ALPHAFOLD = "ff7d45 ffdb13 ffdb13 65cbf3 65cbf3 0053d6 0053d6"
_RESIDUE_CLASSES = "efe3b0 d9a441 7cc49a 4a7fd0 dc5a55 a487d0 c9a08a"

_PROBE_REACH = 1.4  # Å; the Coulomb potential is read where a water's centre would be


@dataclass(frozen=True)
class Colouring:
    """A number for each point, and the palette that turns it into a colour."""

    values: Floats  # (p,); NaN where unknown
    palette: Palette

    @property
    def colours(self) -> Floats:
        """(p, 3)"""
        return self.palette(self.values)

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
            Kind.CHOICE,
            "auto",
            f"What to colour by. auto is {default}, unless values, grid or mark is given.",
            choices=("auto", *own, *SCHEMES),
        ),
        Option("values", Kind.PATH, None, "A file of your own numbers, per atom or per residue."),
        Option("grid", Kind.GRID, None, "A potential or other grid to colour by: DX or CCP4."),
        Option("mark", Kind.SELECTION, None, "Atoms whose surface is marked."),
        Option("low", Kind.NUMBER, None, "The value at the low end of the colour bar."),
        Option("high", Kind.NUMBER, None, "The value at the high end of the colour bar."),
        Option("palette", Kind.TEXT, "", "A Matplotlib colour map, such as viridis."),
    )


def chosen_scheme(default: str, colour: str = "auto", **options: Any) -> str:
    """What to colour by, once "auto" is settled."""
    given = (name for name in ("values", "grid", "mark") if options.get(name) is not None)
    return next(given, default) if colour == "auto" else colour


def colouring(
    atoms: Atoms,
    points: Floats,
    normals: Floats,
    atom: Ints,
    *,
    colour: str,
    values: Any = None,
    grid: Grid | None = None,
    mark: Bools | None = None,
    low: float | None = None,
    high: float | None = None,
    palette: str = "",
    globe: Floats | None = None,
) -> Colouring:
    """Colours for (p, 3) points on the surface of `atoms`, by one of SCHEMES.

    `atom` is each point's row, or -1 for none. `globe` is each point's place on the unit sphere,
    for a caller that has it.
    """
    one_of("colour", colour, SCHEMES)
    needed = {"values": values, "grid": grid, "mark": mark}
    if needed.get(colour, ...) is None:
        raise InputError(f"colouring by {colour} needs the option {colour}; give it too")

    def of_atoms(per_atom: Any) -> Floats:
        return np.append(np.asarray(per_atom, np.float64), np.nan)[atom]

    def scaled(title: str, found: Floats, colours: str, *ends: float) -> Colouring:
        return scaled_colouring(title, found, colours, ends, low=low, high=high, palette=palette)

    match colour:
        case "hydrophobicity":
            found = of_atoms(properties.hydrophobicity(atoms))
            return scaled("Hydropathy (Kyte–Doolittle)", found, _TEAL_WHITE_GOLD, -4.5, 4.5)
        case "charge":
            found = of_atoms(atoms.sum_by_residue(properties.charges(atoms))[atoms.residue_index])
            return scaled("Charge of the residue (e)", found, RED_WHITE_BLUE, -1, 1)
        case "coulomb":
            found = coulomb_potential(atoms, points + _PROBE_REACH * normals)
            source = "partial" if properties.has_partial_charges(atoms) else "formal"
            title = f"Coulomb potential of {source} charges (kcal/mol/e)"
            return scaled(title, found, RED_WHITE_BLUE, -10, 10)
        case "grid":
            assert grid is not None
            return scaled("Grid value", _sample(grid, points), "")
        case "b-factor":
            return scaled("B-factor (Å²)", of_atoms(atoms.b_factor), DARK_TO_LIGHT)
        case "plddt":
            percent = atoms.b_factor * (100 if atoms.b_factor.max() <= 1 else 1)
            return scaled("pLDDT", of_atoms(percent), _ALPHAFOLD, 40, 100)
        case "sequence":
            found = of_atoms(properties.sequence_place(atoms))
            return scaled("Place in the chain, first to last", found, _BLUE_TO_RED, 0, 1)
        case "chain":
            chains, index = np.unique(atoms.chain, return_inverse=True)
            return Colouring(of_atoms(index), categories("Chain", chains.tolist()))
        case "residue":
            names = properties.RESIDUE_CLASSES
            index = (properties.residue_class(atoms)[:, None] == names).argmax(axis=1)
            return Colouring(of_atoms(index), categories("Residue", names, _RESIDUE_CLASSES))
        case "octant":
            places = _on_globe(atoms, points) if globe is None else globe
            signs = [f"{x}x {y}y {z}z" for x in "−+" for y in "−+" for z in "−+"]
            return Colouring((places > 0) @ np.array([4.0, 2, 1]), categories("Octant", signs))
        case "mark":
            marked = np.isin(np.arange(len(atoms)), atoms.rows(np.asarray(mark)))
            return Colouring(of_atoms(marked), categories("", ("rest", "marked"), "e6ecf2 e8743b"))
    return scaled("Value", of_atoms(user_values(atoms, values)), "")


def scaled_colouring(
    title: str,
    values: Floats,
    colours: str = "",
    ends: Sequence[float] = (),
    *,
    low: float | None = None,
    high: float | None = None,
    palette: str = "",
) -> Colouring:
    """A blend of hexadecimal `colours` between `ends`, unless the user chose others.

    By default the ends span all but the extreme 2% on each side, and values of both signs
    get red, white and blue about zero.
    """
    known = values[np.isfinite(values)]
    if not ends:
        least, most = np.percentile(known, (2, 98)) if known.size else (0, 1)
        if least == most and known.size:
            least, most = known.min(), known.max()
        if not colours and least < 0 < most:
            most = max(-least, most)
            least, colours = -most, RED_WHITE_BLUE
        ends = (least, most) if least < most else (least - 1, most + 1)
    low, high = ends[0] if low is None else low, ends[1] if high is None else high
    return Colouring(values, ramp(title, low, high, colours or DARK_TO_LIGHT, palette))


def _sample(grid: Grid, points: Floats) -> Floats:
    """Trilinear values; NaN outside the grid."""
    from scipy.ndimage import map_coordinates

    indices = np.linalg.solve(grid.steps.T, (points - grid.origin).T)
    found = map_coordinates(grid.values, indices, np.float64, order=1, cval=np.nan)
    if len(points) and np.isnan(found).all():
        raise InputError("the grid does not reach the surface; give one in the atoms' own frame")
    return np.asarray(found)


def _on_globe(atoms: Atoms, points: Floats) -> Floats:
    raise InputError("colouring by octant needs a globe; use the map command")
