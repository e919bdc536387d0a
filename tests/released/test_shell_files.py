"""Journals that release 2c141dc left resume, and its tables and JSON keep their layout."""

import csv
import json
import lzma
from pathlib import Path

import numpy as np
import pytest

import molpeel
from molpeel.cli import main, tasks
from molpeel.files.tables.values import read_column
from released.shell_runs import BATCHES, INPUTS, REPORTS, restore, words_for

STORED = json.loads(lzma.decompress(Path(__file__).with_name("shell.json.xz").read_bytes()))


@pytest.fixture(autouse=True)
def _inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    restore({name: STORED[name] for name in (*INPUTS, "radii.txt")})


def parsed(name, text):
    if name.endswith(".json"):
        return json.loads(text)
    delimiter = "\t" if name.endswith(".tsv") else ","
    return list(csv.DictReader(text.splitlines(), delimiter=delimiter))


def assert_kept(new, old):
    """Later columns may follow the old ones. Only the words of a summary may change."""
    if isinstance(old, dict):
        assert [name for name in new if name in old] == list(old)
        for name in old.keys() - {"summary", "conditions"}:
            assert_kept(new[name], old[name])
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_kept(*pair)
    elif new != old:
        assert float(new) == pytest.approx(float(old), rel=1e-9, abs=1e-9)


def assert_is_as_released(output):
    new, old = parsed(output, Path(output).read_text("utf-8")), parsed(output, STORED[output])
    assert_kept(new, old)
    if isinstance(old, list):
        assert list(new[0])[: len(old[0])] == list(old[0])


def interrupted(output):
    """The release's journal, cut inside the line of the last file."""
    restore({f"{output}.partial": STORED[f"{output}.partial"][:-20]})
    return [*words_for(output), "--resume"]


@pytest.mark.parametrize("output", BATCHES)
def test_a_journal_resumes_with_only_the_missing_file(output, monkeypatch):
    done = []

    def work(request, task, threads):
        done.append(task.name)
        return tasks.work(request, task, threads)

    monkeypatch.setattr("molpeel.cli.workers.work", work)
    assert main(interrupted(output)) == 0
    assert done == ["c.pdb"]
    assert_is_as_released(output)


def test_once_resumed_a_journal_is_checked_like_a_new_one(monkeypatch, capsys):
    def interrupt(*_):
        raise KeyboardInterrupt

    words = interrupted("area.csv")
    monkeypatch.setattr("molpeel.cli.workers.work", interrupt)
    assert main(words) == 130
    Path("radii.txt").write_text("* 1.7")
    assert main(words) == 2
    assert "--radii changed" in capsys.readouterr().err


@pytest.mark.parametrize("output", BATCHES | REPORTS)
def test_an_output_keeps_its_layout_and_its_numbers(output):
    assert main(words_for(output)) == 0
    assert_is_as_released(output)


@pytest.mark.parametrize("name", ["one-residues.csv", "one-area.json", "one-atoms.tsv"])
def test_a_table_reads_back_as_values(name):
    restore({name: STORED[name]})
    atoms = molpeel.read("a.pdb")
    areas = molpeel.sasa(atoms)
    expected = areas if "atoms" in name else atoms.sum_by_residue(areas)
    np.testing.assert_allclose(list(read_column(name, "sas_area")[1].values()), expected)
