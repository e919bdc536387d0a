"""Simulations for tests: those that MDAnalysisTests ships, and small ones that MDTraj writes."""

from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

import molpeel
from support import pymol_file

DODECAHEDRON = 70 * np.array([[1, 0, 0], [0, 1, 0], [0.5, 0.5, 0.5**0.5]])


def simulation_file(name):
    pytest.importorskip("MDAnalysis")
    found = find_spec("MDAnalysisTests") or pytest.skip("MDAnalysisTests is not installed")
    return Path(found.origin).parent / "data" / name


def write_protease(folder, count, suffixes=(".xtc",)):
    """Two chains and a ligand that drift through the box's faces, 2.5 ps apart.

    Writes protease.pdb and run.xtc, and gives each frame as it is when whole.
    """
    mdtraj = pytest.importorskip("mdtraj")
    pytest.importorskip("MDAnalysis")
    lines = pymol_file("data/tut/1hpv.pdb").read_text(encoding="ascii").splitlines()
    kept = [
        line[:54] for line in lines if line.startswith(("ATOM", "HETATM")) and "HOH" not in line
    ]
    (folder / "protease.pdb").write_text("\n".join([*kept, "END\n"]), encoding="ascii")
    atoms, random = molpeel.read(folder / "protease.pdb"), np.random.default_rng(0)
    drift = 7.3 * np.arange(count)[:, None, None] * [1, 0.7, -0.4]
    whole = atoms.xyz + drift + random.normal(0, 0.03, (count, len(atoms), 3))
    # XTC keeps hundredths of an Å.
    wrapped = (whole @ np.linalg.inv(DODECAHEDRON) % 1 @ DODECAHEDRON).round(2)
    whole = wrapped + ((whole - wrapped) @ np.linalg.inv(DODECAHEDRON)).round() @ DODECAHEDRON
    frames = mdtraj.Trajectory(wrapped / 10, mdtraj.load_topology(str(folder / "protease.pdb")))
    frames.time = 2.5 * np.arange(count)
    frames.unitcell_vectors = np.tile(DODECAHEDRON / 10, (count, 1, 1))
    for suffix in suffixes:
        frames.save(str(folder / f"run{suffix}"))
    return [atoms.replace(xyz=xyz) for xyz in whole]
