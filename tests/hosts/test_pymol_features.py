"""Pockets, tunnels, bonds, crystals and awkward files in PyMOL, against the library's results."""

import re

import numpy as np
import pytest
from pymol import CmdException

import molpeel
from molpeel.commands import COMMANDS
from molpeel.fields.grid import Grid
from molpeel_host.task import Task
from molpeel_panel.links import Links
from molpeel_pymol.host import host_of
from support import SHARED, pymol_file

PROTEASE = pymol_file("data/tut/1hpv.pdb")


@pytest.fixture
def protease(cmd):
    cmd.delete("all")
    cmd.load(str(PROTEASE), "protease")
    return cmd


def shown(cmd, command, **given):
    task = Task(host_of(cmd), COMMANDS[command], "protease", given)
    task.compute()
    host_of(cmd).show(task)
    return task


@pytest.mark.parametrize("noun", ["pocket", "tunnel"])
def test_each_is_an_object_and_its_row_zooms_to_it_even_if_not_drawn(protease, noun):
    task = shown(protease, f"{noun}s", draw=2, density=2)
    names = [f"protease_{noun}s.{noun}_{rank}" for rank in (1, 2)]
    assert protease.get_names_of_type("object:cgo") == names
    links, table = Links(host_of(protease), task, pytest.fail), task.outcome.tables[0]
    protease.set("animation", 0)
    for row, name in enumerate(names):
        links.choose_rows(table, [row])
        middle = np.mean(protease.get_extent(name), axis=0)
        assert protease.get_view()[12:15] == pytest.approx(middle, abs=0.01)
    links.choose_rows(table, [2])
    assert protease.count_atoms("peel_sele") == len(table.atoms[2])
    lining = protease.get_coords("peel_sele").mean(axis=0)
    assert protease.get_view()[12:15] == pytest.approx(lining, abs=0.01)


def test_bonds_are_pymols_own_distances(protease):
    count = protease.count_atoms("all")
    found = protease.peel_interface("polymer and chain A", "polymer and chain B", show="bonds")
    name = "protease_interface.hydrogen_bonds"
    assert protease.get_type(name) == "object:measurement"
    (entry,) = filter(None, protease.get_session(name, partial=1)["names"])
    ends = np.reshape(entry[5][2][0][1], (-1, 2, 3))
    lengths = np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1)
    assert np.sort(lengths) == pytest.approx(np.sort(found.hydrogen_bonds.distance), abs=1e-4)
    assert protease.count_atoms("all") == count


def test_crystal_contacts_are_those_of_the_file_and_the_neighbour_is_shown(protease):
    def contacts(outcome):
        return [(each.a, each.b, each.operator) for each in outcome.result]

    protease.remove("not polymer")
    count = protease.count_atoms("all")
    options = {"crystal": True, "sc": "off", "show": "bonds"}
    from_file = COMMANDS["interface"](molpeel.read(PROTEASE, ligands=False), **options)
    assert contacts(shown(protease, "interface", **options).outcome) == contacts(from_file)
    assert any("neighbour" in name for name in protease.get_names())
    assert protease.count_atoms("all") == count

    protease.translate([5, 0, 0], object="protease")
    with pytest.raises(CmdException, match="moved out of its crystal"):
        protease.peel_interface("protease", crystal=1)


def test_each_state_has_its_own_box(peptide):
    peptide.create("peptide", "peptide", 1, 2)
    for state, edge in ((1, 30), (2, 32)):
        peptide.set_symmetry("peptide", edge, edge, edge, 90, 90, 90, "P 21 21 21", state=state)
    readings = host_of(peptide).read("peptide", {"state": 0, "water": False})
    assert [each.atoms.box[0, 0] for each in readings] == [30, 32]
    assert readings[0].atoms.space_group == ""


def test_a_quiet_command_prints_the_summarys_warnings(protease, capfd):
    protease.peel_area("name CA")
    assert "Warning: there are only Cα" in capfd.readouterr().out


@pytest.mark.parametrize(
    "name",
    ["icodes-dropped", "segments-one-letter", "water-solv", "water-tp3", "virtual-sites"],
)
def test_awkward_files_give_the_shells_numbers(cmd, name):
    if not (path := SHARED / "awkward-files" / f"{name}.pdb").exists():
        pytest.skip("../shared is absent")
    cmd.delete("all")
    cmd.load(str(path))
    ours, theirs = cmd.peel_area("not elem H"), molpeel.surface(molpeel.read(path))
    assert ours.sas_area == pytest.approx(theirs.sas_area, rel=1e-5)
    assert len(set(ours.atoms.chain)) == len(set(theirs.atoms.chain))
    assert len(ours.atoms.residue_labels) == len(theirs.atoms.residue_labels)


def test_from_the_panel_two_partners_stand_side_by_side(protease):
    units = ["polymer and chain A", "polymer and chain B"]
    task = shown(protease, "interface", units=units, sc="off", density=1)
    host_of(protease).view(task)
    first, second = (protease.get_coords(unit).mean(axis=0) for unit in units)
    seen = host_of(protease).camera() @ (second - first)
    assert abs(seen[0]) > 0.98 * np.linalg.norm(seen)


def test_a_state_that_its_box_splits_is_made_whole(peptide, capfd):
    area = peptide.peel_area().sas_area
    xyz = peptide.get_coords()
    peptide.create("peptide", "peptide", 1, 2)
    peptide.load_coords((xyz - xyz.mean(axis=0)) % 40, "peptide", state=2)
    peptide.set_symmetry("peptide", 40, 40, 40, 90, 90, 90, "P 1", state=0)
    assert [each.sas_area for each in peptide.peel_area(state=0)] == pytest.approx([area] * 2, 1e-5)
    assert peptide.peel_area(state=2, quiet=0).sas_area == pytest.approx(area, 1e-5)
    assert "made whole" in capfd.readouterr().out


@pytest.mark.parametrize("chain", ["chain", "''"])
def test_a_box_that_cuts_chains_is_not_taken_for_breaks_in_them(protease, chain):
    protease.alter("all", f"chain = {chain}")
    whole = protease.peel_area("polymer").atoms
    xyz = protease.get_coords()
    protease.load_coords((xyz - xyz.mean(axis=0)) % 90, "protease")
    protease.set_symmetry("protease", 90, 90, 90, 90, 90, 90, "P 1")
    wrapped = protease.peel_area("polymer").atoms
    assert wrapped.chain.tolist() == whole.chain.tolist()
    assert tuple(note for note in wrapped.notes if "periodic box" not in note) == whole.notes


def test_the_states_of_one_result_share_the_scale_of_its_bar(protease):
    protease.create("protease", "protease", 1, 2)
    protease.load_coords(protease.get_coords(state=1) * 0.9, "protease", state=2)
    task = shown(protease, "surface", state=0, colour="depth")
    first, second = (frame.outcome.colour_bar.values for frame in task.frames)
    assert first == second
    assert not task.warnings
    (warning,) = shown(protease, "cavities", state=0, colour="depth", probe=1.0).warnings
    assert "its own scale" in warning


@pytest.mark.parametrize("shift", [-20, 20])
def test_states_share_the_colours_of_its_bar_though_one_has_values_of_both_signs(protease, shift):
    protease.remove("not organic")
    xyz = protease.get_coords() - protease.get_coords().mean(axis=0)
    protease.create("protease", "protease", 1, 2)
    for state, x in enumerate((max(shift, 0), max(-shift, 0)), 1):
        protease.load_coords(xyz + np.array([x, 0, 0]), "protease", state=state)
    grid = Grid(np.indices((2, 2, 2))[0] * 100.0 - 50, np.full(3, -50.0), 100 * np.eye(3))
    task = shown(protease, "surface", state=0, grid=grid)
    first, second = (frame.outcome.colour_bar for frame in task.frames)
    assert first.values == second.values
    assert np.array_equal(first.colours, second.colours)


def test_each_result_from_the_panel_clears_its_way(protease):
    def enabled_after(command, **given):
        host_of(protease).view(shown(protease, command, **given))
        names = protease.get_names("objects", enabled_only=1)
        return {name.removeprefix("protease_") for name in names if "." not in name} - {"protease"}

    protease.remove("not resi 1-30")
    protease.show("surface")
    assert enabled_after("cavities", probe=0.8) == {"cavities"}
    assert protease.get_setting_float("transparency", "protease") > 0
    assert enabled_after("surface") == {"cavities", "surface"}
    assert not protease.count_atoms("rep surface")
    assert enabled_after("pockets") == {"pockets", "surface"}
    assert protease.get_setting_float("cgo_transparency", "protease_surface") > 0
    assert enabled_after("patches", density=2) == {"patches"}
    assert enabled_after("area") == {"patches"}
    assert enabled_after("interface") == {"interface"}
    assert enabled_after("patches", density=2) == {"patches"}


def test_a_disc_stands_clear_of_the_partner_and_compares_sites_in_pymols_words(protease, capsys):
    protease.remove("not resi 1-30")
    protease.hide()
    protease.show("lines")
    for chain, other in ("AB", "BA"):
        protease.peel_map(f"chain {chain}", partner=f"chain {other}", name="site")
        assert protease.get_extent("site.disc")[0][0] > protease.get_extent("protease")[1][0]
    protease.select("there", "chain B and resi 8")
    protease.peel_map(
        "chain A", centre="resi 8", compare="chain B", compare_centre="there", quiet=0
    )
    assert re.search("Correlation .* as a like site.*ARG8", capsys.readouterr().out)


def test_patches_and_an_even_mesh_are_drawn_and_updated(protease):
    protease.remove("not resi 1-30")
    protease.peel_patches("protease", name="patchy", density=2)
    protease.peel_surface("protease", name="even", method="even", color="shape-index")
    drawn = ["patchy.hydrophobic_1", "patchy.outlines", "even.surface"]
    before = np.array([protease.get_extent(name) for name in drawn])
    protease.translate([9, 0, 0], "protease", camera=0)
    protease.peel_update()
    after = np.array([protease.get_extent(name) for name in drawn])
    assert np.abs(after - before - [9, 0, 0]).max() < 1.5


def test_a_state_with_no_tunnel_leaves_the_series_whole(protease, capsys):
    protease.remove("not polymer")
    protease.create("protease", "protease", 1, 2)
    start = " ".join(map(str, protease.get_coords("resi 25 and name OD1", 1).mean(axis=0)))
    protease.translate([0, 0, 90], "protease", state=2, camera=0)
    first, second = protease.peel_tunnels("protease", start=start, state=0, quiet=0)
    printed = capsys.readouterr().out
    assert len(first)
    assert second is None
    assert "2 frames" in printed
    assert "Warning: nothing is drawn in state 2" in printed
