"""Two globes turned onto each other: their correlation and their difference."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.properties import parent_names
from molpeel.colours.colouring import Colouring, scaled_colouring
from molpeel.colours.palette import RED_WHITE_BLUE
from molpeel.errors import InputError, not_negative, one_of
from molpeel.kernels.job import report
from molpeel.maps.sphere_grid import SphereGrid
from molpeel.maps.spherical import best_rotation, directions, even_points, longitude_latitude

if TYPE_CHECKING:
    from molpeel.maps.globe import SphereMap

ALIGNMENTS = ("search", "superposition", "frame")

_SAME_PLACE = 3.0  # Å between the surfaces of superposed molecules


@dataclass(frozen=True, eq=False)
class Comparison:
    """How alike two globes are, as `SphereMap.compare` returns it.

    Attributes
    ----------
    correlation : float
        Pearson's, of the smoothed values over the sphere.
    rotation : (3, 3) array
        R such that `second.points @ R.T` lies on the first globe.
    difference : Colouring
        The first's values less the second's, at the first one's vertices.
    """

    correlation: float
    rotation: Floats
    difference: Colouring = field(repr=False)


def compare(
    first: SphereMap,
    second: SphereMap,
    own: Colouring,
    theirs: Colouring,
    align: str,
    smoothing: float,
) -> Comparison:
    one_of("align", align, ALIGNMENTS)
    if own.palette.names or theirs.palette.names:
        raise InputError("categories cannot be compared; colour by a number, such as charge")
    width = not_negative("smoothing", smoothing) / np.sqrt(first.radius * second.radius)
    raw = SphereGrid.of(first, own), SphereGrid.of(second, theirs)
    fixed, moving = (one.smoothed(width) for one in raw)
    if align == "search":
        broad = (one.smoothed(max(width, 0.12)) for one in raw)
        rotation = _refined(fixed, moving, _promising_rotations(*broad))
    else:
        rotation = _from_space(first, second, superpose=align == "superposition")

    points = even_points(40_000)
    correlation = correlations(fixed.at(points), moving.at(points @ rotation))
    gap = fixed.at(first.points) - moving.at(first.points @ rotation)
    return Comparison(float(correlation), rotation, difference_colouring(own, gap))


def difference_colouring(own: Colouring, difference: Floats) -> Colouring:
    """On the values' own scale, so that two like maps give a pale difference."""
    values = np.where(np.isnan(own.values), np.nan, difference)
    reach = np.ptp(own.palette.stops) / 2
    title = f"Difference: {own.palette.title}"
    found = scaled_colouring(title, values, RED_WHITE_BLUE, (-reach, reach))
    return Colouring(values, found.palette, smooth=True)


def correlations(fixed: Floats, moving: Floats) -> Floats:
    """Of (p,) values with each row of (..., p), over the points that have both."""
    known = np.isfinite(fixed + moving)
    count = np.maximum(known.sum(axis=-1, keepdims=True), 1)
    a, b = np.where(known, fixed, 0), np.where(known, moving, 0)
    a, b = (known * (one - one.sum(axis=-1, keepdims=True) / count) for one in (a, b))
    spread = np.sqrt((a * a).sum(axis=-1) * (b * b).sum(axis=-1))
    return np.asarray((a * b).sum(axis=-1) / np.maximum(spread, 1e-300))


def _promising_rotations(fixed: SphereGrid, moving: SphereGrid) -> list[Floats]:
    """The best distinct ones among rotations about 7° apart."""
    from scipy.spatial.transform import Rotation

    # For each tilt of the pole, one Fourier transform along the parallels tries every spin.
    rings, spins = 24, 64
    longitude = 2 * np.pi * np.arange(spins) / spins
    latitude = np.arcsin((np.arange(rings) + 0.5) * 2 / rings - 1)
    points = directions(longitude, latitude[:, None])
    poles = np.column_stack(longitude_latitude(even_points(900)))
    tilts = Rotation.from_euler("ZY", poles * [1, -1] + [0, np.pi / 2])

    def spectrum(values: Floats) -> NDArray[np.complex128]:
        return np.fft.rfft(np.nan_to_num(values - np.nanmean(values)))

    tilted = spectrum(moving.at(np.einsum("tij,rsj->trsi", tilts.as_matrix(), points)))
    scores = np.fft.irfft(np.einsum("trs,rs->ts", tilted, spectrum(fixed.at(points)).conj()))
    chosen: list[Rotation] = []
    for tilt in np.argsort(-scores.max(axis=1))[:60]:
        turn = tilts[int(tilt)] * Rotation.from_rotvec([0, 0, longitude[scores[tilt].argmax()]])
        if all((turn * other.inv()).magnitude() > 0.3 for other in chosen):
            chosen.append(turn)
    return [turn.inv().as_matrix() for turn in chosen[:5]]


def _refined(fixed: SphereGrid, moving: SphereGrid, starts: list[Floats]) -> Floats:
    """The best rotation that a shrinking pattern search finds from any of the starts."""
    from scipy.spatial.transform import Rotation

    points = even_points(2000)
    target, moves = fixed.at(points), np.vstack([np.zeros(3), np.eye(3), -np.eye(3)])
    found = []
    for number, rotation in enumerate(starts):
        report("aligning", number / len(starts))
        step = 0.05
        while step > 1e-3:
            trials = rotation @ Rotation.from_rotvec(step * moves).as_matrix()
            scores = correlations(target, moving.at(points @ trials))
            if scores.max() > scores[0] + 1e-9:
                rotation = trials[scores.argmax()]
            else:
                step /= 2
        found.append((scores[0], rotation))
    return max(found, key=lambda pair: pair[0])[1]


def _from_space(first: SphereMap, second: SphereMap, superpose: bool) -> Floats:
    """The rotation that best matches the parts of the two surfaces that coincide in space."""
    from scipy.spatial import KDTree

    vertices = second.mesh.vertices
    if superpose:
        if first.atoms is None or second.atoms is None:
            raise InputError("a superposition needs atoms; align by search or by frame")
        rotation, shift = _superposition(first.atoms, second.atoms)
        vertices = vertices @ rotation.T + shift
    distance, nearest = KDTree(first.mesh.vertices).query(
        vertices, distance_upper_bound=_SAME_PLACE
    )
    close = np.isfinite(distance)
    if close.mean() < 0.1:
        raise InputError("the two surfaces hardly coincide in space; align by search instead")
    return best_rotation(second.points[close], first.points[nearest[close]])


def _superposition(fixed: Atoms, moving: Atoms) -> tuple[Floats, Floats]:
    """The rotation and shift that fit the paired residues, less those that fit worst."""
    own, theirs = _paired_rows(fixed, moving)
    if len(own) < 3:
        raise InputError("the structures share too few residues to superpose; align by search")
    target, source, kept = fixed.xyz[own], moving.xyz[theirs], np.ones(len(own), bool)
    for _ in range(6):
        middle, centre = target[kept].mean(axis=0), source[kept].mean(axis=0)
        rotation = best_rotation(source[kept] - centre, target[kept] - middle)
        misfit = np.linalg.norm((source - centre) @ rotation.T + middle - target, axis=1)
        kept = misfit <= max(2.0, np.median(misfit))
    return rotation, middle - rotation @ centre


def _paired_rows(first: Atoms, second: Atoms) -> tuple[Ints, Ints]:
    """One backbone atom for each residue that the sequences pair; for like atoms, all of them."""
    import gemmi

    if np.array_equal(first.name, second.name):
        return np.arange(len(first)), np.arange(len(second))
    rows, sequences = [], []
    for atoms in (first, second):
        rows.append(np.flatnonzero(np.isin(atoms.name, ("CA", "C1'")) & (atoms.element != "Ca")))
        sequences.append(np.array(parent_names(atoms))[atoms.residue_index[rows[-1]]].tolist())
    aligned = gemmi.align_string_sequences(
        sequences[0], sequences[1], [], gemmi.AlignmentScoring("b")
    )
    runs = re.findall(r"(\d+)(\D)", aligned.cigar_str())
    steps = np.array([step for count, step in runs for _ in range(int(count))], np.str_)
    return rows[0][steps[steps != "D"] == "M"], rows[1][steps[steps != "I"] == "M"]
