"""The commands as typed, and the ways to install them."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pymol2
import pytest

from molpeel.commands import COMMANDS


def run_pymol(home, *arguments):
    done = subprocess.run(
        [sys.executable, "-m", "pymol", "-cq", *arguments],
        env=os.environ | {"HOME": str(home)},
        cwd=home,
        capture_output=True,
        text=True,
    )
    return done.stdout + done.stderr


def test_quiet_in_python_but_not_at_the_console(cmd, capfd):
    cmd.peel_toy()
    cmd.do("peel_toy quiet=1", echo=0)
    assert capfd.readouterr().out == ""
    cmd.do("peel_toy chain A, probe=2, color=red", echo=0)
    printed = capfd.readouterr().out
    assert "A:SER1A" in printed
    assert "4 atoms, PyMOL's radii, probe 2 Å" in printed


@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.parametrize("line", ["help peel_{}", "peel_{} ?"])
def test_help_names_every_option(cmd, capfd, name, line):
    cmd.do(line.format(name), echo=0)
    printed = capfd.readouterr().out
    for option in ("selection", "state", "quiet", *(o.name for o in COMMANDS[name].options)):
        assert option in printed


@pytest.mark.parametrize(
    ("start", "completed"),
    [
        ("peel_to", "peel_toy "),
        ("peel_toy sm", "peel_toy small"),
        ("peel_toy small, pro", "peel_toy small, probe="),
        ("peel_toy small, probe=1, show=ev", "peel_toy small, probe=1, show=everything"),
        ("peel_toy small, mark=sm", "peel_toy small, mark=small"),
    ],
)
def test_tab_completion(cmd, start, completed):
    assert cmd._parser.complete(start) == completed


def test_the_manuals_script_without_a_window(tmp_path):
    manual = (Path(__file__).parents[2] / "docs/pymol.md").read_text("utf-8")
    (script,) = re.findall(r"```pml\n(.*?)```", manual, re.DOTALL)
    ending = "peel_area none\npeel_panel\nsave scene.pse\n"
    (tmp_path / "job.pml").write_text(f"import molpeel_pymol\n{script}{ending}")
    printed = run_pymol(tmp_path, "job.pml")
    assert printed.count("PyMOL's radii, probe") == script.count("peel_")
    assert re.findall("Error: (.{15})", printed) == ["the selection i", "the panel needs"]
    assert "Traceback" not in printed
    assert (tmp_path / "map.png").stat().st_size
    with pymol2.PyMOL() as other:
        other.cmd.load(str(tmp_path / "scene.pse"))
        drawn = {"skin.surface", "1hpv_cavities.cavity_1", "1hpv_map.globe"}
        assert drawn < set(other.cmd.get_names_of_type("object:cgo"))
        assert other.cmd.count_atoms("1hpv_interface.residues_sele and chain B") > 100


def test_without_the_core_it_says_how_to_install_it():
    code = "import sys; sys.modules['molpeel'] = None; import molpeel_pymol"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert f'"{sys.executable}" -m pip install' in done.stderr
