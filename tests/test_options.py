"""The kinds of option and shape that every front end shares."""

from contextlib import nullcontext

import numpy as np
import pytest

import molpeel
from molpeel import Atoms, InputError
from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Kind, Option
from molpeel.commands.common.outcome import Dashes, ExtraAtoms, Outcome
from molpeel.commands.common.saving import save, suffixes
from molpeel.files.meshes.writing import MESH_SUFFIXES
from support import pymol_file

PAIR = Atoms([[0, 0, 0], [2, 0, 0]], [1.7, 1.5], element=["C", "O"])


@pytest.mark.parametrize(
    ("name", "rgb"), [("red", (1, 0, 0)), ("Navy", (0, 0, 128 / 255)), ("0x00FF00", (0, 1, 0))]
)
def test_a_surface_takes_a_plain_colour(name, rgb):
    outcome = COMMANDS["surface"](PAIR, colour=name)
    assert np.allclose(outcome.shapes[0].colours, rgb)
    assert outcome.colour_bar is None


def test_colouring_by_element():
    (shape,) = COMMANDS["surface"](PAIR, colour="element").shapes
    red, green, _ = shape.colours.T
    assert np.array_equal(red > 2 * green, shape.mesh.atom == 1)


def test_an_unknown_colour_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r"hydrophobicity.*such as red"):
        COMMANDS["surface"](PAIR, colour="reddish")


def test_a_place_is_a_point_or_a_selection():
    start = Option("start", Kind.PLACE, None, "")
    for typed in ("1,-2,3.5", "1 -2 3.5", "[1, -2, 3.5]", (1, -2, 3.5)):
        assert start.convert(typed).tolist() == [1, -2, 3.5]
    assert start.convert("resn HEM") == "resn HEM"
    assert start.convert(np.array([True, False, True])).dtype == bool
    with pytest.raises(InputError, match="finite"):
        start.convert("1 nan 3")


def test_dashes_are_saved_as_lines(tmp_path):
    shapes = [Dashes("bonds", PAIR.xyz[None], np.array([[0, 1]])), ExtraAtoms("more", PAIR)]
    save(Outcome("", shapes=shapes), tmp_path / "bonds.obj")
    assert "l 1 2" in (tmp_path / "bonds.obj").read_text()


@pytest.mark.parametrize("palette", ["blue_white_red", "#0000ff #ffffff #ff0000", "blue:white:red"])
def test_a_palette_may_be_a_list_of_colours(palette):
    bar = COMMANDS["surface"](PAIR, colour="b-factor", palette=palette).colour_bar
    assert bar.colours.tolist() == [[0, 0, 1], [1, 1, 1], [1, 0, 0]]


@pytest.mark.parametrize(("values", "low"), [([-1e-12, 8], 0), ([-2, 8], -8)])
def test_rounding_below_zero_gives_no_scale_of_two_signs(values, low):
    bar = COMMANDS["surface"](PAIR, values=values).colour_bar
    assert (bar.values[0], bar.values[-1]) == pytest.approx((low, 8), abs=1e-9)


def test_the_bar_of_a_potential_widens_only_where_it_would_flatten_the_picture():
    protein = molpeel.read(pymol_file("data/demo/il2.pdb"))
    assert COMMANDS["surface"](protein, colour="coulomb").colour_bar.values[-1] == 10
    polyanion = protein.replace(charge=-0.06)
    outcome = COMMANDS["surface"](polyanion, colour="coulomb")
    bar = outcome.colour_bar
    assert bar.values[0] == -bar.values[-1] < -10
    assert np.isclose(outcome.shapes[0].colours, bar.colours[0]).all(axis=1).mean() < 0.03
    assert COMMANDS["surface"](polyanion, colour="coulomb", low=-4).colour_bar.values[-1] == 10


@pytest.mark.parametrize("charged", ["A", "B", "AB"])
def test_a_highly_charged_side_does_not_bleach_its_partner(charged):
    atoms = molpeel.read(pymol_file("data/tut/1hpv.pdb"), ligands=False)
    atoms = atoms.replace(charge=np.where(np.isin(atoms.chain, list(charged)), -0.1, np.nan))
    bar = COMMANDS["interface"](atoms, colour="coulomb", show="surfaces", sc="off").colour_bar
    assert (bar.values[-1] > 10) == (charged == "AB")


@pytest.mark.parametrize("show", ["bonds", "none", "sheet"])
def test_a_result_is_offered_just_the_suffixes_that_it_can_be_saved_as(show, tmp_path):
    atoms = molpeel.read(pymol_file("data/tut/1hpv.pdb"))
    ends = atoms[molpeel.select(atoms, "resi 1-4+95-99")]
    outcome = COMMANDS["interface"](ends, show=show, sc="off")
    offered = suffixes(outcome)
    assert (".obj" in offered, ".stl" in offered) == (show != "none", show == "sheet")
    for suffix in MESH_SUFFIXES:
        with nullcontext() if suffix in offered else pytest.raises(InputError):
            save(outcome, tmp_path / f"shapes{suffix}")
    if show == "bonds":
        lines = (tmp_path / "shapes.obj").read_text().count("\nl ")
        assert lines == outcome.table("bonds").row_count > 0
