"""A command over frames gives what it gives for each frame alone."""

import numpy as np
import pytest

import molpeel
from molpeel.commands import COMMANDS
from molpeel.commands.common.saving import save
from molpeel.commands.series import over_frames
from molpeel.commands.series.statistics import Spans
from support import pymol_file


@pytest.fixture(scope="module")
def frames():
    atoms = molpeel.read(pymol_file("data/demo/il2.pdb"))
    random = np.random.default_rng(1)
    return [
        atoms.replace(xyz=atoms.xyz + random.normal(0, 0.15, atoms.xyz.shape), time=2.0 * k)
        for k in range(4)
    ]


def two_balls(distance, time=None):
    places = [[0, 0, 0], [distance, 0, 0]]
    return molpeel.Atoms(places, 1.6, chain=["A", "B"], residue_name="X", time=time)


@pytest.mark.parametrize("name", ["area", "cavities"])
def test_rows_are_those_of_single_frames(frames, name):
    rows = over_frames(COMMANDS[name], iter(frames), {}).rows("frames")
    assert [(row["frame"], row["time"]) for row in rows] == [(1, 0), (2, 2), (3, 4), (4, 6)]
    for row, atoms in zip(rows, frames, strict=True):
        alone = COMMANDS[name](atoms).totals
        assert {key: row[key] for key in alone} == alone
        assert row["volume"] > 0


def test_each_residue_has_its_mean_and_spread(frames):
    columns = over_frames(COMMANDS["area"], frames, {"probe": 2}).table("residues").columns
    areas = np.array([atoms.sum_by_residue(molpeel.sasa(atoms, 2)) for atoms in frames])
    assert columns["sas_area_mean"] == pytest.approx(areas.mean(axis=0), abs=1e-9)
    assert columns["sas_area_sd"] == pytest.approx(areas.std(axis=0), abs=1e-9)


def test_a_contact_has_its_share_of_frames():
    distances = np.array([4.0, 5.0, 7.0, 9.0, 3.0])
    outcome = over_frames(COMMANDS["interface"], map(two_balls, distances), {})
    caps = 2 * 2 * np.pi * 3.0 * np.maximum(3.0 - distances / 2, 0)
    assert outcome.table("frames").columns["buried_area"] == pytest.approx(caps)
    discs = np.pi * (9 - (distances[distances < 6] / 2) ** 2)
    (contact,) = outcome.rows("contacts")
    assert contact == {
        "residue_a": "A:X0",
        "residue_b": "B:X0",
        "share": 0.6,
        "area": pytest.approx(discs.mean()),
    }


def test_a_click_on_a_plot_finds_the_nearest_frame():
    timed = [two_balls(4, time) for time in (1000, 2000, 4000)]
    for figure in over_frames(COMMANDS["area"], timed, {}).figures:
        found = [figure.frame_at(x, 0) for x in (0.4, 0.9, 1.6, 2.9, 3.1, 5.1)]  # ns
        assert found == [None, 0, 1, 1, 2, None]


@pytest.mark.parametrize("name, distance", [("interface", 4), ("interface", 9), ("cavities", 4)])
def test_each_table_has_its_figure_even_when_empty(tmp_path, name, distance):
    outcome = over_frames(COMMANDS[name], [two_balls(distance)], {})
    words = {"frames": "Frame", "residues": "Frame", "contacts": "contact"}
    for table in outcome.tables:
        save(outcome, tmp_path / "plot.svg", table.name)
        assert words[table.name] in (tmp_path / "plot.svg").read_text(encoding="utf-8")


def test_spans_stay_few_and_keep_the_means():
    spans, values = Spans(), np.random.default_rng(0).random((2501, 2))
    for row in values:
        spans.add(row)
    assert spans.length == 8
    expected = [values[start : start + 8].mean(axis=0) for start in range(0, 2501, 8)]
    assert spans.means == pytest.approx(np.array(expected))


def test_what_is_no_series_is_refused():
    with pytest.raises(molpeel.InputError, match="frame 2 has 1 atoms and the first has 2"):
        over_frames(COMMANDS["area"], [two_balls(4), two_balls(4)[:1]], {})
    with pytest.raises(molpeel.InputError, match="map does not run over frames"):
        over_frames(COMMANDS["map"], [two_balls(4)], {})
