"""Patches, against closed forms and under turning and refining."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

import molpeel
from molpeel.commands import COMMANDS
from molpeel.commands.common.saving import save
from molpeel.mesh.checks import pieces

BALL = molpeel.Atoms([[0, 0, 0]], 6.0)
HEIGHT = molpeel.Grid(np.indices((17, 17, 17))[2] - 8.0, np.full(3, -8.0), np.eye(3))


@pytest.mark.parametrize(("by", "sign"), [("positive", 1), ("negative", -1)])
def test_a_spherical_cap(by, sign):
    (patch,) = molpeel.patches(BALL, by, grid=HEIGHT, level=2)
    assert patch.area == approx(2 * np.pi * 6 * 4, rel=0.003)
    assert patch.mean == approx(sign * 4, rel=0.003)
    assert patch.centre[2] * sign > 2


def test_values_give_a_patch_for_each_separate_region():
    row = molpeel.Atoms([[20 * k, 0, 0] for k in range(4)], [2, 3, 4, 5])
    found = molpeel.patches(row, [1, 1, 0, 1])
    assert [patch.area for patch in found] == approx(4 * np.pi * np.array([25, 9, 4]), rel=0.01)
    assert [patch.atoms.tolist() for patch in found] == [[3], [1], [0]]


@pytest.mark.parametrize(
    ("by", "residues"),
    [
        ("lipophilicity", "LEU ILE VAL PHE MET PRO TYR TRP"),
        ("positive", "LYS ARG"),
        ("negative", "GLU ASP"),
    ],
)
def test_a_protein(protein, by, residues):
    found = molpeel.patches(protein, by)
    areas = [patch.area for patch in found]
    assert areas == sorted(areas, reverse=True)
    assert any(label[-10:].split(":")[-1][:3] in residues for label in found[0].residues[:2])
    assert all(pieces(patch.mesh()).max() == 0 for patch in found)

    turn = Rotation.random(random_state=1)
    turned = molpeel.patches(protein.replace(xyz=turn.apply(protein.xyz.copy()) + 7), by)
    assert [patch.area for patch in turned] == approx(areas, rel=0.001)
    finer = molpeel.patches(protein, by, density=25)
    assert [patch.area for patch in finer[:3]] == approx(areas[:3], rel=0.03)


def test_the_command_gives_one_row_outlines_and_a_map(dimer, tmp_path):
    outcome = COMMANDS["patches"](dimer[0], draw=2)
    for kind in ("hydrophobic", "positive", "negative"):
        assert outcome.totals[f"largest_{kind}"] == molpeel.patches(dimer[0], kind)[0].area
    assert {"hydrophobic_1", "positive_1", "outlines"} <= {shape.name for shape in outcome.shapes}
    save(outcome, tmp_path / "map.svg")
    assert "hydrophobic" in (tmp_path / "map.svg").read_text(encoding="utf-8")


def test_a_frame_gets_the_row_of_a_structure(dimer):
    sample = COMMANDS["patches"].tracker(dimer[0]).measure(dimer[0])
    assert sample.totals == COMMANDS["patches"](dimer[0]).totals
    assert sample.residues["positive_area"].sum() == approx(sample.totals["total_positive"])


def test_a_column_of_a_table_gives_patches(dimer, tmp_path):
    (tmp_path / "own.csv").write_text("residue,first,second\n6,1,0\n50,0,1\n")
    outcome = COMMANDS["patches"](dimer[0], values=tmp_path / "own.csv", column="second")
    assert [patch.residues[0] for patch in outcome.result] == ["A:ILE50"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"by": "oily"}, "choose one of"),
        ({"by": "positive"}, "no charges"),
        ({"by": "lipophilicity"}, "elements"),
        ({"by": [np.nan]}, "no finite number"),
        (
            {
                "by": "positive",
                "grid": molpeel.Grid(np.ones((2, 2, 2)), np.zeros(3), 30 * np.eye(3)),
            },
            "outside",
        ),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(molpeel.InputError, match=cause):
        molpeel.patches(BALL, **arguments)
