"""Runs of the shell whose journals and outputs 2c141dc can store.

Run under a release, `python tests/released/shell_runs.py FILE` stores what that release writes.
"""

import json
import lzma
import os
import sys
import tempfile
from pathlib import Path

from molpeel.cli import journal, main

INPUTS = ("a.pdb", "b.pdb", "c.pdb")
BATCHES = {
    "area.csv": "area --radii radii.txt --probe 1.2",
    "models.json": "area --model all --no-ligands --select A",
    "residues.tsv": "area --table residues --chains A,B",
    "atoms.csv": "area --table atoms",
    "cavities.json": "cavities --table cavities --probe 1.2",
    "interface.csv": "interface",
    "pairs.csv": "interface --table pairs --units left=A right=B",
    "buried.json": "interface --table residues",
    "surface.csv": "surface --density 1",
}
REPORTS = {
    "one-area.json": "area",
    "one-cavities.json": "cavities --probe 1.2",
    "one-interface.json": "interface",
    "one-surface.json": "surface",
    "one-residues.csv": "area --table residues",
    "one-atoms.tsv": "area --table atoms",
}


def words_for(output):
    command, *options = (BATCHES | REPORTS)[output].split()
    inputs = INPUTS if output in BATCHES else INPUTS[:1]
    return [command, *inputs, *options, "-q", "--threads", "1", "-o", output]


def restore(files):
    """A journal knows an input by its size and its time."""
    for name, text in files.items():
        Path(name).write_bytes(text.encode())
        os.utime(name, (1_700_000_000, 1_700_000_000))


def _structure(atoms):
    rows = zip(
        atoms.name, atoms.residue_name, atoms.chain, atoms.residue_number, atoms.xyz, strict=True
    )
    return "".join(
        f"ATOM  {serial:5}  {name:3} {residue} {chain}{number:4}    {x:8.3f}{y:8.3f}{z:8.3f}\n"
        for serial, (name, residue, chain, number, (x, y, z)) in enumerate(rows, 1)
    )


if __name__ == "__main__":
    from pickled_results import cage_and_lid

    target, cage = Path(sys.argv[1]).absolute(), cage_and_lid()
    journal.Journal.discard = lambda _: None  # It stays, as after an interruption.
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        sized = (cage.replace(xyz=scale * cage.xyz) for scale in (1, 0.98, 0.96))
        restore(dict(zip(INPUTS, map(_structure, sized), strict=True)) | {"radii.txt": "* 1.6"})
        for output in BATCHES | REPORTS:
            assert main(words_for(output)) == 0
        stored = {path.name: path.read_bytes().decode() for path in sorted(Path().iterdir())}
    target.write_bytes(lzma.compress(json.dumps(stored).encode()))
