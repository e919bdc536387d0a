"""`pymol -cq plugin_manager_steps.py -- STEP [ARGUMENT]` does what a user would in one sitting.

The Plugin Manager's own code does the work. Only its message boxes are answered from here.
"""

import sys
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

from pymol import CmdException, cmd, plugins
from pymol.plugins import installation, legacysupport

NAME = "molpeel_pymol"
said = []


def agree(title, message, **_):
    said.append(message)
    return True


legacysupport.tkMessageBox = SimpleNamespace(showinfo=agree, askyesno=agree, askokcancel=agree)


def install(path):
    folder = Path(installation.get_default_user_plugin_path())
    folder.mkdir(parents=True, exist_ok=True)
    installation.installPluginFromFile(path, parent="window", plugdir=str(folder))
    assert said[-1] == f'Plugin "{NAME}" has been installed.', said


def load_protease():
    cmd.load("$PYMOL_DATA/tut/1hpv.pdb")
    cmd.remove("not polymer")


def area():
    load_protease()
    print(f"area {cmd.peel_area('all').area:.3f}")


def first_install(path):
    assert not hasattr(cmd, "peel_area")
    install(path)
    area()


def from_the_zip(version):
    area()
    home = Path(plugins.plugins[NAME].filename).parent
    ours = [module for name, module in sys.modules.items() if name.startswith("molpeel")]
    files = [Path(module.__file__) for module in ours if hasattr(module, "__file__")]
    strangers = [file for file in files if not file.is_relative_to(home)]
    assert not strangers, strangers
    assert sys.modules["molpeel"].__version__ == plugins.plugins[NAME].get_version() == version


def bare_jobs():
    assert not any(map(find_spec, ("gemmi", "matplotlib", "tqdm")))
    load_protease()
    cmd.peel_area("all", table="residues", store="b", quiet=0)
    for colour in ("chain", "hydrophobicity", "coulomb"):
        cmd.peel_surface("resi 1-20", color=colour, name=f"by_{colour}", quiet=0)
        assert f"by_{colour}" in cmd.get_names()
    jobs = {"cavities": ["all"], "pockets": ["all"], "interface": ["chain A", "chain B"]}
    for job, selections in jobs.items():
        before = cmd.get_names()
        getattr(cmd, f"peel_{job}")(*selections, quiet=0)
        assert cmd.get_names() != before


def missing_package():
    load_protease()
    try:
        cmd.peel_map("chain A and resi 1-6", save="map.png")
    except CmdException as error:
        assert "peel_install matplotlib" in str(error), error
    assert not find_spec("matplotlib") and not Path("map.png").exists()
    cmd.peel_install("matplotlib")
    cmd.peel_map("chain A and resi 1-6", save="map.png")
    assert Path("map.png").exists() and not find_spec("gemmi")


def upgrade(path):
    area()
    install(path)
    assert "An older version" in said[0], said


def uninstall():
    area()
    assert plugins.plugins[NAME].uninstall(parent="window"), said


def absent():
    assert NAME not in plugins.plugins and not hasattr(cmd, "peel_area")
    assert not find_spec("molpeel")


step, *arguments = sys.argv[1:]
plugins.initialize()  # PyMOL's window does this as it opens, and `pymol -c` does not.
globals()[step](*arguments)
print(f"{step} is done")
