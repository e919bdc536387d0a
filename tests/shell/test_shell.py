import csv
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import trimesh

import molpeel
from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Command, Kind, Option
from molpeel.commands.common.outcome import Outcome
from molpeel.fields.grid import Grid
from samples import SAMPLES
from support import pymol_file

PROTEIN = pymol_file("test/dat/3al1.pdb")


@pytest.fixture
def heard(monkeypatch):
    """The arguments of a command that the shell has never seen."""
    heard = {}

    def run(atoms, **options):
        heard.update(options, atoms=atoms)
        return Outcome("done")

    options = [Option(f"a_{kind.name.lower()}", kind, None, "100% new.") for kind in Kind]
    options[3] = Option("a_choice", Kind.CHOICE, "red", "", ("red", "blue"))
    monkeypatch.setitem(COMMANDS, "new", Command("new", "A new one.", tuple(options), run))
    return heard


def test_a_new_command_needs_no_shell_code(shell, heard):
    molpeel.write_grid("a.dx", Grid(np.ones((2, 2, 2)), np.zeros(3), np.eye(3)))
    Path("other.xyzr").write_text(SAMPLES["xyzr"])
    words = "--a-number -1.5 --a-integer 3 --no-a-flag --a-text t --a-path p --a-selection A:101"
    words += " --a-structure other.xyzr --a-grid a.dx --a-selections first=A B"
    assert shell("new", PROTEIN, *words.split()).out.startswith("done\n")
    plain = [heard[f"a_{kind}"] for kind in ("number", "integer", "flag", "choice", "text", "path")]
    assert plain == [-1.5, 3, False, "red", "t", "p"]
    assert set(heard["atoms"][heard["a_selection"]].residue_labels) == {"A:GLU101"}
    assert {label: mask.sum() for label, mask in heard["a_selections"].items()} == {
        "first": 102,
        "B": 102,
    }
    assert (len(heard["a_structure"]), heard["a_grid"].values.shape) == (6, (2, 2, 2))
    assert "--a-number X" in (text := shell("new", "--help").out) and "100% new." in text


def test_the_read_options_reach_the_reader(shell, heard):
    shell("new", PROTEIN, "--hydrogens", "--no-ligands", "--radii", "protor", "--select", "B")
    expected = molpeel.read(PROTEIN, hydrogens=True, ligands=False, radii="protor", chains="B")
    assert np.array_equal(heard["atoms"].radii, expected.radii)
    assert heard["atoms"].left_out[-1].endswith("unselected")


def test_help_and_version(shell):
    assert shell("--version").out == f"molpeel {molpeel.__version__}\n"
    for name in COMMANDS:
        assert name in shell().out
        assert shell(name, "--help").out.startswith(f"usage: molpeel {name} FILE")


def test_area_prints_and_writes_the_library_numbers(shell):
    surface = molpeel.surface(molpeel.read(PROTEIN), probe=1.7)
    ran = shell("area", "--probe", 1.7, PROTEIN, "-o", "a.csv", "--table", "residues")
    assert ran.status == 0 and "Bondi radii, probe 1.7 Å; left out: 30 water" in ran.out
    rows = list(csv.DictReader(Path("a.csv").read_text().splitlines()))
    assert [float(row["sas_area"]) for row in rows] == pytest.approx(surface.residue_sas_area)
    report = json.loads(shell("area", PROTEIN, "--probe=1.7", "--json").out)
    assert report["totals"]["volume"] == surface.volume


@pytest.mark.parametrize("suffix", ["ply", "obj", "stl", "off", "glb"])
def test_an_exported_surface_is_closed(shell, suffix):
    assert shell("surface", PROTEIN, "--density", 3, "-q", "-o", f"a.{suffix}").out == ""
    mesh = trimesh.load_mesh(f"a.{suffix}", process=suffix == "stl")
    assert mesh.is_watertight and mesh.is_winding_consistent
    assert mesh.volume == pytest.approx(molpeel.surface(molpeel.read(PROTEIN)).volume, rel=0.02)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("area none.pdb", "none.pdb: there is no such file"),
        ("area nan.xyzr", "nan.xyzr, line 1: x is 'nan'"),
        ("area negative.xyzr", "line 1: the radius is -1"),
        ("area a.pdb --probe -1", "probe is -1"),
        ("area a.pdb a.pdb --probe wide", "probe is 'wide'; give a number"),
        ("area a.pdb --select :99", "is empty"),
        ("area a.pdb --threads 0", "number of threads"),
        ("area a.pdb --model last", "model is 'last'"),
        ("area a.pdb --table none", "no table 'none'"),
        ("area a.pdb --unknown", "see molpeel area --help"),
        ("area a.pdb -o a.ply", "nothing to write as .ply"),
        ("area a.pdb -o nowhere/a.csv", "folder does not exist"),
        ("area a.pdb -o a.pdb", "also an input"),
        ("surface a.pdb nan.xyzr -o a.ply", "many structures give one table"),
        ("area a.pdb --resume", "give it with -o"),
        ("area empty", "no structure file"),
        ("area", "FILE"),
        ("volume a.pdb", "invalid choice"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(shell, words, message):
    Path("a.pdb").write_text(SAMPLES["pdb"])
    Path("nan.xyzr").write_text("nan 0 0 1")
    Path("negative.xyzr").write_text("0 0 0 -1")
    Path("empty").mkdir()
    ran = shell(*words.split())
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert message in ran.err
    assert len(list(Path().iterdir())) == 4


def test_a_closed_pipe_and_an_ascii_terminal(started, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    cut_off, whole = (started("molpeel", "area", PROTEIN) for _ in range(2))
    cut_off.stdout.close()
    assert (cut_off.stderr.read(), cut_off.wait()) == ("", 141)
    assert "probe 1.4 A;" in whole.stdout.read()


def test_area_imports_nothing_heavy():
    script = f"from molpeel.cli import main; main(['area', {str(PROTEIN)!r}]);"
    script += "import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "molpeel.commands.area" in loaded
    assert not {"scipy", "matplotlib", "gemmi", "tqdm", "molpeel.maps"} & set(loaded)


def test_every_public_name_is_there_for_programs_and_type_checkers():
    source = Path(molpeel.__file__).read_text()
    typed = {line.split()[-1] for line in source.splitlines() if line.startswith("    from ")}
    assert {name for name in molpeel.__all__ if hasattr(molpeel, name)} == typed
