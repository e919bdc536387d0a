"""The shell over a trajectory."""

import csv
import io
import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import molpeel
from molpeel.cli import frame_ranges
from simulations import write_protease

FILES = ("protease.pdb", "run.xtc")


@pytest.fixture
def whole(tmp_path, monkeypatch):
    monkeypatch.setattr("molpeel.cli.series._MOST_FRAMES_IN_A_RANGE", 2)
    return write_protease(tmp_path, 7)


def rows_in(text):
    return list(csv.DictReader(io.StringIO(text)))


def text_of(name):
    return Path(name).read_text(encoding="utf-8")


def column(text, name):
    return [float(row[name]) for row in rows_in(text)]


def areas(frames):
    return pytest.approx([molpeel.sasa(atoms).sum() for atoms in frames], abs=0.05)


def test_a_row_for_each_frame_whatever_the_cores(shell, whole):
    ran = shell("area", *FILES, "--threads", 2)
    assert column(ran.out, "frame") == [1, 2, 3, 4, 5, 6, 7]
    assert column(ran.out, "time") == [0, 2.5, 5, 7.5, 10, 12.5, 15]
    assert column(ran.out, "sas_area") == areas(whole)
    assert "7 frames, from 0 to 15 ps" in ran.err and "made whole" in ran.err
    assert shell("area", *reversed(FILES), "--threads", 1) == ran


@pytest.mark.parametrize(
    "words, frames",
    [("--frames 2:6 --step 2", [2, 4, 6]), ("--frames 6:", [6, 7]), ("--frames 3", [3])],
)
def test_frames_are_counted_from_one(shell, whole, words, frames):
    ran = shell("area", *FILES, "--select", "B", "--threads", 1, *words.split())
    assert column(ran.out, "frame") == frames
    chosen = [whole[frame - 1] for frame in frames]
    assert column(ran.out, "sas_area") == areas(atoms[atoms.chain == "B"] for atoms in chosen)


def test_one_run_writes_every_table_and_a_plot(shell, whole):
    names = ["run.csv", "run_residues.csv", "contacts.tsv", "all.json", "residues.svg"]
    ran = shell("interface", *FILES, "--units", "A", "B", *(f"-o{name}" for name in names))
    assert ran.status == 0 and "Wrote run_residues.csv: residues" in ran.out
    found = [molpeel.interface([a[a.chain == "A"], a[a.chain == "B"]]) for a in whole]
    buried = [each.buried_area for each in found]
    assert column(text_of("run.csv"), "buried_area") == pytest.approx(buried, abs=0.05)
    means = column(text_of("run_residues.csv"), "buried_area_mean")
    assert sum(means) == pytest.approx(np.mean(buried), abs=0.05)
    shares = [row["share"] for row in json.loads(text_of("all.json"))["tables"]["contacts"]]
    assert sum(shares) == pytest.approx(np.mean([len(each.residue_contacts) for each in found]))
    assert max(shares) == 1 > min(shares)
    assert text_of("contacts.tsv").startswith("residue_a\tresidue_b\tshare\tarea\n")
    assert "A:PRO1" in text_of("residues.svg")
    assert not list(Path().glob("*.partial"))


def test_resuming_does_only_the_missing_frames(shell, whole, monkeypatch):
    done, measured = [], frame_ranges.measured

    def interrupted_once(tracker, frame, atoms):
        done.append(frame)
        if done == [1, 2, 3, 4, 5, 6]:
            raise KeyboardInterrupt
        return measured(tracker, frame, atoms)

    monkeypatch.setattr(frame_ranges, "measured", interrupted_once)
    words = ("cavities", *FILES, "--threads", 1, "-o")
    ran = shell(*words, "a.json")
    assert ran.status == 130 and "--resume" in ran.err and not Path("a.json").exists()
    assert "other options" in shell(*words, "a.json", "--resume", "--probe", 1).err
    assert shell(*words, "a.json", "--resume").status == 0
    assert done[6:] == [5, 6, 7]
    shell(*words, "b.json")
    assert text_of("a.json") == text_of("b.json")


def test_a_dask_cluster_takes_ranges_of_frames(shell, whole):
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    settings |= {"n_workers": 1, "threads_per_worker": 2, "silence_logs": 60}
    with distributed.LocalCluster(**settings) as cluster:
        ran = shell("area", *FILES, "--json", "--scheduler", cluster.scheduler_address)
    assert ran.out == shell("area", *FILES, "--json", "--threads", 1).out
    assert [row["sas_area"] for row in json.loads(ran.out)["tables"]["frames"]] == areas(whole)


def test_a_truncated_file_is_told_even_when_quiet(shell, whole):
    Path("run.xtc").write_bytes(Path("run.xtc").read_bytes()[:-100])
    ran = shell("area", *FILES, "-q", "-o", "a.csv", "--threads", 1)
    assert "run.xtc is truncated after 6 whole frames" in ran.err
    assert column(text_of("a.csv"), "sas_area") == areas(whole[:6])


def test_frames_that_are_measured_in_pieces_are_told(shell, whole):
    ran = shell("area", *FILES, "--no-whole", "--frames", "1:2", "--threads", 1)
    assert "measured in pieces" in ran.err


def test_periodic_frames_are_the_middle_copy_of_27(shell):
    random, box = np.random.default_rng(0), np.array([[9.0, 0, 0], [2, 8, 0], [-3, 1, 10]])
    frames = [(random.random((14, 3)) @ box).round(2) for _ in range(2)]
    ending = " ".join(map(str, box.flat[[0, 4, 8, 1, 2, 3, 5, 6, 7]] / 10))
    lines = []
    for xyz in frames:
        lines += ["argon", "14"]
        for k, (x, y, z) in enumerate(xyz / 10, 1):
            lines.append(f"{k:5}AR      AR{k:5}{x:8.3f}{y:8.3f}{z:8.3f}")
        lines.append(ending)
    Path("argon.gro").write_text("\n".join([*lines, ""]), "ascii")
    ran = shell("area", "argon.gro", "--frames", "all", "--periodic", "--json", "--threads", 1)
    rows = json.loads(ran.out)["tables"]["frames"]
    shifts = np.array(list(product((0, -1, 1), repeat=3))) @ box
    for row, xyz in zip(rows, frames, strict=True):
        copies = molpeel.surface(molpeel.Atoms((shifts[:, None] + xyz).reshape(-1, 3), 1.88))
        assert row["area"] == pytest.approx(copies.atom_area[:14].sum(), abs=1e-6)
        assert row["sas_area"] == pytest.approx(copies.atom_sas_area[:14].sum(), abs=1e-6)
        assert row["volume"] is None
    single = json.loads(shell("area", "argon.gro", "--periodic", "--json").out)
    assert single["totals"]["area"] == pytest.approx(rows[0]["area"])


def test_models_are_frames_when_asked(shell):
    Path("two.xyz").write_text("".join(f"2\n\nC 0 0 0\nC {x} 0 0\n" for x in (3.1, 9)), "ascii")
    ran = shell("area", "two.xyz", "--frames", "all", "-o", "a.png", "-o", "a.csv")
    sphere = 4 * np.pi * 3.1**2
    assert column(text_of("a.csv"), "sas_area") == pytest.approx([1.5 * sphere, 2 * sphere])
    assert ran.status == 0 and Path("a.png").read_bytes().startswith(b"\x89PNG")


def test_mistakes_are_refused_before_the_work(shell, whole):
    mistakes = {
        "area run.xtc": "does not name its atoms",
        "map protease.pdb run.xtc": "map does not run over frames",
        "area protease.pdb protease.pdb run.xtc": "both topologies",
        "area protease.pdb run.xtc --frames 0:3": "from 1 to 7",
        "area protease.pdb run.xtc --frames 8:": "from 1 to 7",
        "area protease.pdb run.xtc --step 0": "step is 0",
        "area protease.pdb run.xtc --table contacts": "choose one of frames, residues",
        "area protease.pdb run.xtc -o a.ply": "tables and plots",
        "area protease.pdb run.xtc --assembly": "no assembly",
        "area protease.pdb run.xtc --resume": "give it with -o",
        "area protease.pdb run.xtc --probe -1": "probe is -1",
    }
    for words, cause in mistakes.items():
        ran = shell(*words.split(), "--threads", 1)
        assert (ran.status, ran.out) == (2, "") and cause in ran.err, words


@pytest.mark.parametrize("files", [FILES, FILES[:1]])
def test_a_slip_in_a_selection_is_noted(shell, whole, files):
    ran = shell("interface", *files, "--select", "not resn PRP", "--units", "A:1-99+500", "B")
    assert ran.status == 0
    for absent in ("resn PRP", "resi 500"):
        assert (ran.out + ran.err).count(f"no atom has {absent}") == 1
