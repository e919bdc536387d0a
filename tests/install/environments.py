"""Pythons of any platform and version to test in. They are kept in build/release between runs."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import pytest
from release import ROOT, VERSION, WORK, conda
from release.platforms import PLATFORMS, Platform

HERE = Path(__file__).parent
DIST = ROOT / "dist"
NEWEST_PYTHON = "3.15"
PYMOL = "pymol-open-source==3.2.0a0"
# ChimeraX 1.7 has these versions of the first three.
OLDEST = ("numpy==1.25.1", "scipy==1.11.1", "matplotlib==3.7.2", "gemmi==0.6.5", "tqdm==4.60.0")
NEWEST = tuple(requirement.partition("==")[0] for requirement in OLDEST)
# What the library's tests need besides PyMOL: the last section of requirements-dev.txt.
_DEVELOPMENT = (ROOT / "requirements-dev.txt").read_text("utf-8")
_PEERS = _DEVELOPMENT.partition("# Peers")[2].splitlines()[1:]
PEERS = ("pytest", "hypothesis", *(peer for peer in _PEERS if peer != "zsasa"))  # benchmarks only
PEERS += ("MDAnalysis==2.8.0", "MDAnalysisTests==2.8.0")  # the oldest that molpeel[md] allows
_NO_PYMOL = "import pytest\n\nPyMOL = lambda: pytest.skip('PyMOL does not run in this Python')\n"

_PATIENCE = 3600  # seconds for any one program
_ARM_LIBRARIES = "/usr/aarch64-linux-gnu"  # Debian's libc6-arm64-cross
_UV_PLATFORMS = {
    "linux-arm64": "aarch64-manylinux_2_28",
    "windows-x86_64": "windows",
}


@dataclass
class Python:
    platform: Platform
    version: str
    command: list
    site: Path
    variables: dict = field(default_factory=dict)

    def run(self, *words, folder=ROOT, **variables):
        return run(*self.command, *words, folder=folder, **self.variables | variables)

    def path(self, path):
        """Wine has this machine's files on drive Z."""
        return f"Z:{path}" if self.platform.system == "windows" else str(path)

    def pytest(self, *words):
        """The closing line of a run that passed."""
        output = self.run("-m", "pytest", "-q", "-p", "no:cacheprovider", "--tb=short", *words)
        return output.splitlines()[-1]

    def add(self, *words):
        """Installs from outside, which is quicker than running pip under emulation."""
        if self.platform.name == "linux-x86_64":
            target = ["--python", self.command[0]]
        else:
            target = ["--python-platform", _UV_PLATFORMS[self.platform.name]]
            target += ["--python-version", self.version, "--only-binary", ":all:"]
            target += ["--no-binary", "MDAnalysisTests"]  # It has no wheel, and only data.
        uv_install(self.site, *target, *words)

    def install(self, wheels=DIST):
        """Its own pip has to choose the right wheel."""
        options = ["--quiet", "--no-index", "--no-deps", "--force-reinstall", "--no-compile"]
        where = ["--only-binary", ":all:", "--find-links", self.path(wheels)]
        self.run("-m", "pip", "install", *options, *where, f"molpeel=={VERSION}")
        return self


def python(platform_name, version, packages, with_pymol=False, purpose="tests"):
    """A Python with pip and those packages. If it has no PyMOL, it still has PyMOL's examples."""
    platform = PLATFORMS[platform_name]
    name = f"{platform.name}-{version}-{purpose}"
    home = conda.environment(name, platform, f"python={version}")
    command, site = [home / "bin/python"], home / f"lib/python{version}/site-packages"
    variables = {"PYTHONDONTWRITEBYTECODE": ""}  # Compiling NumPy at every start would be slow.
    if platform.name == "linux-x86_64":
        variables["MOLPEEL_PDB2PQR"] = site / "bin/pdb2pqr"  # where `uv --target` puts programs
    elif platform.system == "windows":
        command, site = [program("wine"), home / "python.exe"], home / "Lib/site-packages"
        shutil.rmtree(home / "lib", ignore_errors=True)  # micromamba's; it would hide Lib.
        variables |= {
            "WINEPREFIX": str(WORK / "wine"),
            "WINEDEBUG": "-all",
            "WINEPATH": f"{home};{home / 'Library/bin'}",
            # Microsoft's C library, from conda-forge. No Mono or Gecko, and no WMI, which crashes.
            "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml,wbemprox=",
            "LC_ALL": "C.UTF-8",
        }
        # Wine 8 claims to be Windows 7, and then Python's process pools wait for ever.
        run(program("wine"), "winecfg", "-v", "win10", **variables)
    elif platform.name == "linux-arm64":
        command = [program("qemu-aarch64"), "-L", _ARM_LIBRARIES, *command]
    found = Python(platform, version, command, site, variables)
    found.add("pip", *packages)
    if with_pymol:
        found.add("--no-deps", PYMOL)  # It asks for NumPy 2, but runs with the oldest too.
    else:
        uv_install(site, "--no-deps", "--python-version", "3.11", PYMOL)
        (site / "pymol2/__init__.py").unlink()  # It is a link into uv's cache.
        (site / "pymol2/__init__.py").write_text(_NO_PYMOL, "utf-8")
    return found


def uv_install(site, *words):
    run(sys.executable, "-m", "uv", "pip", "install", "--quiet", "--target", site, *words)


def program(name):
    return shutil.which(name) or pytest.fail(f"{name} is absent; see docs/releasing.md")


def run(*words, folder=ROOT, **variables):
    """The program's output. Its streams are pipes, as Python under Wine takes nothing else."""
    ran = subprocess.run(
        [str(word) for word in words],
        cwd=folder,
        env=os.environ | {name: str(value) for name, value in variables.items()},
        input=b"",
        capture_output=True,
        timeout=_PATIENCE,
    )
    output = ran.stdout.decode(errors="replace")
    if ran.returncode:
        report = f"{output[-20000:]}\n{ran.stderr.decode(errors='replace')[-5000:]}"
        pytest.fail(f"Status {ran.returncode} from {ran.args}\n{report}", pytrace=False)
    return output
