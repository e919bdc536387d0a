"""What a user gives either has its effect or is named in the result."""

import warnings

import numpy as np
import pytest

import molpeel
from molpeel.commands import COMMANDS
from molpeel.commands.series import over_frames
from molpeel.surfaces.depth import residue_depth
from molpeel.surfaces.patch_colours import COLOURS
from support import pymol_file


@pytest.fixture(scope="module")
def dimer():
    atoms = molpeel.read(pymol_file("data/tut/1hpv.pdb"))
    return atoms[(atoms.residue_number < 12) | (atoms.residue_number // 10 == 9)]


def conditions(command, atoms, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return COMMANDS[command](atoms, **options).summary.splitlines()[-1]


@pytest.mark.parametrize("probe", [0.5, 3.0])
def test_a_surface_shows_the_patches_of_its_own_probe(dimer, probe):
    (shape,) = COMMANDS["surface"](dimer, colour="patches", probe=probe, density=10).shapes
    oily = np.isclose(shape.colours, COLOURS["hydrophobic"]).all(axis=1)
    shown = shape.mesh.triangle_areas @ oily[shape.mesh.triangles].mean(axis=1)
    found = sum(patch.area for patch in molpeel.patches(dimer, "hydrophobic", probe=probe))
    assert shown == pytest.approx(found, rel=0.03)


@pytest.mark.parametrize(
    ("command", "scale"), [("surface", {}), ("map", {}), ("interface", {"show": "surfaces"})]
)
def test_depth_is_under_the_surface_of_the_given_probe(dimer, command, scale):
    bars = [
        COMMANDS[command](dimer, colour="depth", probe=probe, **scale).colour_bar
        for probe in (1.4, 5)
    ]
    usual = residue_depth(dimer, molpeel.depth(dimer))
    assert bars[0].values[-1] <= usual.max() < bars[1].values[-1]


def test_octants_are_those_of_the_map_with_the_same_probe(dimer):
    (shape,) = COMMANDS["surface"](dimer, colour="octant", probe=4).shapes
    globe = molpeel.sphere_map(dimer, probe=4)
    octant = (globe.nearest_places(shape.mesh.vertices) > 0) @ [4.0, 2, 1]
    assert np.array_equal(shape.colours, globe.colouring("octant").palette(octant))


@pytest.mark.parametrize(
    ("command", "options", "words"),
    [
        ("surface", {"low": 0}, "low is not used"),
        ("surface", {"colour": "red", "palette": "viridis"}, "palette is not used"),
        ("surface", {"colour": "chain", "apbs": True}, "apbs is not shown"),
        ("surface", {"column": "score"}, "column is not used"),
        ("patches", {"column": "score"}, "column is not used"),
        ("interface", {"colour": "gap", "values": {1: 1}}, "values is not shown"),
        ("interface", {"high": 3}, "high is not used"),
        ("map", {"smoothing": 2}, "smoothing is not used"),
        ("map", {"align": "frame"}, "align is only"),
        ("map", {"disc": 6, "centre": [5], "projection": "mollweide"}, "projection is not used"),
    ],
)
def test_an_option_that_has_no_effect_is_noted(dimer, command, options, words):
    assert words in conditions(command, dimer, **options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"method": "lattice", "density": 9}, "density is for"),
        ({"style": "contours", "density": 9}, "density is for"),
        ({"method": "even", "spacing": 0.3}, "spacing is for"),
    ],
)
def test_a_fineness_of_another_method_is_noted(dimer, options, words):
    assert words in COMMANDS["surface"](dimer[:30], **options).summary


@pytest.mark.parametrize("command", ["surface", "map", "interface", "patches"])
def test_rows_of_values_that_name_nothing_are_noted(dimer, command):
    values = {"A:1": 1, "A:2 CA": 2, "A:3": 0}
    assert "values" not in conditions(command, dimer, values=values)
    values |= {"A:500": 3, "A:2 XX": 4, "A:TRP4": 5}
    note = "no atom matches 3 rows of values (A:500, A:2 XX, A:TRP4)"
    assert note in conditions(command, dimer, values=values)


def test_a_series_notes_them_once_and_the_library_warns(dimer):
    values = {"A:1": 1, "A:500": 2}
    summary = over_frames(COMMANDS["patches"], [dimer, dimer], {"values": values}).summary
    assert summary.count("A:500") == 1
    with pytest.warns(UserWarning, match="A:500"):
        molpeel.patches(dimer, values)


def test_values_colour_the_right_atoms_of_units_that_leave_some_out(dimer):
    units = {chain: (dimer.chain == chain) & (dimer.residue_number > 3) for chain in "AB"}
    options = {"units": units, "show": "surfaces", "low": 0, "high": 1, "palette": "black_white"}
    side = COMMANDS["interface"](dimer, values={"B:97": 1}, **options).shapes[1]
    white = (side.colours == 1).all(axis=1)
    assert set(dimer.residue_number[side.mesh.atom[white]]) == {97}


@pytest.mark.parametrize(
    ("typed", "absent", "meant"),
    [
        ("resn leu+agr", "resn AGR", "resn leu"),
        ("name CA,CZZ,XB", "name CZZ, name XB", "name CA"),
        ("elem N or elem Q", "elem Q", "elem N"),
        ("A and not resn PRP", "resn PRP", "A"),
        ("resi 1+50-60+2B", "resi 50-60, resi 2B", "resi 1"),
        ("A:1+ILE3+500", "resi 500", "A:1+3"),
    ],
)
def test_a_selection_warns_of_each_item_that_matches_nothing(dimer, typed, absent, meant):
    with pytest.warns(UserWarning, match=f"no atom has {absent}$"):
        chosen = molpeel.select(dimer, typed)
    assert np.array_equal(chosen, molpeel.select(dimer, meant))


def test_a_residue_that_the_file_spells_otherwise_is_warned_of(dimer):
    amber = dimer.replace(residue_name=np.char.replace(dimer.residue_name, "CYS", "CYX"))
    with pytest.warns(UserWarning, match="no atom has resn CYS$"):
        molpeel.select(amber, "resn LEU+CYS+HIS")


@pytest.mark.filterwarnings("error")
def test_selections_with_no_slip_give_no_warning(dimer):
    for typed in ("resi 1-500", "not resn HOH+WAT", "not (elem H or water)", "polymer or ligand"):
        molpeel.select(dimer, typed)
    for lacking in ("resn PHE+TRP+TYR+HIS", "not resn DA+DT+U", "elem N+O+Se", "not elem Zn"):
        molpeel.select(dimer, lacking)
    ions = molpeel.Atoms(np.eye(3), 1, residue_name=["NA+", "CL-", "K+"])
    assert molpeel.select(ions, "resn NA++cl-").tolist() == [True, True, False]
    assert molpeel.select(ions, "resn CL-,k+").tolist() == [False, True, True]
