"""Half of COACH420 (Krivák and Hoksza, 2018): proteins, and where their ligands were."""

import csv
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

import molpeel
from benchmarks.structures import SHARED
from molpeel.arrays import Floats

FOLDER = SHARED / "pockets"

_NEAR = 4.0  # Å from a pocket's centre to an atom of the ligand


def ligands_by_entry() -> dict[str, list[Floats]]:
    """For each entry, the (k, 3) atoms of each of its ligands."""
    places: dict[str, dict[str, list[list[float]]]] = defaultdict(lambda: defaultdict(list))
    with (FOLDER / "ligands.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            places[row["entry"]][row["ligand"]].append([float(row[axis]) for axis in "xyz"])
    return {entry: [np.array(xyz) for xyz in own.values()] for entry, own in places.items()}


def protein(entry: str) -> molpeel.Atoms:
    return molpeel.read(FOLDER / f"{entry}.pdb.gz")


def found(ranked: Sequence[molpeel.Pocket], ligands: list[Floats]) -> list[list[bool]]:
    """For each of n ligands, whether the first n pockets find it, and whether the first n + 2."""
    centres = np.reshape([pocket.centre for pocket in ranked[: len(ligands) + 2]], (-1, 1, 3))
    near = [np.linalg.norm(centres - xyz, axis=2).min(axis=1) <= _NEAR for xyz in ligands]
    return [[bool(hits[: len(ligands)].any()), bool(hits.any())] for hits in near]
