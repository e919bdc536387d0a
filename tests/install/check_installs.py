"""Each way to install works in a clean environment, away from the checkout.

Each compiles the kernels, so these run by `make test-install` and not with the other tests.
"""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PYMOL = "pymol-open-source==3.2.0a0"
IN_PYMOL = """
import pathlib, sys, pymol, molpeel, molpeel_pymol
home = pathlib.Path(molpeel.__file__).parent
assert home.is_relative_to(sys.prefix)
assert (home / "py.typed").exists() and (home / "kernels/surface.pyi").exists()
pymol.cmd.load(str(pathlib.Path(pymol.__file__).parent / "pymol_path/data/demo/il2.pdb"))
pymol.cmd.peel_surface("il2", name="peeled")
assert "peeled" in pymol.cmd.get_names()
"""


def run(*words, folder):
    return subprocess.check_output([str(word) for word in words], cwd=folder, text=True)


@pytest.mark.parametrize("way", ["wheel", "sdist", "git"])
def test_it_installs_and_runs(way, tmp_path):
    if way == "git":
        source = f"git+{ROOT.as_uri()}"
    else:
        run(sys.executable, "-m", "build", f"--{way}", "--outdir", "dist", ROOT, folder=tmp_path)
        (source,) = (tmp_path / "dist").iterdir()
    run(sys.executable, "-m", "venv", "clean", folder=tmp_path)

    def installed(program, *words):
        return run(tmp_path / "clean/bin" / program, *words, folder=tmp_path)

    installed("python", "-m", "pip", "install", "--quiet", source)
    installed("python", shutil.copy(ROOT / "tests/install/main_jobs.py", tmp_path))

    installed("python", "-m", "pip", "install", "--quiet", PYMOL)
    installed("python", "-c", IN_PYMOL)
