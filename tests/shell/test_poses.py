import csv
import json
import math
from pathlib import Path

import numpy as np
import pytest

import molpeel
from awkward import dimer, pdb_text
from samples import PDB

SHIFTS = (4.0, 5.0, 40.0)


def pose(shift):
    return f"2\n\nC 2 1 {shift}\nO 3.3 1 {shift}\n"


@pytest.fixture
def buried():
    """Writes a receptor and three poses, and gives each pose's buried area."""
    Path("receptor.pdb").write_text(PDB)
    Path("poses.xyz").write_text("".join(map(pose, SHIFTS)))
    receptor, areas = molpeel.read("receptor.pdb"), []
    for ligand in molpeel.read_models("poses.xyz"):
        parts = (receptor, ligand, molpeel.Atoms.join([receptor, ligand]))
        areas.append(np.dot([1, 1, -1], [molpeel.sasa(part).sum() for part in parts]))
    assert areas[0] > areas[1] > 1 and math.isclose(areas[2], 0, abs_tol=1e-9)
    return areas


@pytest.mark.parametrize(
    "words",
    [
        "poses.xyz --receptor receptor.pdb",
        "receptor.pdb poses.xyz",
        "poses.xyz receptor.pdb",
        ". --receptor receptor.pdb",
        "receptor.pdb poses.xyz --no-ligands --chains A --threads 1",
    ],
)
def test_each_pose_is_measured_against_the_receptor(shell, buried, words):
    ran = shell("interface", *words.split())
    rows = list(csv.DictReader(ran.out.splitlines()))
    assert [(row["file"], row["model"]) for row in rows] == [("poses.xyz", k) for k in "123"]
    assert [float(row["buried_area"]) for row in rows] == pytest.approx(buried, abs=1e-6)


def test_one_pose_gives_the_whole_report(shell, buried):
    Path("one.xyz").write_text(pose(SHIFTS[1]))
    for words in (["one.xyz"], ["poses.xyz", "--model", 2]):
        report = json.loads(shell("interface", "receptor.pdb", *words, "--json").out)
        assert report["totals"]["buried_area"] == pytest.approx(buried[1])
        assert "receptor" in report["summary"]


def test_two_files_of_one_chain_with_one_letter(shell):
    Path("a.pdb").write_text(PDB)
    lines = [line for line in PDB.splitlines() if line.startswith(("ATOM", "HETATM"))]
    moved = [f"{line[:46]}{float(line[46:54]) + 5:8.3f}{line[54:]}" for line in lines]
    Path("b.pdb").write_text("\n".join(moved) + "\n")
    expected = molpeel.interface([molpeel.read("a.pdb"), molpeel.read("b.pdb")]).buried_area
    report = json.loads(shell("interface", "a.pdb", "b.pdb", "--json").out)
    assert report["totals"]["buried_area"] == pytest.approx(expected) and expected > 1


def test_a_docked_peptide_is_measured_against_a_receptor_of_two_chains(shell):
    is_peptide = (dimer().chain == "B") & (dimer().residue_number > 94)
    receptor, peptide = dimer()[~is_peptide], dimer()[is_peptide]
    lines = zip(pdb_text(peptide).splitlines(), peptide.element, strict=True)
    Path("a.pdb").write_text(pdb_text(receptor))
    Path("b.pdbqt").write_text("".join(f"{line[:66]}     0.100 {kind}\n" for line, kind in lines))
    totals = json.loads(shell("interface", "a.pdb", "b.pdbqt", "--json").out)["totals"]
    assert totals["buried_area"] == pytest.approx(
        molpeel.interface([receptor, peptide]).buried_area
    )


def test_complexes_stay_a_batch(shell):
    Path("a.pdb").write_text(PDB.replace("MSE A", "MSE B"))
    Path("b.pdb").write_text(PDB)
    rows = list(csv.DictReader(shell("interface", "a.pdb", "b.pdb").out.splitlines()))
    assert [(row["file"], bool(row["error"])) for row in rows] == [("a.pdb", 0), ("b.pdb", 1)]


def test_a_missing_receptor_is_one_error(shell, buried):
    ran = shell("interface", "poses.xyz", "--receptor", "absent.pdb")
    assert (ran.status, ran.out) == (2, "") and "absent.pdb: there is no such file" in ran.err
