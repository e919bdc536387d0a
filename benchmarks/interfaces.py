"""Interfaces, against Voronota-LT, py-contact-ms and our own exact areas."""

from collections.abc import Iterator
from itertools import count

import numpy as np
import py_contact_ms
import voronotalt

import molpeel
from benchmarks.timing import SHARED, Row, best_time
from molpeel.atoms.united_radii import united_radii
from molpeel.commands import COMMANDS


def run() -> Iterator[Row]:
    atoms = molpeel.read(SHARED / "structures" / "1vfb.pdb.gz")
    a, b = (atoms[atoms.chain == chain] for chain in "AB")

    balls = [voronotalt.Ball(*row) for row in np.column_stack([atoms.xyz, atoms.radii]).tolist()]
    ours = best_time(lambda: molpeel.interface([a, b]).sheet)
    theirs = best_time(lambda: voronotalt.RadicalTessellation(balls, probe=1.4))
    yield Row("Separating sheet", "1vfb", ours, "Voronota-LT", theirs, target=3)

    def fit() -> object:
        found = molpeel.interface([a, b])
        return found.complementarity, found.contact_surface

    sides = a.xyz, united_radii(a), b.xyz, united_radii(b)
    theirs = best_time(lambda: py_contact_ms.calculate_contact_ms(*sides))
    yield Row("Sc and contact surface", "1vfb", best_time(fit), "py-contact-ms", theirs, target=50)

    kept = molpeel.interface([a, b])
    afresh = best_time(lambda: molpeel.interface([a, b], reach=2.0).surfaces)
    again = best_time(lambda: kept.with_reach(2.0).surfaces)
    yield Row("Interface surfaces at a new reach", "1vfb", again, "the first reach", afresh)

    large = molpeel.read(SHARED / "structures" / "1aon.pdb.gz")
    # The command keeps its last interface; other B-factors make it start again.
    runs = count()
    ours = best_time(lambda: COMMANDS["interface"](large.replace(b_factor=next(runs)), sc="off"))
    areas = best_time(lambda: molpeel.surface(large).area)
    yield Row("Report of every interface", "1aon", ours, "our exact areas", areas, target=0.1)
