"""A real ChimeraX session, whose own toolshed finds and loads the built bundle."""

import runpy
import site
import subprocess
import sys
from importlib import import_module
from io import BytesIO, StringIO
from pathlib import Path
from types import SimpleNamespace

import pytest

import headless_chimerax
from molpeel.commands import COMMANDS
from support import pymol_file
from toy_command import SMALL_PDB, TOY

COMMANDS["toy"] = TOY
SESSION = headless_chimerax.start()

# The wheel merges ChimeraX's own bundles and drops their metadata, which sessions need.
OWN_BUNDLES = "core atomic dist_monitor geometry graphics label map markers surface".split()  # noqa: SIM905
OWN_COMMANDS = (
    "clip close color colorname coordset delete hide lighting select set show transparency "
    "undo view"
)


def describe(folder, package):
    name = "ChimeraX-" + package.title().replace("_", "")
    info = folder / f"{name.replace('-', '_')}-1.7.1.dist-info"
    info.mkdir()
    (info / "RECORD").write_text(f"chimerax/{package}/__init__.py,,\n")
    (info / "METADATA").write_text(
        f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.7.1\nSummary: {package}\n"
        f"Classifier: ChimeraX :: Bundle :: General :: 1,1 :: chimerax.{package} ::  :: false\n"
    )


@pytest.fixture(scope="session")
def toolshed(tmp_path_factory):
    import chimerax
    from chimerax.atomic import selectors as atomic_selectors
    from chimerax.color_key import cmd as key
    from chimerax.core import toolshed
    from chimerax.coulombic import cmd as coulombic
    from chimerax.label import settings as label_settings
    from chimerax.mlp.mlp import register_mlp_command
    from chimerax.std_commands import selectors
    from chimerax.surface import settings, surfacecmds

    build = runpy.run_path(Path(__file__).parents[3] / "plugin/bundle.py")["build"]
    wheel, folder = build(tmp_path_factory.mktemp("dist")), tmp_path_factory.mktemp("site")
    install = ["install", "--quiet", "--no-index", "--no-deps", "--target", folder, wheel]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    for package in OWN_BUNDLES:
        describe(folder, package)
    chimerax.__path__.append(str(folder / "chimerax"))
    site.USER_SITE = str(folder)
    toolshed.init(SESSION.logger, rebuild_cache=True, check_available=False, session=SESSION)
    SESSION.toolshed = toolshed.get_toolshed()
    selectors.register_selectors(SESSION.logger)
    atomic_selectors.register_selectors(SESSION.logger)
    settings.settings = settings._SurfaceSettings(SESSION, "surfaces")  # read by `save`
    label_settings.settings = label_settings._LabelSettings(SESSION, "label")
    standard = [import_module(f"chimerax.std_commands.{name}") for name in OWN_COMMANDS.split()]
    for module in (*standard, surfacecmds, coulombic):
        module.register_command(SESSION.logger)
    register_mlp_command(SESSION.logger)
    key.register_command(SESSION.logger)
    SESSION.toolshed.find_bundle("molpeel", SESSION.logger).initialize(SESSION)
    return SESSION.toolshed


@pytest.fixture
def session(toolshed):
    yield SESSION
    SESSION.models.close(SESSION.models.list())
    SESSION.undo.clear()


@pytest.fixture
def log(session):
    """What is logged, HTML and all. A bug, or a warning left in `log.warnings`, fails the test."""
    from chimerax.core.logger import HtmlLog

    class Lines(list):
        pass

    lines = Lines()
    errors = lines.warnings = []

    class Log(HtmlLog):
        def log(self, level, message, image_info, is_html):
            (errors if level in (self.LEVEL_WARNING, self.LEVEL_BUG) else lines).append(message)
            return True

    session.logger.add_log(listener := Log())
    yield lines
    session.logger.remove_log(listener)
    assert not errors


@pytest.fixture
def run(session, log):
    from chimerax.core.commands import run

    return lambda line: run(session, line)


@pytest.fixture
def open_pdb(session):
    from chimerax.pdb import open_pdb

    def opened(text):
        (structure, *_), _ = open_pdb(session, StringIO(text), "opened", log_info=False)
        session.models.add([structure])
        return structure

    return opened


@pytest.fixture
def small(open_pdb):
    return open_pdb(SMALL_PDB)


@pytest.fixture
def dimer(open_pdb):
    """Opens the first 30 residues of both chains of HIV protease, and perhaps its ligand."""
    lines = pymol_file("data/tut/1hpv.pdb").read_text("utf-8").splitlines()

    def opened(ligand=False):
        kept = [line for line in lines if line.startswith("ATOM") and int(line[22:26]) <= 30]
        if ligand:
            kept += [line for line in lines if line.startswith("HETATM") and "HOH" not in line]
        return open_pdb("".join(f"{line[:66]}\n" for line in kept))

    return opened


@pytest.fixture
def reopen(session):
    """Saves the session and opens it again. Returns its first model."""

    def reopened():
        session.save(stream := BytesIO(), 3, include_maps=True)
        assert b"ChimeraX-molpeel" not in stream.getvalue(), "the session needs the bundle"
        session.restore(BytesIO(stream.getvalue()))
        return min(session.models.list())

    return reopened


@pytest.fixture
def host(session):
    from chimerax.molpeel.host import host_of

    return host_of(session)


@pytest.fixture
def bundle(session):
    return session.toolshed.find_bundle("molpeel", session.logger)


@pytest.fixture
def window(session, bundle, monkeypatch):
    """The wheel has no chimerax.ui, so a plain widget stands in for the tool's window."""
    import PySide6
    from PySide6.QtWidgets import QApplication, QWidget

    def tool_window(tool):
        area = QWidget()
        return SimpleNamespace(ui_area=area, manage=lambda placement: area.show())

    application = QApplication.instance() or QApplication(["", "-platform", "offscreen"])
    monkeypatch.setitem(sys.modules, "Qt", PySide6)
    monkeypatch.setitem(sys.modules, "chimerax.ui", SimpleNamespace(MainToolWindow=tool_window))
    gui = SimpleNamespace(
        is_gui=True,
        thread_safe=lambda work, *arguments: work(*arguments),
        set_tool_shown=lambda tool, shown: None,
        remove_tool=lambda tool: None,
    )

    def start(entry):
        with monkeypatch.context() as patch:
            patch.setattr(session, "ui", gui)
            tool = bundle.start_tool(session, entry)
        while tool.panel.worker:
            tool.panel.worker.join(0.05)
            application.processEvents()
        return tool

    yield start
    for tool in session.tools.list():
        tool.delete()
