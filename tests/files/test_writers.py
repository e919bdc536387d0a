"""What we write is read back by other libraries."""

import csv
import io
import json
import sys

import gridData
import numpy as np
import pytest
import trimesh

import molpeel
from molpeel.commands import COMMANDS
from molpeel.commands.common.outcome import Figure, Lines, Outcome, Points, Solid, Table
from molpeel.commands.common.printing import table_text
from molpeel.commands.common.saving import save
from molpeel.fields.grid import Grid
from molpeel.files.atomic import atomic_path
from molpeel.files.rows import write_rows

BALL = trimesh.creation.icosphere(1, radius=2)
MESH = molpeel.Mesh(BALL.vertices + np.array([5, -6, 7]), BALL.faces)
COLOURS = (BALL.vertices + 2) / 4
GRID = Grid(np.arange(40.0).reshape(2, 4, 5), np.array([1.25, -2, 3]), np.diag([0.5, 1, 1.5]))


@pytest.mark.parametrize("coloured", [False, True])
@pytest.mark.parametrize("suffix", ["ply", "obj", "stl", "off", "glb", "gltf", "PLY"])
def test_meshes(tmp_path, suffix, coloured):
    molpeel.write_mesh(tmp_path / f"a.{suffix}", MESH, COLOURS if coloured else None)
    back = trimesh.load_mesh(tmp_path / f"a.{suffix}")
    assert back.is_watertight
    assert back.volume == pytest.approx(MESH.volume)
    assert np.allclose(back.triangles, MESH.vertices[MESH.triangles], atol=1e-6)


@pytest.mark.parametrize("suffix", ["ply", "obj", "off", "glb"])
def test_colours(tmp_path, suffix):
    molpeel.write_mesh(path := tmp_path / f"a.{suffix}", MESH, COLOURS)
    if suffix == "off":  # trimesh drops these
        back = np.loadtxt(path, skiprows=2, max_rows=len(COLOURS))[:, 3:6] / 255
    elif suffix == "glb":
        visual = trimesh.load_scene(path).geometry["surface"].visual
        back = np.asarray(visual.vertex_attributes["color"]) ** (1 / 2.2)
    else:
        back = trimesh.load_mesh(path, process=False).visual.vertex_colors[:, :3] / 255
    assert np.allclose(back, COLOURS, atol=0.04 if suffix == "glb" else 0.004)


@pytest.mark.parametrize("suffix", ["ply", "obj", "stl", "off", "glb"])
def test_several_solids_go_in_one_file(tmp_path, suffix):
    far = molpeel.Mesh(MESH.vertices * 2 + 20, MESH.triangles)
    shapes = [Solid("a\nv 0 0 0", MESH, COLOURS), Solid("b", far, COLOURS)]
    save(Outcome("", shapes=shapes), tmp_path / f"a.{suffix}")
    back = trimesh.load_mesh(tmp_path / f"a.{suffix}")
    assert (len(back.vertices), back.volume) == (84, pytest.approx(9 * MESH.volume))


@pytest.mark.parametrize("scale", [0.1, 30, 1e7, 1e20])
def test_rows_are_formatted_as_python_formats_them(scale):
    numbers = np.random.default_rng(1).normal(0, scale, (200, 2))
    whole, names = np.arange(-100, 100) ** 3, np.array(["", "é", "long name", "x"] * 50)
    layout = "v %9.3f %.1f|%4d %d//%s\n"
    write_rows(
        file := io.BytesIO(), layout, numbers, whole, whole, np.arange(200) % 4, names=names[:4]
    )
    rows = zip(*numbers.T, whole, whole, names, strict=True)
    assert file.getvalue().decode() == "".join(layout % row for row in rows)


def test_dots_and_lines(tmp_path):
    atom = np.zeros(len(COLOURS), int)
    dots = Outcome("", shapes=[Points("dots", MESH.vertices, MESH.normals, atom)])
    lines = Outcome("", shapes=[Lines("lines", MESH.vertices, BALL.edges_unique, atom, COLOURS)])
    for suffix in ("ply", "obj", "glb"):
        save(dots, tmp_path / f"dots.{suffix}")
        (back,) = trimesh.load_scene(tmp_path / f"dots.{suffix}").geometry.values()
        assert np.allclose(back.vertices, MESH.vertices, atol=1e-6)
    save(lines, tmp_path / "lines.ply")
    assert trimesh.load(tmp_path / "lines.ply").length == pytest.approx(
        BALL.edges_unique_length.sum()
    )
    with pytest.raises(molpeel.InputError, match="holds no dots or lines"):
        save(dots, tmp_path / "dots.stl")


@pytest.mark.parametrize("origin", [GRID.origin, np.array([1.0, -2, 3])])
@pytest.mark.parametrize("suffix", ["dx", "ccp4"])
def test_grids(tmp_path, suffix, origin):
    molpeel.write_grid(path := tmp_path / f"a.{suffix}", Grid(GRID.values, origin, GRID.steps))
    ours, theirs = molpeel.read_grid(path), gridData.Grid(str(path))
    assert np.array_equal(ours.values, GRID.values) and np.array_equal(theirs.grid, GRID.values)
    assert np.allclose(ours.steps, GRID.steps) and np.allclose(theirs.delta, GRID.steps.diagonal())
    assert np.allclose(ours.origin, origin)
    if suffix == "dx" or origin[0] == 1:
        assert np.allclose(theirs.origin, origin)


@pytest.mark.parametrize("suffix", ["dx", "ccp4", "mrc"])
def test_pymol_puts_a_mask_in_its_place(tmp_path, suffix):
    import pymol2

    molpeel.write_grid(tmp_path / f"a.{suffix}", Grid(GRID.values > 9, GRID.origin, GRID.steps))
    with pymol2.PyMOL() as pymol:
        pymol.cmd.set("normalize_ccp4_maps", 0)
        pymol.cmd.load(str(tmp_path / f"a.{suffix}"))
        assert np.allclose(pymol.cmd.get_extent("a"), [[1.25, -2, 3], [1.75, 1, 9]])
        assert np.array_equal(pymol.cmd.get_volume_field("a"), GRID.values > 9)


def test_a_map_that_pymol_moved(tmp_path):
    import pymol2

    molpeel.write_grid(tmp_path / "a.dx", Grid(GRID.values, np.zeros(3), GRID.steps))
    with pymol2.PyMOL() as pymol:
        pymol.cmd.load(str(tmp_path / "a.dx"))
        pymol.cmd.transform_object(
            "a", [0, -1, 0, 9, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1], homogenous=1
        )
        pymol.cmd.save(str(tmp_path / "a.ccp4"), "a")
    back = molpeel.read_grid(tmp_path / "a.ccp4")
    assert np.allclose(back.origin, [9, 0, 0])
    assert np.allclose(back.steps, [[0, 0.5, 0], [-1, 0, 0], [0, 0, 1.5]])


def test_a_map_with_its_axes_in_another_order(tmp_path):
    import mrcfile

    with mrcfile.new(tmp_path / "a.mrc") as file:
        # Columns run along y, rows along z and sections along x.
        file.set_data(np.ascontiguousarray(GRID.values.transpose(0, 2, 1), np.float32))
        header = file.header
        header.mapc, header.mapr, header.maps = 2, 3, 1
        header.nxstart, header.nystart, header.nzstart = -2, 2, 4
        header.mx, header.my, header.mz = 2, 4, 5
        header.cella = (1, 4, 7.5)
    back = molpeel.read_grid(tmp_path / "a.mrc")
    assert np.array_equal(back.values, GRID.values)
    assert np.allclose(back.steps, GRID.steps) and np.allclose(back.origin, [2, -2, 3])


def test_a_truncated_grid(tmp_path):
    for name in ("a.dx", "a.ccp4"):
        molpeel.write_grid(path := tmp_path / name, GRID)
        path.write_bytes(path.read_bytes()[: 250 if name == "a.dx" else -8])
        with pytest.raises(molpeel.InputError, match=r"of its 40 values|cut short"):
            molpeel.read_grid(path)


def test_tables_and_names_that_stay_text(tmp_path):
    names = ["=1+1", " @SUM(A1)", 'a,"b"\n\x1b[2J']
    table = Table("t", {"name": np.array(names), "area": np.array([-1.5, 1 / 3, np.nan])})
    outcome = Outcome("all well", totals={"n": np.int64(3)}, tables=[table])
    save(outcome, tmp_path / "a.csv")
    assert list(csv.reader(io.StringIO((tmp_path / "a.csv").read_text()))) == [
        ["name", "area"],
        ["'=1+1", "-1.5"],
        ["' @SUM(A1)", repr(1 / 3)],
        ['a,"b"??[2J', ""],
    ]
    save(outcome, tmp_path / "a.json")
    back = json.loads((tmp_path / "a.json").read_text())
    assert (back["totals"], back["tables"]["t"][2]) == ({"n": 3}, {"name": names[2], "area": None})
    assert table_text(table, 1) == "name   area\n=1+1  -1.50\n... and 2 more"
    assert "\x1b" not in table_text(table)


def test_the_suffix_chooses_what_is_written(tmp_path):
    outcome = Outcome(
        "",
        figures=[Figure("f", lambda figure: figure.add_subplot().plot([1, 2]), (2, 1))],
        exports={".txt": lambda path: path.write_text("mine")},
    )
    for name, start in [("a.png", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.txt", b"mine")]:
        save(outcome, tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    with pytest.raises(
        molpeel.InputError,
        match=r"nothing to write as \.ply; it draws no shape, so end the name in \.png",
    ):
        save(outcome, tmp_path / "a.ply")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (path := tmp_path / "a.csv").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_path(path) as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("a.csv", "old")]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes, and few links")
def test_a_write_goes_through_a_link_and_keeps_permissions(tmp_path):
    (real := tmp_path / "real.off").touch(mode=0o600)
    (link := tmp_path / "link.off").symlink_to(real)
    molpeel.write_mesh(link, MESH)
    assert link.is_symlink() and real.read_text().startswith("OFF")
    assert real.stat().st_mode & 0o777 == 0o600


def test_asking_for_a_picture_of_a_shape_says_where_to_get_one(tmp_path):
    with pytest.raises(molpeel.InputError, match="draw it in PyMOL or ChimeraX"):
        save(COMMANDS["surface"](molpeel.Atoms([[0, 0, 0]], 1.5)), tmp_path / "a.png")
