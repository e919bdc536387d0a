"""The pockets and tunnels commands: tables, shapes, plots, batches and frames."""

import csv

import numpy as np
import pytest

import molpeel
from hollow_shapes import motion, tube, well
from molpeel.cli import main
from molpeel.commands import COMMANDS
from molpeel.commands.common.saving import save
from molpeel.commands.series import over_frames
from support import pymol_file


def followed(name, frames, column, **options):
    tumbled = [atoms.replace(xyz=motion(k)(atoms.xyz)) for k, atoms in enumerate(frames[1:])]
    rows = over_frames(COMMANDS[name], [frames[0], *tumbled], options).rows("frames")
    return [row[column] for row in rows]


def squeezed(atoms, factor, where=True):
    """Towards the z axis."""
    return atoms.replace(xyz=np.where(where, atoms.xyz * [factor, factor, 1], atoms.xyz))


@pytest.mark.parametrize(("name", "draw"), [("pockets", 5), ("tunnels", 3)])
def test_each_row_zooms_to_a_shape_of_its_own(protease, name, draw):
    outcome = COMMANDS[name](protease, density=3)
    assert [shape.name for shape in outcome.shapes] == outcome.table().shapes[:draw]
    assert len({tuple(shape.colours[0]) for shape in outcome.shapes}) == draw
    assert outcome.table().row_count == len(outcome.result) > draw
    assert "478_200" in outcome.summary


def test_the_plot_names_the_residues(protease, tmp_path):
    outcome = COMMANDS["tunnels"](protease, start=protease.residue_name == "478", tunnel=1)
    save(outcome, tmp_path / "profile.svg", None)
    text = (tmp_path / "profile.svg").read_text(encoding="utf-8")
    assert all(word in text for word in ("Radius (Å)", "Hydropathy", "A:I50"))
    assert min(outcome.table("profile").columns["radius"]) == outcome.totals["bottleneck"]


@pytest.mark.parametrize(("name", "column"), [("pockets", "volume"), ("tunnels", "bottleneck")])
def test_batches(protease, tmp_path, name, column):
    path, table = str(pymol_file("data/tut/1hpv.pdb")), tmp_path / "all.csv"
    other = str(pymol_file("data/demo/il2.pdb"))
    main([name, path, other, "--threads", "1", "-o", str(table)])
    first, _ = csv.DictReader(table.read_text(encoding="utf-8").splitlines())
    assert float(first[column]) == pytest.approx(COMMANDS[name](protease).totals[column])


@pytest.mark.parametrize("rank", [1, 2, 5])
def test_a_followed_pocket_starts_at_its_own_volume(protease, ranked, rank):
    volumes = followed("pockets", [protease] * 2, "volume", pocket=rank)
    assert volumes == pytest.approx([ranked[rank - 1].volume] * 2, rel=1e-4)


def test_a_followed_site_is_steady_under_noise(protease):
    noise = np.random.default_rng(0).normal(0, 0.1, (4, len(protease), 3))
    frames = [protease, *(protease.replace(xyz=protease.xyz + each) for each in noise)]
    volumes = followed("pockets", frames, "volume", site=protease.residue_name == "478")
    assert volumes == pytest.approx([volumes[0]] * 5, rel=0.1)


def test_a_well_is_followed_until_it_shuts():
    frames = [squeezed(well(4, 10, spacing=1.2), factor) for factor in (1, 1.15, 0.8, 0.4)]
    alone = [molpeel.pockets(atoms)[0].volume for atoms in frames[:3]]
    assert followed("pockets", frames, "volume") == pytest.approx([*alone, 0], rel=1e-4)


def test_one_tunnel_is_followed_while_another_becomes_the_widest():
    atoms = tube([3, 3, 1.5, 3, 3, 3, 3, 3, 3, 3, 3, 3, 2, 3, 3])
    frames = [squeezed(atoms, neck / 3.5, atoms.xyz[:, 2:] == 5) for neck in (3.5, 3.2, 2.5)]
    start = np.zeros(3)
    assert followed("tunnels", frames, "bottleneck", start=start) == pytest.approx(
        [2, 1.7, 1], abs=0.005
    )
    assert followed("tunnels", frames, "widest", start=start) == pytest.approx(
        [2, 1.7, 1.5], abs=0.005
    )
    assert followed("tunnels", frames, "bottleneck", axis="z") == pytest.approx(
        [1.5, 1.5, 1], abs=0.02
    )


def test_a_site_says_what_its_volume_leaves_out():
    sticking_out = [[0.0, 0.0, z] for z in range(-6, 6)]
    (site,) = molpeel.pockets(well(4, 10, spacing=1.2), sticking_out)
    assert "50% of what marks the site lies above the lid" in site.notes[0]


def test_a_point_may_start_with_a_minus(tmp_path, capsys):
    atoms = tube([3, 1.5, 3, 3, 3, 2, 3])
    np.savetxt(path := tmp_path / "tube.xyzr", np.column_stack([atoms.xyz, atoms.radii]))
    assert main(["tunnels", str(path), "--start", "-0.1,0,0", "--axis", "-.0,0,-1"]) == 0
    assert "bottleneck 1.50" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["pockets", "tunnels"])
def test_a_ligand_that_is_left_out_does_not_colour_the_wall(protease, name):
    options = {"colour": "lipophilicity", "draw": 1, "density": 2}
    empty = protease[protease.residue_name != "478"]
    with_drug, without = (COMMANDS[name](atoms, **options).shapes[0] for atoms in (protease, empty))
    assert with_drug.colours.mean(axis=0) == pytest.approx(without.colours.mean(axis=0), abs=1e-3)
