"""Accessible areas over frames, against MDTraj and zsasa, and the memory of a long run."""

import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import mdtraj
import numpy as np
import zsasa

import molpeel
from benchmarks.structures import pymol_example
from benchmarks.timing import Row, times_in_turn
from molpeel.kernels.job import thread_count

_MDTRAJ_FRAMES = 16  # of the 98; it would take a minute for all
# A child's peak starts at its parent's, so a small process in between starts the one measured.
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def run() -> Iterator[Row]:
    found = find_spec("MDAnalysisTests")
    assert found and found.origin, "MDAnalysisTests is one of requirements-dev.txt"
    data = Path(found.origin).parent / "data"
    for hydrogens in (False, True):
        files = data / "adk.psf", data / "adk_dims.dcd"
        yield from _speed(list(molpeel.read_frames(*files, hydrogens=hydrogens)))
    short, long = _peak_megabytes(1_000), _peak_megabytes(10_000)
    yield Row("Memory for 10,000 frames", "pept", long, "1,000 frames", short, 0.98, "MB")


def _speed(frames: list[molpeel.Atoms]) -> Iterator[Row]:
    """Every program has all the cores, the same radii and the frames in memory."""
    xyz = np.array([atoms.xyz for atoms in frames], np.float32)
    radii, theirs = frames[0].radii, _for_mdtraj(frames[0], xyz[:_MDTRAJ_FRAMES])
    times = times_in_turn(
        lambda: [molpeel.sasa(atoms) for atoms in frames],
        lambda: mdtraj.shrake_rupley(theirs),
        lambda: zsasa.calculate_sasa_batch(xyz, radii, n_threads=thread_count(), use_bitmask=True),
        rounds=4,
    )
    ours, points, bitmask = 1000 * times.min(axis=0) / (len(xyz), _MDTRAJ_FRAMES, len(xyz))
    job, name = "Accessible areas of a frame", f"adk, {len(radii):,} atoms"
    yield Row(job, name, ours, "MDTraj, 960 points", points, target=20, unit="ms")
    yield Row(job, name, ours, "zsasa, bitmask of 100 points", bitmask, target=1.5, unit="ms")


def _for_mdtraj(atoms: molpeel.Atoms, xyz: Any) -> Any:
    """Its radii for these elements are Bondi's too."""
    topology = mdtraj.Topology()
    residue = topology.add_residue("ALL", topology.add_chain())
    for name, element in zip(atoms.name, atoms.element, strict=True):
        topology.add_atom(name, mdtraj.element.get_by_symbol(element), residue)
    return mdtraj.Trajectory(xyz / 10, topology)


def _peak_megabytes(frames: int) -> float:
    """Of the largest process, as the shell writes the table of a peptide's trajectory."""
    peptide = pymol_example("data/demo/pept.pdb")
    atoms = molpeel.read(peptide, hydrogens=True, water=True)
    xyz = atoms.xyz + np.random.default_rng(0).normal(0, 0.1, (frames, len(atoms), 3))
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        _for_mdtraj(atoms, xyz).save(f"{folder}/run.xtc")
        shell = [sys.executable, "-m", "molpeel", "area", str(peptide), "run.xtc", "-qo", "a.csv"]
        peak = subprocess.check_output([sys.executable, "-c", _PEAK, *shell], cwd=folder)
    return int(peak) / (1e6 if sys.platform == "darwin" else 1e3)
