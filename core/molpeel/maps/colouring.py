"""What a surface can be coloured by."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms, properties
from molpeel.atoms.potential import coulomb_potential
from molpeel.errors import InputError, one_of
from molpeel.maps.palette import Palette, categories, ramp, rgb
from molpeel.mesh.grid import Grid

SCHEMES = (
    "hydrophobicity", "charge", "coulomb", "grid", "b-factor", "plddt", "sequence", "chain",
    "residue", "octant", "mark", "values",
)  # fmt: skip

RED_WHITE_BLUE = "c42a2f ee8d75 fafafa 7db2dc 2459ad"
DARK_TO_LIGHT = "443983 31688e 21918c 35b779 90d743 fde725"
_TEAL_WHITE_GOLD = "4fb0b8 aedcdc fbfaf4 f0d08a d9992a"
_BLUE_TO_RED = "3b55c4 3aa5dd 4cc38a d9dd4a f5a238 d93a35"
_ALPHAFOLD = "ff7d45 ffdb13 ffdb13 65cbf3 65cbf3 0053d6 0053d6"
_RESIDUE_CLASSES = "efe3b0 d9a441 7cc49a 4a7fd0 dc5a55 a487d0 c9a08a"

_PROBE_REACH = 1.4  # Å; the Coulomb potential is read where a water's centre would be


@dataclass(frozen=True)
class Colouring:
    """A number for each point, and the palette that turns it into a colour."""

    values: Floats  # (p,); NaN where unknown
    palette: Palette
    smooth: bool = False  # a field in space, with no step where two atoms meet

    @property
    def colours(self) -> Floats:
        """(p, 3)"""
        return self.palette(self.values)

    def rescaled(self, low: float | None, high: float | None, palette: str = "") -> Colouring:
        """With other ends or a Matplotlib colour map, where they are given."""
        old = self.palette
        low, high = old.stops[0] if low is None else low, old.stops[-1] if high is None else high
        return replace(self, palette=ramp(old.title, low, high, old.colours, palette))


def paint(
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

    `atom` is each point's row, or -1 for none. `globe` is each point's place on the unit sphere.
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
            kinds = np.where(properties.has_partial_charge(atoms), "partial", "formal")
            source = " and ".join(np.unique(kinds))
            title = f"Coulomb potential of {source} charges (kcal/mol/e)"
            return replace(scaled(title, found, RED_WHITE_BLUE, -10, 10), smooth=True)
        case "grid":
            assert grid is not None
            return replace(scaled("Grid value", _sample(grid, points), ""), smooth=True)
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
            assert globe is not None
            signs = [f"{x}x {y}y {z}z" for x in "−+" for y in "−+" for z in "−+"]
            return Colouring((globe > 0) @ np.array([4.0, 2, 1]), categories("Octant", signs))
        case "mark":
            marked = np.isin(np.arange(len(atoms)), atoms.rows(np.asarray(mark)))
            return Colouring(of_atoms(marked), categories("", ("rest", "marked"), "e6ecf2 e8743b"))
    return scaled("Value", of_atoms(values_by_atom(atoms, values)), "")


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
    default = ramp(title, ends[0], ends[1], rgb(colours or DARK_TO_LIGHT))
    return Colouring(values, default).rescaled(low, high, palette)


def _sample(grid: Grid, points: Floats) -> Floats:
    """Trilinear values; NaN outside the grid."""
    from scipy.ndimage import map_coordinates

    indices = np.linalg.solve(grid.steps.T, (points - grid.origin).T)
    found = map_coordinates(grid.values, indices, np.float64, order=1, cval=np.nan)
    if len(points) and np.isnan(found).all():
        raise InputError("the grid does not reach the surface; give one in the atoms' own frame")
    return np.asarray(found)


def values_by_atom(atoms: Atoms, given: Any) -> Floats:
    """(n,) from a sequence with one number per atom or per residue, or a dict.

    The keys of a dict are residues: "A:LYS48", "A:48" or 48. Those not named get NaN.
    """
    try:
        numbers = np.array(list(given.values()) if isinstance(given, Mapping) else given, float)
    except (TypeError, ValueError):
        raise InputError("values must be numbers, one for each atom or each residue") from None
    residues = len(atoms.residue_labels)
    if isinstance(given, Mapping):
        by_residue = np.full(residues, np.nan)
        known = properties.residues_by_name(atoms)
        for name, number in zip(given, numbers, strict=True):
            by_residue[known.get(str(name), [])] = number
        if np.isnan(by_residue).all():
            example = atoms.residue_labels[0]
            raise InputError(f"values names no residue of these atoms; use names such as {example}")
        numbers = by_residue[atoms.residue_index]
    if numbers.shape not in ((len(atoms),), (residues,)):
        raise InputError(
            f"values has {numbers.size} numbers; give one for each of the {len(atoms)} atoms "
            f"or of the {residues} residues"
        )
    return numbers if len(numbers) == len(atoms) else numbers[atoms.residue_index]
