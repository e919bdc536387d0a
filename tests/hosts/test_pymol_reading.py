"""What a command gets from the real PyMOL."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pymol import CmdException, parsing

import molpeel
from molpeel_pymol.syntax import parsed, typed
from support import shared
from toy_command import SMALL_X, TOY


def test_one_conformer_without_water(cmd):
    atoms = cmd.peel_toy().atoms
    assert atoms.xyz[:, 0].tolist() == SMALL_X
    assert atoms.residue_labels.tolist() == ["A:SER1", "A:SER1A", "B:SER1"]
    assert atoms.left_out == ("1 water atom", "1 atoms of other conformers")
    assert np.isnan(atoms.charge).all()
    assert cmd.peel_toy("not alt B", water=1).atoms.xyz[:, 0].tolist() == [0, 1.5, 3, 8, 12, 20]


def test_altered_radii_and_charges(cmd):
    cmd.alter("name N", "(vdw, partial_charge) = (2.5, -0.5)")
    atoms = cmd.peel_toy().atoms
    assert (atoms.radii[0], atoms.charge[0], atoms.charge[1]) == (2.5, -0.5, 0)


def test_moved_objects_keep_their_chains_apart(cmd):
    cmd.create("twin", "small")
    cmd.translate([0, 30, 0], object="twin", camera=0)
    atoms = cmd.peel_toy("chain A").atoms
    assert atoms.chain.tolist() == ["small/A"] * 4 + ["twin/A"] * 4
    assert atoms.xyz[:, 1].tolist() == [0] * 4 + [30] * 4


def test_segments_keep_copies_of_a_chain_apart(cmd):
    cmd.alter("all", "(segi, chain) = (chain, 'A')")
    assert cmd.peel_toy().atoms.residue_labels.tolist() == ["A/A:SER1", "A/A:SER1A", "B/A:SER1"]


def test_states(cmd):
    cmd.pseudoatom("still", pos=[0, 0, 7])
    cmd.create("small", "small", 1, 2)
    cmd.translate([0, 5, 0], "small", state=2, camera=0)

    def heights(result):
        return result.atoms.xyz[[0, -1], 1:].tolist()

    first, second = [[0, 0], [0, 7]], [[5, 0], [0, 7]]
    assert heights(cmd.peel_toy()) == first
    assert heights(cmd.peel_toy(state=2)) == second
    cmd.frame(2)
    assert heights(cmd.peel_toy()) == second
    cmd.set("state", 1, "small")
    assert heights(cmd.peel_toy()) == first
    assert [heights(result) for result in cmd.peel_toy(state=0, name="each")] == [first, second]
    assert cmd.count_states("each") == 2


def test_selections_become_masks_and_structures(cmd):
    result = cmd.peel_toy("chain A", mark="name CA", other="chain B")
    assert result.mark.tolist() == [False, True, False, True]
    assert result.other.xyz.tolist() == [[12, 0, 0]]
    for result in (
        cmd.peel_toy("resi 1A", "chain B"),
        cmd.peel_toy("x > 6", units="[resi 1A, chain B]"),
    ):
        units = {label: mask.tolist() for label, mask in result.units.items()}
        assert units == {"resi 1A": [True, False], "chain B": [False, True]}


def test_a_moved_map(cmd):
    from chempy.brick import Brick  # It can be imported only after pymol.

    values = np.arange(24.0).reshape(2, 3, 4)
    cmd.load_brick(Brick.from_numpy(values, (1, 2, 3), (5, 6, 7)), "field")
    cmd.rotate("z", 90, object="field", camera=0, origin=[0, 0, 0])
    grid = cmd.peel_toy(grid="field").grid
    assert_allclose(grid.values, values)
    assert_allclose(grid.origin, [-6, 5, 7], atol=1e-5)
    assert_allclose(grid.steps, [[0, 1, 0], [-2, 0, 0], [0, 0, 3]], atol=1e-5)


def test_a_map_in_a_skewed_cell(cmd, tmp_path):
    import gemmi

    cell = gemmi.UnitCell(10, 12, 14, 80, 95, 110)
    field = gemmi.Ccp4Map()
    values = np.random.default_rng(0).random((5, 6, 7), np.float32)
    field.grid = gemmi.FloatGrid(values, cell, gemmi.SpaceGroup("P1"))
    field.update_ccp4_header()
    field.write_ccp4_map(str(tmp_path / "field.ccp4"))
    cmd.set("normalize_ccp4_maps", 0)
    cmd.load(str(tmp_path / "field.ccp4"))
    grid = cmd.peel_toy(grid="field").grid
    assert_allclose(grid.values, values)
    place = field.grid.get_position(1, 2, 3).tolist()
    assert_allclose(grid.origin + [1, 2, 3] @ grid.steps, place, atol=1e-4)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (["none"], {}, "selection is empty"),
        (["nothing_here"], {}, "check the selection 'nothing_here'"),
        ([""], {}, "blank"),
        (["solvent"], {}, "all water"),
        ([], {"probe": "wide"}, "give a number"),
        ([], {"prob": 1}, "no option 'prob'"),
        ([], {"table": "chains"}, "choose one of residues"),
        ([], {"state": 4}, "state is 4"),
        ([], {"transparency": 50}, "from 0 to 1"),
        ([], {"name": "all"}, "reserved"),
        ([], {"name": "sm*"}, "letters"),
        ([], {"store": "b=0;x"}, "give b, q"),
        ([], {"store": "p.area"}, "no atom properties"),
        ([], {"store": "b", "quantity": "mass"}, "area, depth"),
        ([], {"grid": "small"}, "loaded map or a file"),
        (["chain A"], {"mark": "chain B"}, "none of the selected atoms"),
        (["chain A", "chain A"], {}, "twice"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(cmd, arguments, options, message):
    with pytest.raises(CmdException, match=message) as caught:
        cmd.peel_toy(*arguments, **options)
    assert "\n" not in str(caught.value)
    assert cmd.get_names("all") == ["small"]


TEXTS = st.text("ab 1,;=+'", min_size=1).map(lambda text: f"a{text}b")


@settings(derandomize=True, max_examples=60, deadline=None)
@given(TEXTS, TEXTS, st.lists(TEXTS, min_size=1, max_size=3))
def test_pymol_reads_an_echoed_command_back(selection, colour, units):
    from pymol import cmd

    options = {"colour": colour, "units": units}
    (line,) = parsing.split(typed(TOY, selection, options), ";", 1)
    arguments = parsing.parse_arg(line, _self=cmd)
    assert parsed(TOY, [arguments[0][1]], dict(arguments[1:])) == (selection, options)


@pytest.mark.parametrize("name", ["a+b", "a-b", "a.b", "1", "a^b"])
def test_objects_with_awkward_names(cmd, name):
    cmd.create("a", "small")
    cmd.set_name("small", name)
    cmd.alter("a", "chain = 'Z'")
    for _ in range(2):
        assert cmd.peel_toy("not chain Z", store="b").atoms.xyz[:, 0].tolist() == SMALL_X
    assert len(cmd.get_names()) == 3


@pytest.mark.parametrize(("entry", "discrete"), [("1ejg", 0), ("1d3z", 0), ("1d3z", 1)])
def test_conformers_and_models_match_the_file_reader(cmd, entry, discrete):
    path = shared(f"structures/{entry}.pdb.gz")
    cmd.load(str(path), "entry", discrete=discrete)
    found = cmd.peel_area("entry and not hydro", state=0)
    for number in {1, len(found)}:
        expected = molpeel.surface(molpeel.read(path, model=number))
        assert found[number - 1].area == pytest.approx(expected.area, rel=1e-5)
        assert found[number - 1].residue_area == pytest.approx(expected.residue_area, abs=0.01)


def test_split_models_are_not_merged(cmd):
    cmd.delete("all")
    cmd.fab("AKAA", "one")
    alone = cmd.peel_area("one").area
    for name, shift in (("two", 0.5), ("neighbour", 40)):
        cmd.copy(name, "one")
        cmd.translate([shift, 0, 0], name, camera=0)
    found = cmd.peel_area("all")
    assert found.area == pytest.approx(2 * alone, rel=1e-5)
    assert found.atoms.left_out == ("1 superposed model",)


def test_zeros_are_no_partial_charges(cmd):
    cmd.alter("all", "partial_charge = 0.1 * (index == 1)")
    atoms = cmd.peel_area("all").atoms
    assert np.isfinite(atoms.charge).tolist() == (atoms.residue_index == 0).tolist()


def test_a_number_names_the_result_with_a_warning(cmd, capsys):
    cmd.peel_surface("small", "2.0")
    assert "2.0 names the result" in capsys.readouterr().out
    assert "2.0" in cmd.get_names()
    cmd.peel_surface("small", "1ubq_skin")
    assert "Warning" not in capsys.readouterr().out
    assert "1ubq_skin" in cmd.get_names()


def test_the_unselected_rest_of_an_object_is_reported(cmd):
    cmd.fab("AA", "other")
    assert "1 unselected, as if they were gone" in cmd.peel_toy("small and chain A").atoms.left_out
    assert "unselected" not in str(cmd.peel_toy("small and not solvent").atoms.left_out)
