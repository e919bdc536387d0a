"""What a surface can be coloured by."""

from dataclasses import replace
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms, properties
from molpeel.colours.colouring import Colouring, scaled_colouring
from molpeel.colours.palette import (
    DARK_TO_LIGHT,
    RED_WHITE_BLUE,
    Palette,
    categories,
    colour_code,
    ramp,
    rgb,
)
from molpeel.errors import InputError, one_of
from molpeel.fields.atom_values import values_by_atom
from molpeel.fields.curvature import USUAL_SCALE, principal_curvatures, shape_index
from molpeel.fields.grid import Grid, sample_grid
from molpeel.fields.potential import PROBE_REACH, surface_potential

CURVATURES = ("shape-index", "k1", "k2")
CATEGORIES = ("chain", "residue", "octant", "mark", "element", "patches")
SCHEMES = (
    "hydrophobicity", "charge", "coulomb", "grid", "b-factor", "plddt", "sequence", "chain",
    "residue", "octant", "mark", "values", "element", "lipophilicity", "apbs",
    *CURVATURES, "hydrogen-bond", "patches", "depth",
)  # fmt: skip

_HYDROPATHY = "Hydropathy (Kyte–Doolittle)"
_TEAL_WHITE_GOLD = "4fb0b8 aedcdc fbfaf4 f0d08a d9992a"
_PURPLE_WHITE_GREEN = "7b4b94 c2a5cf f7f7f7 a6d6a0 2f8a4c"
_BLUE_TO_RED = "3b55c4 3aa5dd 4cc38a d9dd4a f5a238 d93a35"
_ALPHAFOLD = "ff7d45 ffdb13 ffdb13 65cbf3 65cbf3 0053d6 0053d6"
_RESIDUE_CLASSES = "efe3b0 d9a441 7cc49a 4a7fd0 dc5a55 a487d0 c9a08a"
_ELEMENTS = {
    "C": "c7c7c7",
    "H": "f2f2f2",
    "N": "4061e6",
    "O": "eb4038",
    "P": "ff8c1a",
    "S": "f2d138",
}
_OTHER_ELEMENT = "8cbf80"
_MOST_SATURATED = 0.15  # of a surface; ordinary proteins have less past the usual ends


def hydropathy_palette() -> Palette:
    """That of the scheme hydrophobicity, for plots."""
    return ramp(_HYDROPATHY, -4.5, 4.5, rgb(_TEAL_WHITE_GOLD))


def paint(
    atoms: Atoms,
    points: Floats,
    normals: Floats,
    atom: Ints,
    *,
    colour: str,
    values: Any = None,
    column: str = "",
    grid: Grid | None = None,
    mark: Bools | None = None,
    low: float | None = None,
    high: float | None = None,
    palette: str = "",
    globe: Floats | None = None,
    areas: Floats | None = None,
    scale: float = USUAL_SCALE,
) -> Colouring:
    """Colours for (p, 3) points on the surface of `atoms`, by one of SCHEMES or in a plain colour.

    `atom` is each point's row, or -1 for none. `globe` is each point's place on the unit sphere.
    `areas` and `scale` are for curvature. `point_colouring` adds "patches" and "depth".
    """
    if colour not in SCHEMES and (code := colour_code(colour)):
        return Colouring(np.zeros(len(points)), categories("", [colour], code[1:]))
    one_of("colour", colour, SCHEMES)
    needed = {"values": values, "grid": grid, "mark": mark}
    if needed.get(colour, ...) is None:
        raise InputError(f"colouring by {colour} needs the option {colour}; give it too")

    def of_atoms(per_atom: Any) -> Floats:
        return np.append(np.asarray(per_atom, np.float64), np.nan)[atom]

    def scaled(title: str, found: Floats, colours: str, *ends: float) -> Colouring:
        return scaled_colouring(title, found, colours, ends, low=low, high=high, palette=palette)

    def potential(title: str, found: Floats, usual: float) -> Colouring:
        end = _potential_end(found, usual) if low is None and high is None else usual
        return replace(scaled(title, found, RED_WHITE_BLUE, -end, end), smooth=True)

    match colour:
        case "hydrophobicity":
            found = of_atoms(properties.hydrophobicity(atoms))
            return scaled(_HYDROPATHY, found, _TEAL_WHITE_GOLD, -4.5, 4.5)
        case "charge":
            found = of_atoms(atoms.sum_by_residue(properties.charges(atoms))[atoms.residue_index])
            return scaled("Charge of the residue (e)", found, RED_WHITE_BLUE, -1, 1)
        case "coulomb":
            found = surface_potential(atoms, points, normals)
            kinds = np.where(properties.has_partial_charge(atoms), "partial", "formal")
            source = " and ".join(np.unique(kinds))
            return potential(f"Coulomb potential of {source} charges (kcal/mol/e)", found, 10)
        case "apbs":
            from molpeel.fields.apbs import apbs_potential

            found = apbs_potential(atoms, points + PROBE_REACH * normals)
            return potential("APBS potential (kT/e)", found, 5)
        case "lipophilicity":
            from molpeel.fields.lipophilicity import lipophilicity

            found = lipophilicity(atoms, points)
            title = "Lipophilic potential"
            return replace(scaled(title, found, _TEAL_WHITE_GOLD, -20, 20), smooth=True)
        case "grid":
            assert grid is not None
            return replace(scaled("Grid value", sample_grid(grid, points), ""), smooth=True)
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
        case "shape-index":
            found = shape_index(*principal_curvatures(points, normals, areas, scale))
            title = f"Shape index over {scale:g} Å, cup to cap"
            return replace(scaled(title, found, _PURPLE_WHITE_GREEN, -1, 1), smooth=True)
        case "k1" | "k2":
            k1, k2 = principal_curvatures(points, normals, areas, scale)
            found, title = (k1, "Greater") if colour == "k1" else (k2, "Lesser")
            title += f" curvature over {scale:g} Å (1/Å)"
            return replace(scaled(title, found, _PURPLE_WHITE_GREEN, -0.7, 0.7), smooth=True)
        case "hydrogen-bond":
            from molpeel.atoms.atom_types import atom_types
            from molpeel.fields.hydrogen_bonding import hydrogen_bond_potential

            found = hydrogen_bond_potential(atom_types(atoms), points, atom)
            title = "Hydrogen bonding, acceptor to donor"
            return replace(scaled(title, found, RED_WHITE_BLUE, -1, 1), smooth=True)
        case "element":
            elements, index = np.unique(atoms.element, return_inverse=True)
            codes = " ".join(_ELEMENTS.get(name, _OTHER_ELEMENT) for name in elements)
            return Colouring(of_atoms(index), categories("Element", elements.tolist(), codes))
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
    return scaled(column or "Value", of_atoms(values_by_atom(atoms, values)), "")


def _potential_end(values: Floats, usual: float) -> float:
    """The usual end of the bar, so that figures compare, unless it would flatten the picture."""
    sizes = np.abs(values[np.isfinite(values)])
    if (sizes > usual).sum() <= _MOST_SATURATED * len(sizes):
        return usual
    return float(usual / 2 * np.ceil(np.percentile(sizes, 98) / (usual / 2)))
