"""Colours, labels, the colour bar and the view, in the real PyMOL."""

import sys
from dataclasses import replace

import numpy as np
import pymol2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pymol import CmdException

from molpeel.commands import COMMANDS
from molpeel_host.task import Task
from molpeel_pymol import lettering
from molpeel_pymol.colour_bar import ticks
from molpeel_pymol.host import host_of
from molpeel_pymol.labels import label_graphics


def hue(pixels):
    """The mean colour, scaled to 1 in its strongest channel."""
    total = pixels.sum(axis=(0, 1))
    return total / total.max()


def area(flat):
    a, b, c = flat.points[flat.triangles].transpose(1, 0, 2)
    return ((b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]) / 2


@pytest.mark.parametrize(
    ("colour", "rgb"),
    [
        ("red", (1, 0, 0)),
        ("marine", (0, 0.5, 1)),
        ("green", (0, 1, 0)),  # PyMOL's, not the darker one of the web
        ("grey50", (0.5, 0.5, 0.5)),
        ("mine", (0.2, 0.4, 0.6)),
        ("0xff8000", (1, 0.5, 0)),
        ("[1, 1, 0]", (1, 1, 0)),
        ("4", (1, 0, 0)),
    ],
)
def test_any_colour_of_pymols(cmd, colour, rgb):
    cmd.set_color("mine", [0.2, 0.4, 0.6])
    cmd.do(f"peel_surface small, name=skin, color={colour}, density=1", echo=0)
    assert_allclose(cmd.get_color_tuple(cmd.get_object_color_index("skin")), rgb, atol=0.01)


def test_the_start_of_a_colours_name_is_not_taken_for_it(cmd):
    with pytest.raises(CmdException, match="hydrophobicity"):
        cmd.peel_surface(color="hydro")


@pytest.mark.parametrize(
    ("word", "scheme"),
    [("cba", "element"), ("b", "b-factor"), ("rainbow", "sequence"), ("cbc", "chain")],
)
def test_the_ways_that_pymol_colours(cmd, tmp_path, word, scheme):
    for colour in (word, scheme):
        cmd.peel_surface(color=colour, density=1, save=str(tmp_path / f"{colour}.ply"))
    assert (tmp_path / f"{word}.ply").read_bytes() == (tmp_path / f"{scheme}.ply").read_bytes()


def test_the_palettes_of_spectrum(cmd):
    options = {"colour": "b", "palette": "rainbow", "density": 1}
    task = Task(host_of(cmd), COMMANDS["surface"], "all", options)
    task.compute()
    assert task.outcome.colour_bar.colours[:3].tolist() == [[0, 0, 1], [0, 1, 1], [0, 1, 0]]


def test_color_recolours_a_surface_of_one_colour(peptide, picture):
    peptide.peel_surface(name="skin", color="red", density=1)
    assert hue(picture())[2] < 0.3
    peptide.color("blue", "skin")
    assert hue(picture())[0] < 0.3


def test_surface_color_and_ramps(peptide, picture):
    peptide.set("surface_color", "blue", "peptide")
    peptide.peel_surface(name="skin", density=1)
    assert hue(picture())[1] < 0.3
    peptide.ramp_new("near", "peptide", [0, 9], ["red", "red"])
    peptide.disable("near")
    peptide.peel_surface(name="skin", color="near", density=1)
    assert hue(picture())[1:].max() < 0.3


def test_nothing_drawn_is_an_atom(peptide):
    def atoms():
        return peptide.count_atoms("all"), peptide.get_pdbstr(), peptide.get_area("all")

    before = atoms()
    peptide.peel_map(spacing=2)
    peptide.peel_interface("resi 1-3", "resi 4-6", show="book")
    peptide.peel_toy(show="everything")
    assert {"peptide_map.labels", "peptide_interface.labels"} < set(peptide.get_names())
    assert atoms() == before


@pytest.mark.parametrize("background", ["black", "white"])
def test_labels_can_be_read_on_any_background(peptide, picture, background):
    peptide.peel_toy("first all", name="toy", show="everything")
    peptide.disable("toy.*")
    peptide.enable("toy.labels")
    peptide.zoom("toy.labels")
    peptide.set("depth_cue", 0)
    pixels = {}
    for colour in (background, "red"):
        peptide.bg_color(colour)
        pixels[colour] = picture(300, 200)
    on_labels = pixels[background][np.ptp(pixels["red"], axis=2) < 0.1].mean(axis=1)
    assert (on_labels < 0.3).sum() > 50
    assert (on_labels > 0.8).sum() > 50


def test_the_globe_hides_the_labels_of_its_far_side(peptide, picture):
    host = host_of(peptide)
    task = Task(host, COMMANDS["map"], "all", {"spacing": 2, "borders": False})
    task.compute()
    host.show(task)
    labels = task.frames[0].labels["labels"]
    far = np.flatnonzero(labels.normals[:, 2] < -0.3)
    texts = [labels.texts[row] for row in far]
    behind = replace(labels, points=labels.points[far], normals=labels.normals[far], texts=texts)
    peptide.load_cgo(label_graphics(behind, np.eye(3)), "far", zoom=0)
    peptide.disable("peptide_map.labels peptide_map.bar")
    peptide.zoom("peptide_map.globe", 2)
    with_them = picture(80, 80)
    peptide.disable("far")
    assert np.array_equal(picture(80, 80), with_them)
    peptide.enable("peptide_map.labels")
    assert not np.array_equal(picture(80, 80), with_them)
    peptide.disable("peptide_map")
    peptide.enable("far")
    assert picture(80, 80).any()


def test_letters_are_filled_and_keep_their_holes():
    from matplotlib.textpath import TextPath

    for letter in "AB8ÅS%²e":
        outlines = TextPath((0, 0), letter, size=1000).to_polygons()
        exact = sum(x @ np.roll(y, 1) - y @ np.roll(x, 1) for x, y in (o.T for o in outlines)) / 2e6
        drawn = area(lettering.lettered(letter).ink)
        assert drawn.min() >= -1e-12
        assert drawn.sum() == pytest.approx(abs(exact), rel=0.05)


def test_lettering_without_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.font_manager", None)
    monkeypatch.setattr(lettering, "_letter", lettering._letter.__wrapped__)
    assert area(lettering.lettered("Gap (Å) −1: $").ink).min() > 0


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.floats(-1e4, 1e4), st.floats(1e-2, 1e4))
def test_ticks_are_few_round_and_true(low, span):
    found = ticks(low, low + span)
    assert 3 <= len(found) <= 7
    for value, text in found:
        assert low - 1e-6 * span <= value <= low + span * (1 + 1e-6)
        assert float(text.replace("−", "-")) == pytest.approx(value, abs=1e-3 * span)


@pytest.mark.parametrize("orthoscopic", [0, 1])
def test_the_colour_bar_stays_put_and_has_its_text(peptide, picture, orthoscopic):
    peptide.set("orthoscopic", orthoscopic)
    peptide.peel_surface(name="skin", colour="charge", density=1)
    peptide.disable("skin.surface")
    first = picture(240, 240)
    peptide.turn("y", 70)
    peptide.move("x", 5)
    peptide.zoom("resi 2")
    assert np.abs(picture(240, 240) - first).mean() < 0.002
    peptide.clip("slab", 500)
    assert np.abs(picture(240, 240) - first).mean() < 0.002
    title, swatches, numbers = first[207:214, 60:180], first[220], first[227:235, 60:180]
    assert swatches[66].argmax() == 0
    assert swatches[174].argmax() == 2
    for text in (title, numbers):
        assert 0.02 < (text.mean(axis=2) < 0.7).mean() < 0.5
    assert first[:200].max() == 0


def test_the_colour_bar_leaves_zoom_the_users_wizard_and_sessions_alone(peptide, tmp_path):
    peptide.peel_surface(name="skin", colour="charge", density=1)
    assert peptide.get_extent("skin") == peptide.get_extent("skin.surface")
    peptide.wizard("message", "mine")
    peptide.save(str(tmp_path / "saved.pse"))
    assert b"molpeel" not in (tmp_path / "saved.pse").read_bytes()
    with pymol2.PyMOL() as other:
        other.cmd.load(str(tmp_path / "saved.pse"))
        assert [wizard.message for wizard in other.cmd.get_wizard_stack()] == [["mine"]]


def test_bars_of_different_scales_do_not_cover_each_other(peptide, picture):
    heights = []
    for name, colour in (("a", "charge"), ("a2", "charge"), ("c", "hydrophobicity")):
        peptide.peel_surface(name=name, colour=colour, density=1)
        peptide.disable(f"{name}.surface")
        heights.append((picture(60, 100).max(axis=(1, 2)) > 0.5).sum())
    assert heights == pytest.approx([14, 14, 27], abs=1)


@pytest.mark.parametrize(
    ("command", "options"),
    [("map", {"spacing": 2}), ("interface", {"units": ["resi 1-3", "resi 4-6"], "show": "book"})],
)
def test_the_panels_result_fills_the_view(peptide, picture, command, options):
    peptide.turn("x", 50)
    peptide.show("spheres")
    host = host_of(peptide)
    task = Task(host, COMMANDS[command], "all", options)
    task.compute()
    host.show(task)
    host.view(task)
    peptide.disable("*.bar")
    is_drawn = picture(128, 96).max(axis=2) > 0.02
    assert not is_drawn[[0, -1]].any()
    assert not is_drawn[:, [0, -1]].any()
    assert max(is_drawn.any(axis=0).mean(), is_drawn.any(axis=1).mean()) > 0.7


def test_a_row_zooms_to_its_shape(peptide):
    host = host_of(peptide)
    task = Task(host, COMMANDS["toy"], "last all", {"show": "everything"})
    task.compute()
    host.show(task)
    host.view(task, ["solid"])
    assert_allclose(peptide.get_position(), peptide.get_coords("last all")[0], atol=1e-3)
