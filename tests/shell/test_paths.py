"""Paths and open files, which Windows treats in its own way."""

import csv
import json
import math
import sys
from pathlib import Path

import pytest

from samples import SAMPLES

FOLDER = Path("Mes données 蛋白质")


def test_spaces_and_accents_in_every_path(started):
    FOLDER.mkdir()
    for suffix in ("pdb", "cif", "xyzr"):
        (FOLDER / f"protéine 1.{suffix}").write_text(SAMPLES[suffix], "utf-8")
    table = FOLDER / "résultats finaux.csv"
    batch = started("molpeel", "area", FOLDER, "-o", table, "--threads", 2)
    assert (batch.communicate(timeout=120)[1], batch.returncode) == ("", 0)
    rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    assert [Path(row["file"]) for row in rows] == sorted(FOLDER.glob("protéine*"))
    assert len({row["area"] for row in rows}) == 1


@pytest.mark.parametrize(
    "words", ["surface -o é.ply", "surface --mask -o é.ccp4", "map --colour chain -o é.png"]
)
def test_every_writer_takes_an_accented_path(shell, words):
    FOLDER.mkdir()
    (protein := FOLDER / "protéine 1.cif").write_text(SAMPLES["cif"], "utf-8")
    command, *options, name = words.split()
    assert shell(command, protein, *options, FOLDER / name).status == 0
    assert {path.name for path in FOLDER.iterdir()} == {protein.name, name}


def test_a_file_that_is_open_is_replaced_or_kept_whole(shell):
    for name in ("a.xyzr", "b.xyzr"):
        Path(name).write_text("0 0 0 1")
    Path("out.json").write_text("old")
    words = ("area", "a.xyzr", "b.xyzr", "-o", "out.json", "--threads", 1)
    with Path("out.json").open() as held:
        ran = shell(*words)
        assert held.read() == "old"
    if sys.platform == "win32":
        assert ran.status == 2 and "open in another program" in ran.err
        assert Path("out.json").read_text() == "old"
        ran = shell(*words, "--resume")
    assert ran.status == 0
    areas = [row["area"] for row in json.loads(Path("out.json").read_text("utf-8"))]
    assert areas == pytest.approx([4 * math.pi] * 2)
    assert sorted(path.name for path in Path().iterdir()) == ["a.xyzr", "b.xyzr", "out.json"]
