"""What a command leaves in the real PyMOL."""

import numpy as np
import pymol2
import pytest
import trimesh
from matplotlib.image import imread
from numpy.testing import assert_allclose
from pymol import CmdException

PARTS = ["solid", "lines", "dots", "labels", "bonds", "neighbour", "mask", "bar", "first_sele"]


def column(cmd, selection, field):
    found = []
    cmd.iterate(selection, f"found.append({field})", space={"found": found})
    return found


def centre_pixel(cmd, name, path):
    cmd.hide("everything", "small")
    cmd.bg_color("white")
    cmd.set("opaque_background")
    cmd.zoom(name)
    cmd.png(str(path), 41, 41, ray=1)
    return imread(path)[22, 18, :3]


def test_one_object_takes_the_name_and_the_camera_stays(cmd):
    cmd.turn("y", 30)
    view = cmd.get_view()
    cmd.peel_toy("chain B")
    cmd.peel_toy("chain B", name="all_kinds", show="everything")
    assert cmd.get_type("small_toy") == "object:cgo"
    assert_allclose(cmd.get_extent("small_toy"), [[10, -2, -2], [14, 2, 2]])
    assert cmd.get_view() == view


def test_several_parts_are_grouped(cmd):
    cmd.peel_toy(name="toy", show="everything")
    assert set(cmd.get_names("all")) == {"small", "toy", *(f"toy.{part}" for part in PARTS)}
    assert cmd.get_type("toy.bonds") == "object:measurement"
    assert_allclose(cmd.get_extent("toy.bonds"), [[0, 0, 0], [3, 3, 3]])
    assert_allclose(cmd.get_extent("toy.neighbour"), [[0, 20, 0], [12, 20, 0]], atol=0.81)
    assert column(cmd, "toy.first_sele", "name") == ["N", "CA", "OG"]
    assert_allclose(cmd.get_volume_field("toy.mask"), np.arange(24).reshape(2, 3, 4))
    assert_allclose(cmd.get_extent("toy.mask"), [[0, 0, 0], [1, 4, 9]])
    cmd.delete("toy")
    assert cmd.get_names("all") == ["small"]


def test_running_again_replaces_its_own(cmd):
    cmd.peel_toy(name="toy", show="everything")
    assert len(cmd.peel_toy(name="toy", show="morph").atoms) == 5
    assert (cmd.get_names("all"), cmd.count_states("toy")) == (["small", "toy"], 2)
    cmd.peel_toy(name="toy")
    assert (cmd.get_names("all"), cmd.count_states("toy")) == (["small", "toy"], 1)


@pytest.mark.parametrize("name", ["small", "SMALL", "picked", "drawn"])
def test_the_users_objects_are_never_replaced(cmd, name):
    cmd.peel_toy(name="drawn")
    cmd.delete("drawn")
    cmd.load_cgo([7.0, 0, 0, 0, 1], "drawn")
    cmd.select("picked", "chain A")
    before = cmd.get_names("all")
    with pytest.raises(CmdException, match="one of your own objects"):
        cmd.peel_toy(name=name)
    assert cmd.get_names("all") == before


def test_what_the_user_put_in_the_group_stays(cmd):
    cmd.peel_toy(name="toy", show="everything")
    cmd.create("mine", "small")
    cmd.group("toy", "mine")
    cmd.select("toy.picked", "chain A")
    cmd.peel_toy("small", name="toy")
    assert set(cmd.get_names("all")) == {"small", "toy", "mine", "toy.picked", "toy.solid"}


def test_results_with_similar_names_are_left_alone(cmd):
    cmd.peel_toy(name="toy")
    cmd.peel_toy(name="toy.inner")
    cmd.peel_toy(name="toy2")
    cmd.peel_toy(name="toy2")
    assert cmd.get_names() == ["small", "toy", "toy.inner", "toy2"]


def test_it_ray_traces_in_the_atoms_colour_and_takes_transparency(cmd, tmp_path):
    cmd.color("red", "name N")
    cmd.peel_toy(name="toy")
    red, green, blue = centre_pixel(cmd, "toy", tmp_path / "solid.png")
    assert red > 0.3 > max(green, blue)
    cmd.peel_toy(name="toy", transparency=0.7)
    assert centre_pixel(cmd, "toy", tmp_path / "clear.png")[1] > green + 0.2


def test_a_session_opens_without_the_plugin_and_is_recognised_with_it(cmd, tmp_path):
    cmd.peel_toy(name="toy", show="everything")
    path = tmp_path / "saved.pse"
    cmd.save(str(path))
    assert b"molpeel" not in path.read_bytes()
    with pymol2.PyMOL() as other:
        other.cmd.load(str(path))
        assert other.cmd.get_names("all") == cmd.get_names("all")
        assert other.cmd.get_extent("toy.solid") == cmd.get_extent("toy.solid")
        other.cmd.peel_toy(name="toy")
        assert other.cmd.get_names("all") == ["small", "toy"]


def test_values_are_stored_on_request_only(cmd):
    cmd.peel_toy()
    assert column(cmd, "small", "b") == [10] * 7
    cmd.peel_toy(store="b")
    cmd.peel_toy("chain B", store="q", quantity="depth")
    assert column(cmd, "small", "b") == [0.5, 1.5, 10, 2.5, 3.5, 4.5, 10]
    assert column(cmd, "chain B", "q") == [12, 1]


def test_save(cmd, tmp_path):
    cmd.peel_toy(save=str(tmp_path / "rows.csv"))
    assert (tmp_path / "rows.csv").read_text().splitlines()[1] == "A:SER1,3"


def test_a_cavity_shows_only_in_the_states_that_have_it(cmd, tmp_path):
    cmd.delete("all")
    for state, reach in enumerate((3.4, 9.0, 3.4), 1):
        for number, corner in enumerate(np.vstack([np.eye(3), -np.eye(3)])):
            cmd.pseudoatom("one", resi=number, pos=(reach * corner).tolist(), vdw=1.9)
        cmd.create("cage", "one", 1, state)
        cmd.delete("one")
    found = cmd.peel_cavities("cage", state=0, name="holes")
    assert [len(cavities) for cavities in found] == [1, 0, 1]
    cmd.save(str(tmp_path / "saved.pse"))
    cmd.load(str(tmp_path / "saved.pse"))
    cmd.hide("everything", "cage")
    drawn = []
    for state in (1, 2, 3):
        cmd.frame(state)
        drawn.append("mesh2" in cmd.get_povray()[1])
    assert drawn == [True, False, True]
    assert cmd.peel_cavities("cage", state=2, name="holes") == []
    assert cmd.get_names() == ["cage"]


def test_globes_and_books_are_laid_out_for_the_camera(cmd, tmp_path):
    cmd.delete("all")
    cmd.fab("AAAAAAAA", "helix", ss=1)
    cmd.turn("y", 100)
    cmd.turn("x", 40)
    camera = np.reshape(cmd.get_view()[:9], (3, 3))
    seen = cmd.get_coords("helix") @ camera
    cmd.peel_map("helix", spacing=2, save=str(tmp_path / "globe.ply"))
    assert (trimesh.load(tmp_path / "globe.ply").vertices @ camera)[:, 0].min() > seen[:, 0].max()

    cmd.peel_interface("resi 1-4", "resi 5-8", show="book", save=str(tmp_path / "book.ply"))
    book = trimesh.load(tmp_path / "book.ply")
    assert (book.vertices @ camera)[:, 1].min() > seen[:, 1].max()
    is_footprint = book.visual.face_colors[:, :3].min(axis=1) < 100  # The rest is pale.
    facing = (book.area_faces * is_footprint) @ book.face_normals @ camera
    assert facing[2] > 0.95 * np.linalg.norm(facing)


@pytest.mark.parametrize("options", [{}, {"show": "everything"}])
def test_a_result_stays_in_the_users_group(cmd, options):
    cmd.peel_toy(name="result", **options)
    cmd.group("mine", "result")
    cmd.peel_toy(name="result", **options)
    cmd.delete("mine")
    assert cmd.get_names() == ["small"]
