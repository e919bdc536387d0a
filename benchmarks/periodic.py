"""Periodic areas, against the same atoms by themselves."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import molpeel
from benchmarks.structures import structures
from benchmarks.timing import Row, times_in_turn

_SLANT = np.array([[1, 0, 0], [0.3, 1, 0], [-0.2, 0.3, 1]])


def run() -> Iterator[Row]:
    """Each protein is cut to a triclinic box, so that it touches its images on every side."""
    for one in structures("1a0q", "1aon"):
        atoms = one.spheres()
        box = 0.6 * np.diag(np.ptp(atoms.xyz, axis=0)) @ _SLANT
        places = (atoms.xyz - atoms.xyz.mean(axis=0)) @ np.linalg.inv(box)
        boxed = atoms[(np.abs(places) < 0.5).all(axis=1)].replace(box=box)
        name = f"{len(boxed):,} atoms of {one.name}"
        for job, work in (("areas", molpeel.surface), ("accessible areas", molpeel.sasa)):
            works = partial(work, boxed, periodic=True), partial(work, boxed)
            periodic, alone = times_in_turn(*works, rounds=9).min(axis=0)
            yield Row(f"Periodic {job}", name, periodic, "the box alone", alone, target=0.5)
