"""Any platform's Python, from conda-forge: its headers to build with, or all of it to test in."""

import shutil
import subprocess
from pathlib import Path

from release import WORK
from release.platforms import Platform


def environment(name: str, platform: Platform, *request: str) -> Path:
    """The folder that holds the requested packages. They are fetched once."""
    folder = WORK / "conda" / name
    receipt = folder / "request.txt"
    if receipt.exists() and receipt.read_text() == " ".join(request):
        return folder
    if not shutil.which("micromamba"):
        raise SystemExit("micromamba is not on the PATH; it fetches each platform's Python")
    shutil.rmtree(folder, ignore_errors=True)
    where = ["--prefix", str(folder), "--platform", platform.conda]
    channel = ["--override-channels", "--channel", "conda-forge"]
    command = ["micromamba", "create", "--yes", "--quiet", "--no-pyc", *where, *channel, *request]
    subprocess.run(command, check=True)
    receipt.write_text(" ".join(request))
    return folder


def bare_python(platform: Platform, version: str) -> Path:
    """Python without the libraries that it needs to run."""
    return environment(f"{platform.name}-{version}", platform, "--no-deps", f"python={version}")
