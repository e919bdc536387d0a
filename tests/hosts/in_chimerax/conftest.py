"""A real ChimeraX session, whose own toolshed finds and loads the built bundle."""

import runpy
import site
import subprocess
import sys
from io import StringIO
from pathlib import Path

import pytest

import headless_chimerax
from molpeel.commands import COMMANDS
from toy_command import SMALL_PDB, TOY

COMMANDS["toy"] = TOY
SESSION = headless_chimerax.start()

# The wheel merges ChimeraX's own bundles and drops their metadata, which sessions need.
OWN_BUNDLES = ("core", "atomic", "dist_monitor", "geometry", "graphics", "markers", "map")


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
    from chimerax.core import toolshed
    from chimerax.std_commands import select, selectors, view
    from chimerax.surface import settings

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
    select.register_command(SESSION.logger)
    view.register_command(SESSION.logger)
    return SESSION.toolshed


@pytest.fixture
def session(toolshed):
    yield SESSION
    SESSION.models.close(SESSION.models.list())


@pytest.fixture
def log(session):
    """What is logged, HTML and all. A warning or a bug fails the test."""
    from chimerax.core.logger import HtmlLog

    lines, errors = [], []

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
