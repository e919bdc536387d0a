"""A folder of structures becomes a folder of files."""

import csv
import gzip
import io
import math
from pathlib import Path

import pytest
import trimesh

RADII = {"a": 2, "deep/b.2": 3, "c": 4}


@pytest.fixture(autouse=True)
def balls(tmp_path):
    (tmp_path / "in/deep").mkdir(parents=True)
    (tmp_path / "in/a.xyzr").write_bytes(b"0 0 0 2\n")
    (tmp_path / "in/deep/b.2.XYZR.gz").write_bytes(gzip.compress(b"0 0 0 3\n"))
    (tmp_path / "in/c.xyzr").write_bytes(b"0 0 0 4\n")


def stamps():
    return {name: Path(f"out/{name}.ply").stat().st_ino for name in RADII}


def assert_meshes():
    for name, radius in RADII.items():
        area = trimesh.load(f"out/{name}.ply").area
        assert area == pytest.approx(4 * math.pi * radius**2, rel=0.03)


def test_each_structure_gets_its_mesh(shell):
    ran = shell("surface", "in", "-o", "out/", "--threads", 2)
    assert_meshes()
    outputs = {row["output"] for row in csv.DictReader(io.StringIO(ran.out))}
    assert outputs == {f"out/{name}.ply" for name in RADII}


def test_on_a_cluster(shell):
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with distributed.LocalCluster(n_workers=1, silence_logs=60, **settings) as cluster:
        ran = shell("surface", "in", "-o", "out/", "--scheduler", cluster.scheduler_address)
    assert ran.status == 0
    assert_meshes()


def test_models_and_several_patterns(shell):
    Path("two.xyz").write_bytes(b"1\n\nC 0 0 0\n1\n\nO 0 0 0\n")
    patterns = ("-o{name}/atoms.csv", "-oreports/{name}.json", "-oall.csv")
    assert shell("area", "two.xyz", "--model", "all", "--table", "atoms", *patterns).status == 0
    assert ",1.52," in Path("two_2/atoms.csv").read_text(encoding="utf-8")
    assert Path("reports/two_1.json").exists()
    assert "two_2/atoms.csv reports/two_2.json" in Path("all.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize("table", [(), ("-o", "table.csv")])
def test_resuming_remakes_only_what_is_missing_or_changed(shell, table):
    words = ("surface", "in", "-o", "out/{name}.ply", *table, "--threads", 1, "--resume")
    first, before = shell(*words), stamps()
    Path("out/a.ply").unlink()
    Path("out/c.ply").write_bytes(b"something else")
    assert shell(*words) == first
    assert stamps()["deep/b.2"] == before["deep/b.2"]
    assert_meshes()
    assert "other options" in shell(*words, "--density", 9).err


def test_nothing_is_written_where_names_clash(shell):
    Path("radii.csv").write_bytes(b"element,radius\nC,2\n")
    Path("radii.xyz").write_bytes(b"1\n\nC 0 0 0\n")
    ran = shell("area", "radii.xyz", "--radii", "radii.csv", "-o", "{name}.csv")
    assert ran.status == 2 and "radii.csv is also an input" in ran.err
    Path("in/A.xyz").write_bytes(b"1\n\nC 0 0 0\n")
    ran = shell("surface", "in", "-o", "out/")
    assert ran.status == 2 and "would both be named" in ran.err
    assert not Path("out").exists()
