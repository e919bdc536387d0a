"""Atoms that are only to look at, as graphics: a tube along each chain, and sticks."""

from __future__ import annotations

import numpy as np
from pymol import cgo

from molpeel import Atoms
from molpeel.arrays import Floats
from molpeel.commands.common.outcome import ExtraAtoms

_STICK, _TUBE, _ION = 0.2, 0.45, 0.8  # radii, in Å
_LONGEST_STEP = {"CA": 4.3, "P": 8.0}  # Å between these atoms of consecutive residues
_SEGMENTS = 5  # of the tube, for each residue
_ELEMENTS = {
    "H": (0.9, 0.9, 0.9),
    "N": (0.2, 0.2, 1.0),
    "O": (1.0, 0.3, 0.3),
    "P": (1.0, 0.5, 0.0),
    "S": (0.9, 0.775, 0.25),
}


def atom_graphics(extra: ExtraAtoms) -> list[float]:
    atoms, numbers = extra.atoms, []
    if extra.style == "cartoon":
        is_traced = np.zeros(len(atoms), bool)
        for name, longest in _LONGEST_STEP.items():
            rows = np.flatnonzero(atoms.name == name)
            steps = np.linalg.norm(np.diff(atoms.xyz[rows], axis=0), axis=1)
            for run in np.split(rows, np.flatnonzero((steps > longest) | (steps < 1)) + 1):
                if len(run) > 3:
                    is_traced[run] = True
                    numbers += _tube(atoms.xyz[run], extra.colour)
        atoms = atoms[~np.isin(atoms.residue_index, atoms.residue_index[is_traced])]
    return numbers + _sticks(atoms, extra.colour)


def _tube(points: Floats, colour: tuple[float, ...]) -> list[float]:
    from scipy.interpolate import CubicSpline

    last = len(points) - 1
    curve = CubicSpline(np.arange(len(points)), points)(np.linspace(0, last, _SEGMENTS * last + 1))
    return _rods(curve[:-1], curve[1:], _TUBE, np.tile(colour, (len(curve) - 1, 1)))


def _sticks(atoms: Atoms, carbon: tuple[float, ...]) -> list[float]:
    from scipy.spatial import KDTree

    if not len(atoms):
        return []
    colours = np.array([_ELEMENTS.get(element, carbon) for element in atoms.element.tolist()])
    reach = np.select([atoms.element == "H", np.isin(atoms.element, ["P", "S"])], [0.4, 1.15], 0.9)
    pairs = KDTree(atoms.xyz).query_pairs(2 * reach.max(), output_type="ndarray")
    lengths = np.linalg.norm(atoms.xyz[pairs[:, 0]] - atoms.xyz[pairs[:, 1]], axis=1)
    bonds = pairs[(lengths > 0) & (lengths < reach[pairs].sum(axis=1))]
    middles = atoms.xyz[bonds].mean(axis=1).repeat(2, axis=0)
    numbers = _rods(atoms.xyz[bonds.ravel()], middles, _STICK, colours[bonds.ravel()])
    for row in np.setdiff1d(np.arange(len(atoms)), bonds):
        numbers += [cgo.COLOR, *colours[row].tolist(), cgo.SPHERE, *atoms.xyz[row].tolist(), _ION]
    return numbers


def _rods(starts: Floats, ends: Floats, radius: float, colours: Floats) -> list[float]:
    ones = np.ones(len(starts))
    rows = np.column_stack([cgo.SAUSAGE * ones, starts, ends, radius * ones, colours, colours])
    return list(rows.ravel().tolist())
