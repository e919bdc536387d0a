"""Interfaces, against Voronota-LT, py-contact-ms and our own exact areas."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import py_contact_ms
import voronotalt

import molpeel
from benchmarks.structures import Structure, structure
from benchmarks.timing import Row, best_time
from molpeel.atoms.united_radii import united_radii
from molpeel.commands import COMMANDS

_MODELS = 300  # so that starting up is a small part
_WANTED_RATE = 15  # models a second


def run() -> Iterator[Row]:
    pair, assembly = structure("1vfb"), structure("1aon")
    atoms = pair.atoms()
    a, b = (atoms[atoms.chain == chain] for chain in list(dict.fromkeys(atoms.chain))[:2])

    balls = [voronotalt.Ball(*row) for row in np.column_stack([atoms.xyz, atoms.radii]).tolist()]
    ours = best_time(lambda: molpeel.interface([a, b]).sheet)
    theirs = best_time(lambda: voronotalt.RadicalTessellation(balls, probe=1.4))
    yield Row("Separating sheet", pair.name, ours, "Voronota-LT", theirs, target=3)

    def fit() -> object:
        found = molpeel.interface([a, b])
        return found.complementarity, found.contact_surface

    sides = a.xyz, united_radii(a), b.xyz, united_radii(b)
    theirs = best_time(lambda: py_contact_ms.calculate_contact_ms(*sides))
    yield Row(
        "Sc and contact surface", pair.name, best_time(fit), "py-contact-ms", theirs, target=50
    )

    kept = molpeel.interface([a, b])
    afresh = best_time(lambda: molpeel.interface([a, b], reach=2.0).surfaces)
    again = best_time(lambda: kept.with_reach(2.0).surfaces)
    yield Row("Interface surfaces at a new reach", pair.name, again, "the first reach", afresh)

    large = assembly.atoms()
    ours = best_time(lambda: COMMANDS["interface"](large[:], sc="off"))
    areas = best_time(lambda: molpeel.surface(large).area)
    yield Row(
        "Report of every interface", assembly.name, ours, "our exact areas", areas, target=0.1
    )
    yield _ranking(pair)


def _ranking(model: Structure) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        text = model.plain_file().read_bytes()
        for number in range(_MODELS):
            Path(folder, f"{number}.pdb").write_bytes(text)
        words = [sys.executable, "-m", "molpeel", "interface", folder, "--threads", "2"]
        each = best_time(lambda: subprocess.run(words, check=True, capture_output=True)) / _MODELS
    job = f"Every measure of each model in a folder, start to exit ({1 / each:.1f} a second)"
    return Row(job, model.name, each, "limit", 1 / _WANTED_RATE, target=1)
