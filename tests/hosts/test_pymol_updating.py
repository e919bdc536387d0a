"""Results that are drawn again, all states, and stored values, in the real PyMOL."""

import csv
import gzip
from pathlib import Path

import numpy as np
import pymol2
import pytest
import trimesh
from matplotlib.image import imread
from numpy.testing import assert_allclose
from pymol import CmdException

import molpeel_pymol
from molpeel_pymol.host import host_of


def column(cmd, selection, field):
    found = []
    cmd.iterate(selection, f"found.append({field})", space={"found": found})
    return found


def colour_of(cmd, name):
    return cmd.get_color_tuple(cmd.get_object_color_index(name))


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def add_states(cmd, count):
    """In each state, the last residue is a little farther out."""
    for state in range(2, count + 1):
        cmd.create("peptide", "peptide", 1, state)
        cmd.translate([0.2 * (state - 1), 0, 0], "resi 6", state=state, camera=0)


def test_update_takes_the_new_places_and_colours_with_the_old_options(peptide, tmp_path):
    path = tmp_path / "skin.ply"
    peptide.color("red")
    peptide.peel_surface(name="skin", kind="accessible", probe=3, density=0.5, save=str(path))
    path.unlink()
    before = np.array(peptide.get_extent("skin"))
    peptide.translate([10, 0, 0], "peptide", camera=0)
    peptide.color("blue", "peptide")
    peptide.fab("AAA", "loaded_later")
    view = peptide.get_view()
    assert peptide.peel_update() == ["skin"]
    assert_allclose(peptide.get_extent("skin") - before, [[10, 0, 0]] * 2, atol=0.3)
    assert colour_of(peptide, "skin") == (0, 0, 1)
    assert peptide.get_view() == view
    assert not path.exists()


def test_update_after_a_session_is_reopened_and_the_result_renamed(peptide, tmp_path):
    peptide.select("sele", "resi 1-2")
    peptide.peel_toy("sele", name="toy", mark="sele and name CA")
    peptide.select("sele", "resi 5")
    peptide.set_name("toy", "renamed")
    peptide.save(str(tmp_path / "saved.pse"))
    with pymol2.PyMOL() as other:
        cmd = other.cmd
        molpeel_pymol.register(cmd)
        cmd.load(str(tmp_path / "saved.pse"))
        cmd.delete("sele")
        cmd.remove("resi 6")
        cmd.translate([0, 4, 0], "all", camera=0)
        cmd.peel_update("renamed")
        middle = np.mean(cmd.get_extent("renamed"), axis=0)
        assert_allclose(middle, cmd.get_coords("first all")[0], atol=1e-4)


def test_update_keeps_what_the_user_did_to_a_result(peptide):
    peptide.color("red")
    peptide.peel_toy(name="toy", show="everything")
    peptide.color("blue", "toy.solid")
    peptide.set("cgo_transparency", 0.4, "toy.solid")
    peptide.disable("toy.bonds")
    peptide.delete("toy.bar")
    names = set(peptide.get_names("all"))
    peptide.translate([3, 0, 0], "all", camera=0)
    peptide.peel_update("toy")
    assert set(peptide.get_names("all")) == names
    assert colour_of(peptide, "toy.solid") == (0, 0, 1)
    assert peptide.get_setting_float("cgo_transparency", "toy.solid") == pytest.approx(0.4)
    assert "toy.bonds" not in peptide.get_names(enabled_only=1)
    assert_allclose(peptide.get_extent("toy.bonds")[0], peptide.get_coords("first all")[0], 1e-5)
    peptide.delete("toy")
    assert peptide.get_names("public") == ["peptide"]


def test_update_says_what_it_cannot_do_and_does_the_rest(peptide):
    peptide.fab("AA", "other")
    peptide.peel_toy("other")
    peptide.peel_toy("peptide")
    peptide.delete("other")
    peptide.translate([3, 0, 0], "peptide", camera=0)
    before = peptide.get_extent("peptide_toy")
    with pytest.raises(CmdException, match="other_toy is not updated: other is gone"):
        peptide.peel_update()
    assert peptide.get_extent("peptide_toy") != before
    with pytest.raises(CmdException, match="choose one of other_toy, peptide_toy"):
        peptide.peel_update("peptide")


def test_a_session_of_the_first_release(cmd, tmp_path):
    stored = Path(__file__).parents[1] / "released/session.pse.gz"
    (tmp_path / "old.pse").write_bytes(gzip.decompress(stored.read_bytes()))
    cmd.load(str(tmp_path / "old.pse"))
    parts = {f"peptide_map.{part}" for part in ("globe", "labels", "bar")}
    assert set(cmd.get_names()) == {"peptide", "skin", "peptide_map", *parts}
    own = cmd.count_atoms("peptide")
    assert cmd.count_atoms("all") > own  # Its labels are atoms, which never count.
    assert len(cmd.peel_area("all").atoms) == own
    assert host_of(cmd).defaults() == ["peptide"]
    with pytest.raises(CmdException, match="run its command once more"):
        cmd.peel_update("peptide_map")
    cmd.peel_map("all", spacing=3)
    cmd.peel_surface("all", name="skin", density=1)
    assert cmd.count_atoms("all") == own
    assert sorted(cmd.peel_update()) == ["peptide_map", "skin"]


def test_superposed_structures_get_a_warning_even_when_quiet(peptide, capfd):
    peptide.fab("GAKDEWA", "other", ss=1)
    peptide.align("other", "peptide")
    capfd.readouterr()
    peptide.peel_area("all")
    assert "other and peptide are superposed" in capfd.readouterr().out
    peptide.translate([40, 0, 0], "other", camera=0)
    peptide.peel_area("all")
    assert capfd.readouterr().out == ""
    peptide.copy("twin", "peptide")
    peptide.peel_area("all")
    assert "twin" in capfd.readouterr().out


def test_our_selections_are_never_the_default(peptide):
    peptide.peel_interface("resi 1-3", "resi 4-6")
    peptide.enable("peptide_interface.residues_sele")
    assert host_of(peptide).defaults() == ["peptide"]
    assert len(peptide.peel_area().atoms) == peptide.count_atoms("all")


def test_store_takes_any_column_by_atom_or_by_residue(peptide, tmp_path):
    path = tmp_path / "residues.csv"
    peptide.peel_area(store="b", quantity="exposure", table="residues", save=str(path))
    rows = rows_of(path)
    exposure = [float(row["exposure"]) for row in rows]
    assert_allclose(column(peptide, "name CA", "b"), exposure, atol=1e-4)
    assert column(peptide, "name N", "b") == column(peptide, "name CA", "b")
    peptide.peel_area(store="q", quantity="residues.sas_area")
    assert_allclose(column(peptide, "name O", "q"), [float(r["sas_area"]) for r in rows], 1e-4)
    peptide.peel_area(store="radius")
    assert column(peptide, "all", "b") == column(peptide, "all", "vdw")
    with pytest.raises(CmdException, match="exposure"):
        peptide.peel_area(store="b", quantity="residue")


@pytest.mark.parametrize("count", [3, 45])
def test_all_states_give_a_table_a_plot_and_means(peptide, tmp_path, count):
    add_states(peptide, count)
    found = peptide.peel_area(state=0, save=str(tmp_path / "areas.csv"), store="b")
    each = [peptide.peel_area(state=state) for state in range(1, count + 1)]
    areas = [result.area for result in each]
    assert len(set(areas)) == count == len(found)
    assert found[-1].area == areas[-1]
    assert_allclose([float(row["area"]) for row in rows_of(tmp_path / "areas.csv")], areas, 1e-5)
    means = np.mean([result.atom_area for result in each], axis=0)
    assert_allclose(column(peptide, "all", "b"), means, atol=1e-4)
    assert peptide.get_names() == ["peptide"]


def test_save_with_all_states(peptide, tmp_path):
    add_states(peptide, 3)
    found = peptide.peel_surface(state=0, density=3, save=str(tmp_path / "skin.ply"))
    areas = [trimesh.load(tmp_path / f"skin_{state}.ply").area for state in (1, 2, 3)]
    assert areas == pytest.approx([result.mesh(3).area for result in found], rel=1e-5)
    peptide.peel_surface(state=0, density=1, save=str(tmp_path / "totals.csv"))
    assert [row["state"] for row in rows_of(tmp_path / "totals.csv")] == ["1", "2", "3"]
    peptide.peel_area(state=0, table="atoms", save=str(tmp_path / "atoms.csv"))
    assert len(rows_of(tmp_path / "atoms.csv")) == 3 * peptide.count_atoms("all")
    peptide.peel_area(state=0, save=str(tmp_path / "plot.png"))
    assert imread(tmp_path / "plot.png").std() > 0


def test_a_long_trajectorys_surface_is_made_as_it_is_shown(peptide, picture, tmp_path):
    add_states(peptide, 60)
    peptide.zoom("peptide", 12)
    peptide.peel_surface(name="skin", state=0, density=1)
    assert peptide.count_states("skin") == 1
    peptide.save(str(tmp_path / "saved.pse"))
    peptide.load(str(tmp_path / "saved.pse"))
    peptide.mset("1 60 30")
    peptide.mpng(str(tmp_path / "movie"), width=40, height=40, mode=2)
    peptide.frame(2)
    played = picture()
    peptide.delete("skin")
    for frame, state in enumerate((1, 60, 30), 1):
        peptide.peel_surface(name="skin", state=state, density=1)
        assert_allclose(imread(tmp_path / f"movie{frame:04}.png")[..., :3], picture(), atol=0.01)
        assert np.allclose(played, picture(), atol=0.01) == (state == 60)


def test_cavities_that_come_and_go_follow_the_state(cmd):
    cmd.delete("all")
    for state, reach in enumerate((9.0, 3.4, 9.0), 1):
        for number, corner in enumerate(np.vstack([np.eye(3), -np.eye(3)])):
            cmd.pseudoatom("one", resi=number, pos=(reach * corner).tolist(), vdw=1.9)
        cmd.create("cage", "one", 1, state)
        cmd.delete("one")
    cmd.hide("everything")
    cmd.peel_cavities("cage", follow=1)
    drawn = []
    for state in (1, 2, 3, 2):
        cmd.frame(state)
        drawn.append("mesh2" in cmd.get_povray()[1])
    assert drawn == [False, True, False, True]


def test_states_with_different_atoms_are_each_measured(cmd):
    cmd.delete("all")
    for state, letters in enumerate(("AA", "AWA"), 1):
        cmd.fab(letters, "one")
        cmd.read_pdbstr(cmd.get_pdbstr("one"), "poses", state=state, discrete=1)
        cmd.delete("one")
    small, large = cmd.peel_area("poses", state=0, store="b")
    assert len(small.atoms) < len(large.atoms)
    assert sum(column(cmd, "poses", "b")) == pytest.approx(small.area + large.area, rel=1e-5)
