import os
import shutil
from importlib.util import find_spec
from pathlib import Path

import pytest

# These run in ChimeraX's environment, started by test_chimerax.py.
collect_ignore = [] if find_spec("chimerax") else ["in_chimerax"]


@pytest.fixture
def chimerax_python():
    path = Path(__file__).parents[2] / ".venv-chimerax/bin/python"
    if not path.exists():
        give_up("ChimeraX is not set up; `make chimerax` needs Python 3.11")
    return path


@pytest.fixture
def xvfb():
    if not (path := shutil.which("xvfb-run")):
        give_up("xvfb-run is not installed")
    return path


def give_up(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture
def cmd(monkeypatch):
    """A PyMOL instance of its own, with the toy command and the small structure."""
    import pymol2

    import molpeel_pymol
    from molpeel.commands import COMMANDS
    from toy_command import SMALL_PDB, TOY

    monkeypatch.setitem(COMMANDS, "toy", TOY)
    with pymol2.PyMOL() as instance:
        molpeel_pymol.register(instance.cmd)
        instance.cmd.read_pdbstr(SMALL_PDB, "small")
        yield instance.cmd


@pytest.fixture
def peptide(cmd):
    """PyMOL with a short helix alone in it."""
    cmd.delete("all")
    cmd.fab("AKDEFA", "peptide", ss=1)
    cmd.remove("hydro")
    cmd.hide("everything")
    cmd.set("opaque_background")
    cmd.zoom("peptide", 3)
    return cmd


@pytest.fixture
def picture(cmd, tmp_path):
    """Gives the scene as ray-traced, (height, width, 3)."""
    from matplotlib.image import imread

    def traced(width=40, height=40):
        cmd.png(str(tmp_path / "traced.png"), width, height, ray=1)
        return imread(tmp_path / "traced.png")[..., :3]

    return traced
