"""The released wheels pass the tests on every platform that can be run here, and agree."""

import os
from functools import cache

import numpy as np
import pytest
from release import ROOT

from install.environments import HERE, NEWEST, NEWEST_PYTHON, OLDEST, PEERS, python

# All but the hosts' tests, and those that check the checkout itself.
EVERYTHING = ("tests", "--ignore=tests/hosts", "--ignore=tests/test_docs.py")
EVERYTHING += ("--ignore=tests/sanitizers",)
# Dask waits for Windows's coarse clock to repeat a reading, and under Wine it never does.
_DASK = "dask or scheduler or on_a_cluster or cluster_without_workers"
# The other test runs pdb2pqr, which gets no launcher when it is installed from outside.
UNDER_WINE = ("-k", f"not ({_DASK} or caps_and_stubs)")
# For emulation, and for a Python that the peers do not serve yet.
ESSENTIALS = "@tests/install/essentials.txt"
_FOR_ESSENTIALS = ("pytest", "hypothesis", "trimesh")
_WITHOUT_GEMMI = tuple(name for name in NEWEST if name != "gemmi")  # It has no wheel for 3.15.
PYTHONS = {
    "oldest": ("linux-x86_64", "3.10", OLDEST + PEERS, True),
    "newest": ("linux-x86_64", NEWEST_PYTHON, _WITHOUT_GEMMI + _FOR_ESSENTIALS),
    "windows": ("windows-x86_64", "3.11", OLDEST + PEERS),
    "windows-oldest": ("windows-x86_64", "3.10", OLDEST),
    "windows-newest": ("windows-x86_64", "3.14", NEWEST),
    "arm": ("linux-arm64", "3.12", NEWEST + _FOR_ESSENTIALS),
}


@cache
def installed(name):
    return python(*PYTHONS[name]).install()


@pytest.mark.parametrize("name", [name for name in PYTHONS if name != "arm"])
def test_the_programs_run(name):
    installed(name).run(HERE / "main_jobs.py")


@pytest.mark.parametrize("name", ["oldest", "windows"])
def test_the_library_and_the_shell(name):
    print(installed(name).pytest(*EVERYTHING, *(UNDER_WINE if name == "windows" else ())))


@pytest.mark.parametrize("name", ["newest", "arm"])
def test_the_essentials(name):
    print(installed(name).pytest(ESSENTIALS))


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    protease = installed("oldest").site / "pymol/pymol_path/data/tut/1hpv.pdb"
    lines = protease.read_text("utf-8").splitlines(keepends=True)
    tips = [line for line in lines if line.startswith("ATOM") and not 12 < int(line[22:26]) < 90]
    (folder / "tips.pdb").write_text("".join(tips), "utf-8")
    files = [folder / "tips.pdb", ROOT / "tests/spheres/mixed-radii.xyzr"]

    @cache
    def of(name):
        output = folder / f"{name}.npz"
        installed(name).run(HERE / "results.py", output, *map(os.path.relpath, files))
        return dict(np.load(output))

    return of


@pytest.mark.parametrize("name", ["newest", "windows", "arm"])
def test_results_agree_with_those_on_linux(results, name):
    expected, found = results("oldest"), results(name)
    assert found.keys() == expected.keys() and len(expected) > 200
    assert [key for key in expected if not _agree(expected[key], found[key])] == []


def _agree(a, b):
    if a.shape != b.shape or a.dtype.kind != "f":
        return np.array_equal(a, b)
    return np.allclose(a, b, rtol=1e-9, atol=1e-9, equal_nan=True)
