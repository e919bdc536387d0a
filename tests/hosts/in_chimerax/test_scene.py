"""What a command does to the user's structures, selection and view."""

from dataclasses import replace

import numpy as np
import pytest
from chimerax.atomic import all_atoms, all_structures, selected_atoms
from chimerax.core.errors import UserError
from chimerax.geometry import rotation, translation, vector_rotation
from numpy.testing import assert_allclose

from chimerax_models import add_coordsets, child, names
from molpeel import InputError
from molpeel.commands import COMMANDS
from molpeel.commands.common.outcome import Dashes, ExtraAtoms, Labels, Outcome, Solid
from molpeel_host.task import Task
from toy_command import CORNERS, TEXTS, TOY, tetrahedron


def computed(host, command, spec="#1", **given):
    task = Task(host, COMMANDS[command] if isinstance(command, str) else command, spec, given)
    task.compute()
    return task


def on_screen(session, points):
    """From -1 to 1 across the window, both ways."""
    view = session.main_view
    seen = view.camera.position.inverse() * np.array(points, float)
    slope = np.tan(np.radians(view.camera.field_of_view) / 2)
    assert (seen[:, 2] < 0).all()
    return seen[:, :2] / -seen[:, 2:] / slope * [1, view.window_size[0] / view.window_size[1]]


@pytest.mark.parametrize("line", ["map", "interface", "interface show book"])
def test_nothing_drawn_becomes_an_atom(session, run, dimer, tmp_path, line):
    from chimerax.pdb import save_pdb

    count = dimer().num_atoms
    run(f"peel {line}")
    save_pdb(session, str(path := tmp_path / "saved.pdb"))
    records = [row for row in path.read_text("utf-8").splitlines() if row[:4] in ("ATOM", "HETA")]
    assert len(all_atoms(session)) == len(records) == count


def test_lines_and_dots_can_be_exported(session, run, small, tmp_path):
    from chimerax.stl.stl import write_stl
    from chimerax.wavefront_obj.obj import write_obj

    run("peel toy show everything")
    for style in ("mesh", "contours", "dots"):
        run(f"peel surface style {style} name {style} spacing 1")
    session.triggers.activate_trigger("graphics update", None)
    write_stl(session, str(tmp_path / "all.stl"), None)
    write_obj(session, str(tmp_path / "all.obj"), None)
    facets = np.fromfile(tmp_path / "all.stl", "(12,)<f4, <u2", offset=84)["f0"]
    assert len(facets) > len(child(small, "mesh").triangles)
    assert np.isfinite(facets).all()
    assert "\nf " in (tmp_path / "all.obj").read_text("utf-8")


def test_a_selection_of_ours_is_never_the_input(session, run, window, dimer, reopen):
    structure = dimer()
    page = window("Molpeel").panel.pages["interface"]
    totals = []
    for _ in range(2):
        window("Peel Interface of Selection")
        totals.append(page.results.task.outcome.totals)
        assert 0 < len(selected_atoms(session)) < structure.num_atoms
    assert totals[0] == totals[1]


def test_whose_selection_it_is(session, run, log, host, dimer, reopen):
    dimer()
    run("peel interface")
    assert host.defaults() == ["#1"]
    run("select /A:1")
    assert host.defaults() == ["sel"]
    run("undo")
    assert host.defaults() == ["#1"]
    reopen()
    assert host.defaults() == ["#1"]
    run("select sel")
    assert host.defaults() == ["sel"]

    run("peel area table residues")
    run(log[-1].split('href="cxcmd:')[1].split('"')[0])
    assert (len(selected_atoms(session).unique_residues), host.defaults()) == (1, ["#1"])


def test_a_slider_runs_on_the_selection_that_was_read(run, host, dimer):
    dimer()
    run("select /A")
    task = computed(host, "area", *host.defaults())
    host.select(task.readings[0], np.array([0]), zoom=False)
    assert computed(host, "area", task.selection).outcome.totals == task.outcome.totals


def test_undo_and_redo(session, run, small):
    def state():
        values = [getattr(atom, "peel_area", None) for atom in small.atoms]
        ours = [model for model in session.models if model.name != "missing structure"]
        models = sorted((model.id, model.name) for model in ours if len(model.id) < 4)
        surfaces = [id(surface) for surface in small.surfaces()]
        return models, surfaces, small.atoms.selected.tolist(), values

    run("select /B")
    states = [state()]
    for line in ("peel toy show everything", "peel toy /B", "peel surface", "peel surface probe 2"):
        run(line)
        states.append(state())
    for expected in reversed(states[:-1]):
        run("undo")
        assert state() == expected
    for expected in states[1:]:
        run("redo")
        assert state() == expected
    run("peel toy show everything key true; undo")
    assert state() == states[-1]
    run("close #1")
    with pytest.raises(UserError, match="closed"):
        run("undo")


def test_each_shown_model_by_itself(session, run, window, dimer):
    hidden, first, second = dimer(), dimer(), dimer()
    hidden.display = False
    second.position = translation([2, 0, 0])
    alone = run("peel area #2").area
    assert [found.area for found in run("peel area")] == pytest.approx([alone, alone])
    run("peel surface")
    assert [names(each) for each in (hidden, first, second)] == [[], *[["peel surface"]] * 2]
    run("undo")
    assert names(first) == names(second) == []
    window("Peel Surface of Selection")
    assert [names(each) for each in (hidden, first, second)] == [[], *[["peel surface"]] * 2]
    with pytest.raises(UserError, match="save writes one model"):
        run("peel area save x.csv")


def test_partners_in_two_models_are_taken_together(run, dimer):
    dimer()
    whole = run("peel interface").buried_area
    dimer()
    assert [each.buried_area for each in run("peel interface units /A units /B")] == [whole] * 2
    run("delete #1/B #2/A")
    assert run("peel interface units #1 units #2").buried_area == pytest.approx(whole)
    assert run("peel interface").buried_area == pytest.approx(whole)


def test_superposed_structures_get_a_warning(run, log, dimer):
    dimer(), dimer(ligand=True)
    run("peel area #1,2")
    assert "superposed" in log.warnings.pop()


@pytest.mark.parametrize("command", ["toy", "surface"])
def test_a_model_that_moves_during_the_work(host, small, command):
    host.show(computed(host, command))
    before = child(small, f"peel {command}").vertices
    task = computed(host, command)
    small.position = move = translation([10, 20, 30]) * rotation([1, 0, 0], 90)
    host.show(task)
    result = child(small, f"peel {command}")
    assert_allclose(result.scene_position * result.vertices, move * before, atol=1e-4)


def test_models_that_move_apart_during_the_work(host, small, dimer):
    other = dimer()
    task = computed(host, "toy", "#1,2")
    other.position = translation([10, 0, 0])
    with pytest.raises(InputError, match="moved apart"):
        host.show(task)


def test_the_next_model_is_not_taken_for_a_closed_one(run, host, window, dimer):
    dimer()
    panel = window("Peel Toy of Selection").panel
    task = panel.pages["toy"].results.task
    run("close #1")
    dimer()
    run("select #1")
    assert not host.selected(task.readings[0]).any()
    with pytest.raises(InputError, match="closed"):
        host.show(task)
    panel._watch_scene()
    assert panel.pages["toy"].results.task is None


@pytest.mark.parametrize(("command", "given"), [("map", {}), ("interface", {"show": "book"})])
def test_a_result_comes_into_view(session, run, host, dimer, command, given):
    structure = dimer()
    session.main_view.camera.position = rotation([1, 2, 3], 130)
    run("view #1")
    before = session.main_view.camera.position
    host.show(task := computed(host, command, **given))
    assert session.main_view.camera.position == before
    points = np.concatenate([task.frames[0].points, structure.atoms.scene_coords])
    assert np.abs(on_screen(session, points)).max() > 1
    host.view(task)
    assert 0.7 < np.abs(on_screen(session, points)).max() < 1
    run("undo")
    assert session.main_view.camera.position == before


def test_a_surface_does_not_hide_a_result_from_the_panel(run, host, dimer):
    structure = dimer()
    run("peel surface")
    host.show(task := computed(host, "cavities", probe=0.8))
    host.view(task)
    assert child(structure, "peel surface").showing_transparent()
    run("undo")
    assert not child(structure, "peel surface").showing_transparent()


def test_each_result_from_the_panel_clears_its_way(run, host, dimer):
    structure = dimer()

    def shown_after(command, **given):
        host.show(task := computed(host, command, **given))
        host.view(task)
        return shown(), task

    def shown():
        drawn = [each for each in structure.child_models() if each.name.startswith("peel ")]
        return {each.name.removeprefix("peel ") for each in drawn if each.display}

    assert shown_after("surface")[0] == {"surface"}
    assert shown_after("patches", density=2)[0] == {"patches"}
    assert shown_after("area")[0] == {"patches"}
    now, cavities = shown_after("cavities", probe=0.8)
    assert now == {"cavities"}
    assert shown_after("surface")[0] == {"cavities", "surface"}
    assert shown_after("interface")[0] == {"interface"}
    host.view(cavities, ["cavity_1"])
    assert shown() == {"cavities"}
    run("undo")
    assert shown() == {"interface"}


@pytest.mark.parametrize("line", ["map /A", "map /A partner /B"])
def test_a_map_of_one_chain_stands_clear_of_the_other(session, run, dimer, line):
    structure = dimer()
    first, second = (chain.existing_residues.atoms.coords for chain in structure.chains)
    right = (apart := second.mean(axis=0) - first.mean(axis=0)) / np.linalg.norm(apart)
    session.main_view.camera.position = vector_rotation(np.array([1.0, 0, 0]), right)
    run(f"peel {line}")
    drawn = child(child(structure, "peel map"), "disc" if "partner" in line else "globe")
    assert (drawn.vertices @ right).min() > (second @ right).max()


def test_bonds_alone_fill_the_view(session, host, dimer):
    dimer()
    host.show(task := computed(host, "interface", show="bonds"))
    host.view(task)
    assert 0.5 < np.abs(on_screen(session, task.frames[0].bonds_alone)).max() < 1


def test_a_row_zooms_to_its_shape(session, host, dimer):
    structure = dimer()
    host.show(task := computed(host, "cavities", probe=0.8))
    host.view(task, ["cavity_2"])
    seen = on_screen(session, child(child(structure, "peel cavities"), "cavity_2").vertices)
    assert np.abs(seen.mean(axis=0)).max() < 0.1 < np.abs(seen).max() < 1


def test_a_click_shows_its_residue_in_place_of_the_last(run, host, dimer):
    atoms = dimer().atoms
    atoms.displays = False
    (reading,) = computed(host, "area").readings
    for row in (0, 40):
        host.select(reading, np.array([row]), zoom=True)
        assert atoms[atoms.displays] == atoms[row].residue.atoms
    run("undo; undo")
    assert not atoms.displays.any() and not atoms.selected.any()


def test_typed_commands_fill_the_panel(run, window, small):
    panel = window("Molpeel").panel
    result = run("peel toy /A probe 2")
    assert panel.pages["toy"].results.task.outcome.result is result


def test_labels_on_the_far_side_or_under_others_are_hidden(session, run, dimer):
    structure = dimer()
    run("peel map")
    group = child(structure, "peel map")
    model, centre = child(group, "labels"), child(group, "globe").vertices.mean(axis=0)
    for angle in (0, 180):
        camera = translation(centre) * rotation([0, 1, 0], angle) * translation([0, 0, 100])
        is_shown = model.face(camera, 0.02)
        depth = (camera.inverse() * model.labels.points)[:, 2] + 100
        assert is_shown.sum() > 3
        assert (depth[is_shown] > 0).all()
        assert len(model.triangles) == 2 * is_shown.sum()
        assert model.face(camera, 0.5).sum() < is_shown.sum()


def test_labels_stay_over_their_points_without_perspective(session):
    from chimerax.molpeel.labels import LabelModel

    points = np.array([[20.0, 0, 0], [-20, 5, 0]])
    session.models.add([model := LabelModel(session, Labels("labels", points, ["a", "b"]))])
    assert model.face(translation([0, 0, 30]), 0.01, has_perspective=False).all()
    assert_allclose(model.vertices.reshape(2, 4, 3).mean(axis=1)[:, :2], points[:, :2], atol=1e-4)


def test_labels_are_dark_in_a_light_halo(session, run, small):
    run("peel toy show everything")
    model = child(child(small, "peel toy"), "labels")
    session.triggers.activate_trigger("graphics update", None)
    assert list(model.labels.texts) == TEXTS
    opaque = model.texture.data[model.texture.data[..., 3] == 255][:, 0]
    assert (opaque < 40).mean() > 0.15 and (opaque > 240).mean() > 0.15


def bonded(atoms, **_):
    """A bond within the molecule, and one to a copy of it."""
    copy = atoms.replace(xyz=atoms.xyz + np.array([0, 5, 0]))
    ends = np.array([atoms.xyz[[0, 4]], [atoms.xyz[3], copy.xyz[3]]])
    shapes = [
        Solid("solid", tetrahedron(atoms.xyz[0]), opacity=0.5),
        Dashes("bonds", ends, np.array([[0, 4], [3, -1]])),
        ExtraAtoms("sticks", atoms[:3], style="sticks"),
        ExtraAtoms("neighbour", copy),
    ]
    return Outcome("", shapes=shapes)


def test_dashes_and_a_neighbour(session, run, host, small, reopen):
    def check(structure):
        own, neighbour = sorted(all_structures(session))
        assert (own, neighbour.id, neighbour.name) == (structure, (2,), "neighbour")
        shifts = neighbour.atoms.scene_coords - structure.atoms.scene_coords[:5]
        assert_allclose(shifts, [[0, 5, 0]] * 5, atol=1e-9)
        (group,) = [
            each for each in child(structure, "peel toy").child_models() if "bonds" in each.name
        ]
        assert sorted(group.pseudobonds.lengths) == pytest.approx([5, 12])
        assert structure.atoms.displays[:5].all()
        assert host.defaults() == ["#1"]

    small.position = translation([1, 2, 3])
    small.atoms.displays = False
    command = replace(TOY, run=bonded)
    for _ in range(2):
        host.show(computed(host, command))
    check(small)
    assert child(child(small, "peel toy"), "solid").color[3] == 128
    run("undo")
    check(small)
    run("undo")
    assert (len(all_structures(session)), small.atoms.displays.any()) == (1, False)
    assert not session.pb_manager.group_map.keys() & {"bonds", "bonds 2"}
    run("redo")
    check(structure := reopen())
    host.show(computed(host, command))
    check(structure)


def test_all_coordinate_sets(run, host, dimer):
    structure = dimer()
    add_coordsets(structure, 4)
    structure.position = rotation([0, 0, 1], 40)
    host.show(task := computed(host, "area", coordsets=True))
    areas = task.outcome.table("frames").columns["area"]
    assert len(set(areas)) == 4
    for frame in (2, 0, 3):
        host.go_to_frame(task, frame)
        assert structure.active_coordset_id == frame + 1
        assert run("peel area").area == pytest.approx(areas[frame], abs=1e-6)


def test_shapes_play_with_the_coordinate_sets(run, dimer):
    structure = dimer()
    add_coordsets(structure, 4)
    run("coordset #1 2; peel toy /B coordsets true")
    first = structure.chains[1].existing_residues.atoms[0]
    for number in (2, 4, 1):
        run(f"coordset #1 {number}")
        solid = child(child(structure, "peel toy"), "solid")
        assert_allclose(solid.vertices, first.coord + 2 * CORNERS, atol=1e-4)


def test_a_movie_goes_on_past_a_set_with_nothing_to_draw(run, log, host, dimer):
    structure = dimer()
    add_coordsets(structure, 4)
    asked = []

    def run_unless_third(atoms, **options):
        asked.append(structure.active_coordset_id)
        if structure.active_coordset_id == 3:
            raise InputError("there is no way out")
        return TOY.run(atoms, **options)

    host.show(computed(host, replace(TOY, run=run_unless_third), coordsets=True))
    group = child(structure, "peel toy")
    child(group, "solid").display = False
    run("coordset #1 3")
    assert not names(group)
    assert "no way out" in log.warnings.pop()
    run("coordset #1 4")
    assert not child(group, "solid").display

    group.display = False  # Nothing is made for a hidden result, until it is shown.
    run("coordset #1 2")
    assert asked[-1] == 4
    group.display = True
    assert asked[-1] == 2
