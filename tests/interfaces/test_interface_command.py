"""The interface command: its report, its views, and the work that it saves."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import molpeel
from molpeel import Atoms, InputError
from molpeel.commands import COMMANDS
from molpeel.commands.common.outcome import Solid
from molpeel.commands.interface.painting import COLOURS
from support import pymol_file

run = COMMANDS["interface"]


@pytest.fixture(scope="module")
def il2():
    return molpeel.read(pymol_file("data/demo/il2.pdb"))


@pytest.fixture(scope="module")
def cache():
    return {}


def helices(atoms, count=2):
    spans = {"A": (7, 28), "D": (114, 130), "C": (83, 97), "B": (53, 73)}
    number = atoms.residue_number
    return {name: (number >= a) & (number <= b) for name, (a, b) in list(spans.items())[:count]}


def test_the_report_is_the_librarys(il2):
    units = helices(il2)
    outcome = run(il2, units=units)
    wanted = molpeel.interface([il2[mask] for mask in units.values()])
    assert outcome.totals["buried_area"] == pytest.approx(wanted.buried_area)
    assert outcome.totals["sc"] == pytest.approx(wanted.complementarity)
    assert outcome.totals["cavities"] == len(wanted.cavities)
    assert "not halved" in outcome.summary
    contacts, pairs, sides, residues, *_ = outcome.tables
    assert sum(contacts.columns["area"]) == pytest.approx(wanted.sheet_area)
    assert pairs.columns["contact_surface_b"] == pytest.approx([wanted.contact_surface[1]])
    assert sides.columns["buried_area"] == pytest.approx(wanted.unit_buried_area)
    assert sum(residues.columns["polar_area"]) == pytest.approx(wanted.polar_area)
    for row, atoms in enumerate(contacts.atoms):
        named = {contacts.columns["residue_a"][row], contacts.columns["residue_b"][row]}
        assert set(il2.residue_labels[il2.residue_index[atoms]]) == named
    selected = outcome.selections["residues"]
    assert np.flatnonzero(selected).tolist() == sorted(np.concatenate(residues.atoms))
    assert not outcome.atom_values["buried_area"][~selected].any()


def test_a_report_of_many_pairs_builds_no_mesh_and_no_sc(monkeypatch):
    monkeypatch.delattr("molpeel.interfaces.units.surface")
    chain = Atoms(np.arange(13)[:, None] * [4.0, 0, 0], 1.7, chain=list("ABCDEFGHIJKLM"))
    outcome = run(chain)
    assert outcome.totals["pairs"] == 12
    assert outcome.tables[1].columns["sc"] == [None] * 12
    assert "set sc to on" in outcome.summary


def test_a_slider_reuses_the_surfaces_but_moved_atoms_do_not(il2, monkeypatch):
    cache = {}
    near = run(il2, cache, units=helices(il2), reach=1).shapes[0].mesh
    with monkeypatch.context() as patch:
        patch.delattr("molpeel.interfaces.units.surface")
        assert run(il2[:], cache, units=helices(il2), reach=2).shapes[0].mesh.area > near.area
        with pytest.raises(NameError):  # Nothing is kept for a caller without a cache.
            run(il2, units=helices(il2), reach=2)
    moved = run(il2.replace(xyz=il2.xyz + 5), cache, units=helices(il2), reach=1).shapes[0].mesh
    assert moved.vertices.mean(axis=0) == pytest.approx(near.vertices.mean(axis=0) + 5, abs=0.1)


@pytest.mark.parametrize("colour", [*COLOURS, "lipophilicity", "residue"])
@pytest.mark.parametrize(
    ("show", "names"),
    [
        ("both", ["side_A", "side_D", "sheet", "whole_A", "whole_D"]),
        ("sheet", ["sheet"]),
        ("book", ["page_A_D", "page_D_A", "whole_A_D", "whole_D_A"]),
        ("none", []),
    ],
)
def test_views_and_colours(il2, cache, show, names, colour):
    outcome = run(il2, cache, units=helices(il2), show=show, colour=colour, density=3)
    solids = [shape for shape in outcome.shapes if isinstance(shape, Solid)]
    assert [solid.name for solid in solids] == names
    has_scale = colour not in ("unit", "region", "residue")
    assert (outcome.colour_bar is not None) == (has_scale and show != "none")
    for solid in solids:
        assert solid.colours.shape == solid.mesh.vertices.shape
        assert ((solid.colours >= 0) & (solid.colours <= 1)).all()
        is_plain = colour == "unit" or solid.name.startswith("whole")
        assert (np.ptp(solid.colours, axis=0).max() < 0.1) == is_plain


def test_labels_name_the_residues_under_them(il2):
    left, right, *_, labels = run(il2, units=helices(il2), show="book", reach=2.5).shapes
    vertices = np.concatenate([left.mesh.vertices, right.mesh.vertices])
    numbers = il2.residue_number[np.concatenate([left.mesh.atom, right.mesh.atom])]
    assert set(labels.texts) >= {"A", "D", "L21"}
    for point, text in zip(labels.points, labels.texts, strict=True):
        if text[1:]:
            under = np.linalg.norm(vertices[:, :2] - point[:2], axis=1) < 1.0
            assert int(text[1:]) in numbers[under]


def test_books_of_several_pairs_lie_apart(il2):
    shapes = run(il2, units=helices(il2, 3), show="book").shapes
    pages = [shape for shape in shapes if shape.name.startswith("whole")]
    assert len(pages) == 4
    heights = [
        np.r_[a.mesh.vertices[:, 1], b.mesh.vertices[:, 1]]
        for a, b in zip(pages[::2], pages[1::2], strict=True)
    ]
    assert heights[0].max() < heights[1].min()


def test_trapped_cavities_are_drawn_as_the_table_lists_them(il2):
    outcome = run(il2, units=helices(il2, 4), show="cavities")
    volumes = outcome.table("cavities").columns["volume"]
    assert volumes
    assert [shape.mesh.volume for shape in outcome.shapes] == pytest.approx(volumes, rel=0.1)


def test_the_contact_map_finds_its_contacts(il2, tmp_path):
    units = dict(zip(("$\\bad{$", "b"), helices(il2).values(), strict=True))
    outcome = run(il2, units=units)
    (chart,) = outcome.figures
    figure = Figure(chart.size)
    chart.draw(figure)
    figure.savefig(tmp_path / "map.png")
    atom = outcome.result.residue_contacts.atoms[0, 0]
    x, y = chart.places_of(np.array([atom]))[0]
    assert chart.atom_at(x, y) == atom
    assert chart.atom_at(-3, -3) is None
    label = figure.axes[0].get_xticklabels()[int(x)].get_text()
    assert label == outcome.tables[0].columns["residue_a"][0]


@pytest.mark.parametrize("show", ["both", "book", "cavities"])
def test_units_that_do_not_touch_say_so(show):
    outcome = run(Atoms([[0, 0, 0], [30, 0, 0]], 1.7, chain=["A", "B"]), show=show, colour="gap")
    assert "do not touch" in outcome.summary
    assert outcome.totals["buried_area"] == 0
    assert not outcome.shapes
    assert not any(outcome.tables[0].columns.values())
    outcome.figures[0].draw(Figure())


def test_shared_atoms_and_single_units_are_refused(il2):
    with pytest.raises(InputError, match="share atoms"):
        run(il2, units={"all": np.ones(len(il2), bool), **helices(il2, 1)})
    with pytest.raises(InputError, match="two units"):
        run(il2, units=helices(il2, 1))
    with pytest.raises(InputError, match="one chain"):
        run(il2)
