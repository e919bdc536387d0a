import os
import subprocess
import sys
from pathlib import Path

import pytest

import molpeel
from molpeel.cli import tasks
from samples import PDB

WORDS = ("area", "a.pdb", "b.pdb", "-o", "a.csv", "--threads", 1, "--radii", "radii.txt")
LOCAL = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 60}


@pytest.fixture(autouse=True)
def _structures(_in_a_folder_of_its_own):
    for name in ("a.pdb", "b.pdb"):
        Path(name).write_text(PDB)
    Path("radii.txt").write_text("* 1.5")


@pytest.fixture
def interrupt(shell, monkeypatch):
    """Runs WORDS as far as the second file, and gives the files that it worked on."""

    def run(*more):
        done = []

        def work(request, task, threads):
            if task.name == "b.pdb":
                raise KeyboardInterrupt
            done.append(task.name)
            return tasks.work(request, task, threads)

        with monkeypatch.context() as patch:
            patch.setattr("molpeel.cli.workers.work", work)
            assert shell(*WORDS, *more).status == 130
        return done

    return run


def test_resume_refuses_another_version_or_other_radii(shell, interrupt, monkeypatch):
    interrupt()
    with monkeypatch.context() as patch:
        patch.setattr(molpeel, "__version__", "99.0")
        assert "this is 99.0" in shell(*WORDS, "--resume").err
    Path("radii.txt").write_text("* 1.6")
    assert "--radii changed" in shell(*WORDS, "--resume").err
    Path("radii.txt").write_text("* 1.5")
    assert interrupt("--resume") == []
    assert shell(*WORDS, "--resume").status == 0


def test_a_file_is_on_the_disk_before_it_replaces_the_old_one(shell, monkeypatch):
    Path("a.csv").write_text("old")
    flushed = []
    monkeypatch.setattr(
        os,
        "fsync",
        lambda file: flushed.append((os.fstat(file).st_size, Path("a.csv").read_text())),
    )
    shell(*WORDS)
    assert flushed == [(Path("a.csv").stat().st_size, "old")]


def test_a_folder_s_other_files_are_named(shell):
    Path("c.pdb.zip").write_text("")
    Path("a.csv").write_text("old")
    ran = shell("area", ".", "-o", "a.csv", "--threads", 1)
    assert ran.status == 0 and "skipped 2 files" in ran.err and "c.pdb.zip" in ran.err


def test_a_redirected_table_is_utf8_in_any_locale():
    Path("é.pdb").write_text(PDB)
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    words = [sys.executable, "-m", "molpeel", "area", "a.pdb", "é.pdb", "--threads", "1"]
    ran = subprocess.run(words, capture_output=True, env=os.environ | ascii_only, check=True)
    last = ran.stdout.decode("utf-8").splitlines()[-1]
    assert last.startswith("é.pdb,") and "1.4 Å" in last


def test_a_cluster_without_workers(shell, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setenv("MOLPEEL_WORKER_WAIT", "0.3")
    monkeypatch.setattr("molpeel.cli.workers._LOOK_SECONDS", 0.01)
    with distributed.LocalCluster(n_workers=0, **LOCAL) as cluster:
        ran = shell("area", "a.pdb", "--scheduler", cluster.scheduler_address)
    assert ran.status == 2 and "has no workers after 0.3 s" in ran.err


def test_a_scheduler_without_molpeel(shell):
    pytest.importorskip("distributed")
    script = (
        "import sys, distributed; sys.modules['molpeel'] = None\n"
        f"cluster = distributed.LocalCluster(n_workers=0, **{LOCAL})\n"
        "print(cluster.scheduler_address, flush=True); sys.stdin.read(); cluster.close()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as scheduler:
        ran = shell("area", "a.pdb", "--scheduler", scheduler.stdout.readline().strip())
    assert ran.status == 2 and "the Dask scheduler has no molpeel" in ran.err


def test_msms_says_that_a_structure_is_no_file_of_spheres(stand_in):
    ran = stand_in("-if", "a.pdb", "-of", "a")
    assert ran.status == 2 and "PDB" in ran.err and "not a file of spheres" in ran.err
