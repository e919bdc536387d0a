"""The zip, in a real PyMOL that has NumPy and SciPy and no molpeel. Each step starts PyMOL anew."""

import pytest
from release import VERSION, archives

from install.environments import DIST, HERE, python

ZIP = DIST / f"molpeel-pymol-{VERSION}.zip"
AREA = "area 9196.477"  # of 1hpv's protein
OLD_BY_PIP = {
    "molpeel/__init__.py": b'__version__ = "0.1.0"',
    "molpeel/errors.py": b"",
    "molpeel_host/__init__.py": b"",
    "molpeel_pymol/__init__.py": b"import molpeel.errors, molpeel_host",
    "molpeel-0.1.0.dist-info/METADATA": b"Metadata-Version: 2.1\nName: molpeel\nVersion: 0.1.0\n",
}
# PyMOL's own libraries are lacking under Wine, so the loader gets no further than the library.
ON_WINDOWS = """
import contextlib, math, runpy, shutil, sys, zipfile
zipfile.ZipFile(sys.argv[1]).extractall()
with contextlib.suppress(ImportError):
    runpy.run_path("molpeel_pymol/__init__.py")
import molpeel
assert math.isclose(molpeel.surface(molpeel.Atoms([[0, 0, 0]], 2)).area, 16 * math.pi)
shutil.rmtree("molpeel_pymol")
"""


@pytest.fixture(scope="module")
def pymol():
    return python("linux-x86_64", "3.12", ("numpy", "scipy"), with_pymol=True, purpose="zip")


@pytest.fixture
def home(tmp_path):
    (folder := tmp_path / "Zoé Martin").mkdir()
    return folder


@pytest.fixture
def step(pymol, home):
    """pip installs into this home too, so the Python stays as it was."""

    def take(name, *arguments):
        words = ("-m", "pymol", "-cq", HERE / "plugin_manager_steps.py", "--", name, *arguments)
        output = pymol.run(*words, folder=home, HOME=home, PIP_USER=1)
        assert f"{name} is done" in output and "Traceback" not in output, output
        return output

    return take


def test_install_restart_run_upgrade_uninstall(step, home):
    files = archives.read(ZIP)
    for name in ("molpeel_pymol/__init__.py", "molpeel_pymol/lib/molpeel/__init__.py"):
        files[name] = files[name].replace(VERSION.encode(), b"0.0.1")
    older = archives.write_zip(home / "molpeel-pymol-0.0.1.zip", files)

    step("absent")
    assert AREA in step("first_install", older)
    assert AREA in step("from_the_zip", "0.0.1")
    assert "Restart PyMOL" in step("upgrade", ZIP)
    assert AREA in step("from_the_zip", VERSION)
    step("bare_jobs")
    step("uninstall")
    step("absent")


def test_a_missing_package_is_named_and_installed_only_when_asked(step):
    step("first_install", ZIP)
    step("missing_package")


@pytest.mark.parametrize("pymolrc", ["", "import molpeel_pymol"])
def test_an_older_molpeel_from_pip_is_not_mixed_in(pymol, step, home, pymolrc):
    wheel = archives.write_wheel(home, OLD_BY_PIP, "py3-none-any")
    pymol.run("-m", "pip", "install", "--user", "--no-index", wheel, HOME=home)
    (home / ".pymolrc").write_text(pymolrc)
    step("first_install", ZIP)
    assert AREA in step("from_the_zip", VERSION)


def test_windows_can_delete_the_plugin_while_its_kernels_are_loaded(home):
    windows = python("windows-x86_64", "3.11", ("numpy", "scipy"), purpose="zip")
    windows.run("-c", ON_WINDOWS, windows.path(ZIP), folder=home)
