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

_ARM_LIBRARIES = "/usr/aarch64-linux-gnu"  # Debian's libc6-arm64-cross
_UV_PLATFORMS = {
    "linux-x86_64": "x86_64-manylinux_2_28",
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

    def add(self, *words):
        """Installs from outside, which is quicker than running pip under emulation."""
        target = ["--python-platform", _UV_PLATFORMS[self.platform.name], "--target", self.site]
        options = ["--quiet", "--python-version", self.version, "--only-binary", ":all:"]
        run(sys.executable, "-m", "uv", "pip", "install", *target, *options, *words)

    def install(self, wheels=DIST):
        """Its own pip has to choose the right wheel."""
        options = ["--quiet", "--no-index", "--no-deps", "--force-reinstall", "--no-compile"]
        where = ["--only-binary", ":all:", "--find-links", os.path.relpath(wheels, ROOT)]
        self.run("-m", "pip", "install", *options, *where, f"molpeel=={VERSION}")
        return self


def python(platform_name, version, packages, purpose="tests"):
    """A Python with those packages and pip."""
    platform = PLATFORMS[platform_name]
    name = f"{platform.name}-{version}-{purpose}"
    home = conda.environment(name, platform, f"python={version}")
    command, site = [home / "bin/python"], home / f"lib/python{version}/site-packages"
    variables = {}
    if platform.system == "windows":
        command, site = [program("wine"), home / "python.exe"], home / "Lib/site-packages"
        variables = {
            "WINEPREFIX": str(WORK / "wine"),
            "WINEDEBUG": "-all",
            "WINEPATH": f"{home};{home / 'Library/bin'}",
            # Microsoft's C library, from conda-forge. No Mono or Gecko, and no WMI, which crashes.
            "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml,wbemprox=",
            "LC_ALL": "C.UTF-8",
        }
    elif platform.name == "linux-arm64":
        command = [program("qemu-aarch64"), "-L", _ARM_LIBRARIES, *command]
    found = Python(platform, version, command, site, variables)
    found.add("pip", *packages)
    return found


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
    )
    output = ran.stdout.decode(errors="replace")
    if ran.returncode:
        report = f"{output[-20000:]}\n{ran.stderr.decode(errors='replace')[-5000:]}"
        pytest.fail(f"Status {ran.returncode} from {ran.args}\n{report}", pytrace=False)
    return output
