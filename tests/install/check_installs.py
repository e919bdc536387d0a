"""Each way to install from source works in a clean environment, away from the checkout.

Between them they use the oldest compilers and the oldest nanobind that we claim, with warnings
as errors. `make test` has the system's GCC, and `make release` a recent Clang.
"""

import re
import sys

import pytest
from release import ROOT, VERSION

from install.environments import DIST, HERE, PYMOL, program, run

OLDEST_TOOLS = re.findall(r'"([\w-]+)>=([\d.]+)"', (ROOT / "pyproject.toml").read_text("utf-8"))[:2]
WAYS = {
    "sdist": (DIST / f"molpeel-{VERSION}.tar.gz", "g++-11", OLDEST_TOOLS),
    "git": (f"git+{ROOT.as_uri()}", "clang++-16", []),
}
IN_PYMOL = """
import pathlib, sys, pymol, molpeel, molpeel_pymol
home = pathlib.Path(molpeel.__file__).parent
assert home.is_relative_to(sys.prefix)
assert (home / "py.typed").exists() and (home / "kernels/surface.pyi").exists()
pymol.cmd.load(str(pathlib.Path(pymol.__file__).parent / "pymol_path/data/demo/il2.pdb"))
pymol.cmd.peel_surface("il2", name="peeled")
assert "peeled" in pymol.cmd.get_names()
"""


@pytest.mark.parametrize("way", WAYS)
def test_it_builds_installs_and_runs(way, tmp_path):
    source, compiler, tools = WAYS[way]
    python, pins = tmp_path / "clean/bin/python", tmp_path / "pins.txt"
    pins.write_text("".join(f"{name}=={version}\n" for name, version in tools))
    uv = (sys.executable, "-m", "uv", "--quiet")
    run(*uv, "venv", "--python", sys.executable, tmp_path / "clean")
    install = (*uv, "pip", "install", "--python", python)
    strictly = {"CXX": program(compiler), "SKBUILD_CMAKE_DEFINE": "MOLPEEL_STRICT=ON"}
    run(*install, "--refresh-package=molpeel", "--build-constraints", pins, source, **strictly)
    run(python, HERE / "main_jobs.py", folder=tmp_path)

    run(*install, PYMOL)
    run(python, "-c", IN_PYMOL, folder=tmp_path)
