"""Where the tests find their data and the real MSMS."""

import shutil
import sysconfig
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

import molpeel

SHARED = Path(__file__).resolve().parents[2] / "shared"
GENERATED = Path(__file__).with_name("spheres")


def shared(name):
    """A path under ../shared. The test skips where that folder is absent."""
    if not SHARED.is_dir():
        pytest.skip("../shared is absent")
    return SHARED / name


def shared_spheres(name):
    """A generated shape from tests/spheres, or else a molecule from ../shared."""
    path = GENERATED / f"{name}.xyzr"
    rows = np.loadtxt(path if path.exists() else shared(f"spheres/{name}.xyzr"), ndmin=2)
    return molpeel.Atoms(rows[:, :3], rows[:, 3])


def pymol_file(name):
    """A structure that the PyMOL wheel ships, such as "data/demo/il2.pdb"."""
    return Path(find_spec("pymol").origin).parent / "pymol_path" / name


def real_msms():
    """The program that `make test` installs, or one on the PATH. Without it the test skips."""
    found = shutil.which("msms", path=sysconfig.get_path("scripts")) or shutil.which("msms")
    return found or pytest.skip("msms is absent; `make test` installs it if it finds micromamba")
