import re

import numpy as np
import pytest
from chimerax.core.errors import UserError
from chimerax.core.models import Model
from chimerax.geometry import rotation, translation
from numpy.testing import assert_allclose

from chimerax_models import child, names
from samples import atom_line
from toy_command import CORNERS, SMALL_PDB, SMALL_X


def test_one_conformer_without_water(run, small):
    small.atoms[0].radius = 2.5
    atoms = run("peel toy").atoms
    assert atoms.xyz[:, 0].tolist() == SMALL_X
    assert atoms.radii.tolist() == small.atoms.radii[:5].tolist()
    assert atoms.residue_labels.tolist() == ["A:SER1", "A:SER1A", "B:SER1"]
    assert len(run("peel toy #1 water true").atoms) == 6


def test_keywords_in_its_own_style(run, small):
    result = run('peel toy /A probe 2 twoWords 3 color "a b" mark @CA other /B units :1 units :1A')
    assert (result.probe, result.two_words, result.colour) == (2, 3, "a b")
    assert result.mark.tolist() == [False, True, False, True]
    assert result.other.xyz.tolist() == [[12, 0, 0]]
    assert {label: int(mask.sum()) for label, mask in result.units.items()} == {":1": 3, ":1A": 1}
    assert run("peel toy probe 3").probe == 3


def test_results_are_in_scene_coordinates_and_follow_their_structure(run, small, open_pdb):
    twin = open_pdb(SMALL_PDB)
    twin.position = translation([0, 30, 0]) * rotation([0, 0, 1], 90)
    assert run("peel toy /B").atoms.chain.tolist() == ["#1/B", "#2/B"]
    run("peel toy #2/B")
    solid = child(twin, "peel toy")
    assert_allclose(solid.scene_position * solid.vertices, [0, 42, 0] + 2 * CORNERS, atol=1e-4)
    twin.position = translation([5, 0, 0]) * twin.position
    assert_allclose(solid.scene_position * solid.vertices, [5, 42, 0] + 2 * CORNERS, atol=1e-4)


def test_every_kind_of_result(session, run, small):
    small.atoms[0].color = (255, 0, 0, 255)
    run("peel toy show everything transparency 40 key true")
    group = child(small, "peel toy")
    assert names(group) == ["solid", "lines", "dots", "labels", "mask", "bonds"]
    assert child(group, "solid").color.tolist() == [255, 0, 0, 153]
    assert [child(group, part).display_style for part in ("lines", "dots")] == ["mesh", "dot"]
    assert child(group, "mask").interpolated_values([[0.5, 2, 6]]) == pytest.approx(6 + 4 + 2)
    assert small.atoms.selected.tolist() == [True] * 3 + [False] * 3
    (key,) = (model for model in session.models if model.name == "Color key")
    assert [text for _, text in key.rgbas_and_labels if text] == ["-1", "0", "1"]


def test_a_selection_that_was_read_is_kept(run, small):
    run("select /A")
    run("peel toy sel show everything")
    assert small.atoms.selected.sum() == 4


def test_running_again_replaces_its_own_only(session, run, small):
    small.add([mine := Model("peel toy", session)])
    run("peel toy show everything")
    number, camera = small.child_models()[-1].id, session.view.camera.position
    assert len(run("peel toy show morph").atoms) == 5
    assert names(small) == ["peel toy", "peel toy"]
    assert not mine.deleted
    (morph,) = session.models.list(model_id=number)[:1]
    assert [state.display for state in morph.child_models()] == [True, False]
    assert session.view.camera.position == camera


def test_a_moved_map(session, run, small):
    from chimerax.map import volume_from_grid_data
    from chimerax.map_data import ArrayGridData

    values = np.arange(24, dtype=np.float32).reshape(4, 3, 2)
    data = ArrayGridData(values, (5, 6, 7), (1, 2, 3), cell_angles=(80, 95, 110))
    volume = volume_from_grid_data(data, session, show_dialog=False)
    volume.position = rotation([0, 0, 1], 90)
    grid = run("peel toy grid #2").grid
    place = grid.origin + [0.5, 1, 2] @ grid.steps
    theirs = volume.interpolated_values([volume.position.inverse() * place])
    assert theirs == pytest.approx(grid.values[:, 1, 2].mean())


def test_attributes(run, small):
    run("peel toy")
    assert [atom.peel_area for atom in small.atoms[:5]] == [0.5, 1.5, 2.5, 3.5, 4.5]
    assert (small.residues[0].peel_area, small.residues[0].peel_depth) == (4.5, 5.5 / 3)
    run("select ::peel_area>4")
    assert small.atoms.selected.tolist() == [True, True, True, False, True, False]


@pytest.mark.parametrize("chain", ["A", " "])
def test_the_logs_links_select_residues(run, log, open_pdb, chain):
    structure = open_pdb(SMALL_PDB.replace("SER A   1 ", f"SER {chain}  -1 "))
    structure.atoms.displays = False
    run("peel toy")
    links = re.findall(r'href="cxcmd:(select [^"]*)"', log[-1])
    for link, residue in zip(links, structure.residues[:3], strict=True):
        run(link)
        assert structure.atoms.filter(structure.atoms.selected) == residue.atoms
        assert residue.atoms.displays.all()


def test_names_from_a_file_stay_text(run, log, small):
    small.residues[2].name = "<i>"
    small.residues[2].insertion_code = ";"
    run("peel toy /B")
    assert "&lt;i&gt;" in log[-1]
    assert "cxcmd:select" not in log[-1]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("peel toy /Z", "selection is empty"),
        ("peel toy :HOH", "all water"),
        ("peel toy probe wide", "a number"),
        ("peel toy transparency 101", "from 0 to 100"),
        ("peel toy grid #1", "loaded map or a file"),
        ("peel toy /A mark /B", "none of the selected atoms"),
    ],
)
def test_bad_input(run, small, line, message):
    with pytest.raises(UserError, match=message):
        run(line)
    assert names(small) == []


def test_results_listed_by_a_later_release_are_left_alone(run, small):
    run("peel toy")
    small.peel_results = small.peel_results.replace('"version": 1', '"version": 2')
    run("peel toy")
    assert names(small) == ["peel toy", "peel toy"]


def test_a_globe_stands_to_the_right_as_the_camera_sees_it(session, run, small):
    camera = session.main_view.camera
    camera.position = rotation([1, 2, 3], 130)
    run("peel map labels false")
    seen = camera.position.inverse()
    globe = child(child(small, "peel map"), "globe")
    assert (seen * globe.vertices)[:, 0].min() > (seen * small.atoms.coords)[:, 0].max()


def test_an_ensembles_models_are_not_merged(run, log, open_pdb):
    for shift in (0, 0.5):
        lines = [atom_line("CA", "ALA", k, (3.8 * k, shift, 0), serial=k) for k in range(1, 26)]
        open_pdb("".join(lines))
    atoms = run("peel area all").atoms
    assert (len(atoms), atoms.left_out) == (25, ("1 superposed model",))
    assert "superposed" in log.warnings.pop()


@pytest.mark.parametrize(
    ("words", "same_as"),
    [
        ("probeRadius 2", "probe 2"),
        ("method lattice gridSpacing 0.9", "method lattice spacing 0.9"),
        ("color cornflower blue", "color #6495ed"),
        ("color rgba(255,0,0,0.5)", "color red transparency 50"),
        ("color bychain", "color chain"),
        ("color seq range 1,2", "color sequence low 1 high 2"),
        ("color seq palette ^redblue", 'color seq palette "#0000ff #ffffff #ff0000"'),
        ("color seq palette 0,red:5,blue", "color seq palette red:blue low 0 high 5"),
    ],
)
def test_chimeraxs_words(run, small, words, same_as):
    def drawn(options):
        run(f"peel surface {options}")
        surface = child(small, "peel surface")
        return surface.vertices, surface.get_vertex_colors(create=True).astype(int)

    (vertices, colours), (their_vertices, their_colours) = drawn(words), drawn(same_as)
    assert np.array_equal(vertices, their_vertices)
    assert np.abs(colours - their_colours).max() <= 1  # one palette is resampled
    assert not np.array_equal(colours, drawn("")[1])


def test_a_colour_of_the_users_and_a_palette_of_matplotlibs(run, small):
    run("color name mine 10,20,30")
    run("peel surface color mine")
    assert_allclose(child(small, "peel surface").color, [25.5, 51, 76.5, 255], atol=1)
    run("peel surface color sequence palette viridis")
    assert [68, 1, 84, 255] in child(small, "peel surface").vertex_colors.tolist()
