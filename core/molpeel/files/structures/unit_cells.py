"""A crystal's cell or a simulation's box, and which of the two a file has."""

import re

import numpy as np
from numpy.typing import ArrayLike

from molpeel.arrays import Floats
from molpeel.atoms.columns import as_box
from molpeel.errors import InputError

_PLACEHOLDER = 1.0  # Å; the edge that files from NMR, microscopy and predictors give
_TIME = re.compile(r"\bt= *(-?\d+\.?\d*(?:[eE][-+]?\d+)?)")
_FEWEST_B_FACTORS = 10  # distinct values; a simulation's are constant, or mere flags


def usable_box(vectors: ArrayLike) -> Floats | None:
    """(3, 3) the cell vectors, or None for a placeholder or a damaged cell."""
    try:
        box = as_box(vectors)
    except InputError:
        return None
    return box if box is not None and np.linalg.norm(box, axis=1).max() > _PLACEHOLDER else None


def box_of_cell(cell: ArrayLike) -> Floats | None:
    """From three edges and three angles in degrees, with a along x and b in the xy plane."""
    numbers = np.asarray(cell, np.float64)
    if numbers.shape != (6,) or not (np.isfinite(numbers) & (numbers > 0) & (numbers < 1e9)).all():
        return None
    alpha, beta, gamma = np.where(numbers[3:] == 90, 0, np.cos(np.radians(numbers[3:])))
    if 1 - alpha**2 - beta**2 - gamma**2 + 2 * alpha * beta * gamma <= 1e-12:
        return None
    sine = np.sqrt(1 - gamma**2)
    y = (alpha - beta * gamma) / sine
    directions = [[1, 0, 0], [gamma, sine, 0], [beta, y, np.sqrt(1 - beta**2 - y**2)]]
    return usable_box(numbers[:3, None] * directions)


def oriented(box: Floats | None, to_fractions: Floats) -> Floats | None:
    """The cell as a file's own (3, 4) matrix has it, where that is not the standard way.

    None if the matrix also moves the origin, since symmetry would then be applied wrongly.
    """
    if box is None or to_fractions.shape != (3, 4) or not (np.abs(to_fractions) < 1e6).all():
        return box
    matrix, shift = to_fractions[:, :3], to_fractions[:, 3]
    if abs(np.linalg.det(matrix @ box.T) - 1) > 0.01:
        return box  # The matrix is a placeholder.
    if np.abs(shift - np.rint(shift)).max() > 1e-4:
        return None
    standard = np.abs(matrix @ box.T - np.eye(3)).max() <= 2e-3
    return box if standard else usable_box(np.linalg.inv(matrix).T)


def crystal_group(stated: str, experimental: bool, b_factors: Floats) -> str:
    """The space group if the cell is a crystal's. Programs also give a simulation's box as P 1."""
    if stated.replace(" ", "").upper() not in ("", "P1"):
        return stated
    return "P 1" if experimental or len(np.unique(b_factors)) >= _FEWEST_B_FACTORS else ""


def is_periodic(method: str) -> bool:
    """False for a method that has no crystal. Its cell is that of a map, or means nothing."""
    return not re.search("NMR|MICROSCOPY", method) or "DIFFRACTION" in method


def time_in(title: str) -> float | None:
    """In ps, as GROMACS writes it."""
    return float(found[1]) if (found := _TIME.search(title)) else None
