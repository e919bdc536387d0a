import csv
import json
import math
import os
import signal
import time
from pathlib import Path

import pytest

from molpeel.cli import tasks
from samples import PDB

pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")


def balls(count):
    """Files of one sphere each, and the areas that they must give."""
    Path("in/deeper").mkdir(parents=True)
    Path("in/notes.txt").write_text("not a structure")
    for k in range(count):
        Path(f"in/deeper/{k:02}.xyzr").write_text(f"0 0 0 {1 + k / 10}")
    return pytest.approx([4 * math.pi * (1 + k / 10) ** 2 for k in range(count)])


def rows_of(text):
    return list(csv.DictReader(text.splitlines()))


def areas_in(path):
    return [
        float(row["area"]) for row in rows_of(Path(path).read_text("utf-8")) if not row["error"]
    ]


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("it never happened")


def stalled_process():
    wait_for(lambda: Path("stalled").exists() and Path("stalled").read_text().endswith("\n"))
    return int(Path("stalled").read_text())


@pytest.mark.parametrize("threads", [1, 2])
def test_a_bad_file_gets_a_row_and_the_run_goes_on(shell, threads):
    areas = balls(5)
    Path("=bad.pdb").write_text("ATOM 1")
    ran = shell("area", "=bad.pdb", "in", "absent.cif", "--threads", threads)
    bad, *good, absent = rows_of(ran.out)
    assert [float(row["area"]) for row in good] == areas
    assert good[0]["conditions"].endswith("probe 1.4 Å; left out: nothing")
    assert (bad["file"], bad["area"]) == ("'=bad.pdb", "") and "line 1" in bad["error"]
    assert "no such file" in absent["error"]
    assert ran.status == 1 and "2 of 7 structures failed" in ran.err


def test_every_table_format_and_a_pattern(shell):
    areas = balls(3)
    assert shell("area", "in/*/*.xyzr", "-o", "a.csv", "-o", "a.json", "-o", "a.tsv").status == 0
    assert areas_in("a.csv") == areas
    assert [row["area"] for row in json.loads(Path("a.json").read_text())] == areas
    assert Path("a.tsv").read_text().startswith("file\t")
    assert [row["area"] for row in json.loads(shell("area", "in", "--json").out)] == areas
    assert not Path("a.csv.partial").exists()


@pytest.mark.parametrize("command", ["area", "cavities", "interface"])
def test_all_models(shell, command):
    two_chains = PDB.replace("MSE A", "MSE B")
    moved = two_chains.replace("   4.125", "  44.125").replace("   2.380", "  42.380")
    Path("a.pdb").write_text(f"MODEL 1\n{two_chains}ENDMDL\nMODEL 2\n{moved}ENDMDL\n")
    rows = json.loads(shell(command, "a.pdb", "--model", "all", "--json").out)
    assert rows[0].keys() == rows[1].keys()
    for model, row in enumerate(rows, 1):
        totals = json.loads(shell(command, "a.pdb", "--model", model, "--json").out)["totals"]
        assert row.items() >= (totals | {"model": model, "error": ""}).items()


def test_a_named_table_gives_many_rows_a_file(shell):
    for name in ("a.pdb", "b.pdb"):
        Path(name).write_text(PDB)
    rows = rows_of(shell("area", "a.pdb", "b.pdb", "--table", "residues").out)
    assert [row["file"] for row in rows] == ["a.pdb", "a.pdb", "b.pdb", "b.pdb"]


def test_resuming_does_only_what_is_left(shell, monkeypatch):
    areas, done, work = balls(6), [], tasks.work

    def interrupted_once(request, task, threads):
        done.append(Path(task.name).stem)
        if len(done) == 4:
            raise KeyboardInterrupt
        return work(request, task, threads)

    monkeypatch.setattr("molpeel.cli.workers.work", interrupted_once)
    words = ("area", "in", "-o", "a.csv", "--threads", 1)
    Path("a.csv").write_text("old")
    ran = shell(*words)
    assert (ran.status, Path("a.csv").read_text()) == (130, "old") and "--resume" in ran.err
    with Path("a.csv.partial").open("a") as journal:
        journal.write('{"key": "cut short')
    assert "from other options" in shell(*words, "--resume", "--probe", 2).err
    Path("in/deeper/01.xyzr").write_text("5 5 5 1.10")
    assert shell(*words, "--resume").status == 0
    assert done[4:] == ["01", "03", "04", "05"]
    assert areas_in("a.csv") == areas


@pytest.mark.parametrize("ending", ["press_ctrl_c", "kill"])
def test_a_real_run_is_stopped_and_resumed(shell, started, faults, ending):
    areas = balls(4)
    Path("also-slow.xyzr").write_text("0 0 0 3")
    words = ("area", "in", "slow.xyzr", "also-slow.xyzr", "-o", "a.csv", "--threads", 2)
    process = started("molpeel", *words)
    wait_for(lambda: len(list(Path().glob("stalled-*"))) == 2)  # Both workers are under way.
    wait_for(lambda: Path("a.csv.partial").read_bytes().count(b"\n") == 5)
    getattr(process, ending)()
    complaint = process.communicate(timeout=60)[1]  # No worker holds the pipe.
    assert "Traceback" not in complaint
    if ending == "press_ctrl_c":
        assert process.returncode == 130 and "--resume" in complaint
    Path("slow.xyzr").unlink()
    Path("also-slow.xyzr").unlink()
    assert shell(*words, "--resume").status == 1
    assert areas_in("a.csv") == areas


def test_a_file_that_kills_its_worker_costs_only_its_own_row(started, faults):
    balls(6)
    Path("fatal.xyzr").write_text("0 0 0 1")
    process = started("molpeel", "area", "in/deeper/00.xyzr", "fatal.xyzr", "in", "--threads", 2)
    errors = {row["file"]: row["error"] for row in rows_of(process.communicate(timeout=120)[0])}
    assert errors.pop("fatal.xyzr").startswith("its worker died")
    assert len(errors) >= 6 and not any(errors.values())


def test_a_dask_cluster_that_loses_a_worker(started, faults):
    from distributed import LocalCluster

    areas = balls(8)
    settings = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=60, **settings) as cluster:
        address = cluster.scheduler_address
        process = started(
            "molpeel", "area", "slow.xyzr", "in", "-o", "a.csv", "--scheduler", address
        )
        os.kill(stalled_process(), getattr(signal, "SIGKILL", signal.SIGTERM))
        Path("stall").unlink()
        assert process.wait(timeout=120) == 0
    first, *rest = areas_in("a.csv")
    assert (first, rest) == (pytest.approx(36 * math.pi), areas)


def test_a_scheduler_that_is_not_there(shell, monkeypatch):
    import socket

    monkeypatch.setattr("molpeel.cli.workers._CONNECT_SECONDS", 0.2)
    balls(1)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        ran = shell("area", "in", "--scheduler", f"127.0.0.1:{unanswered.getsockname()[1]}")
    assert ran.status == 2 and "no Dask scheduler answers" in ran.err


def test_a_run_in_which_all_fail_keeps_earlier_results(shell):
    areas = balls(2)
    shell("area", "in", "-o", "a.csv")
    ran = shell("area", "in", "--table", "residue", "-o", "a.csv")
    assert (ran.status, "no table 'residue'" in ran.err) == (2, True)
    assert areas_in("a.csv") == areas
    assert not Path("a.csv.partial").exists()
