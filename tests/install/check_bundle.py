"""`toolshed install FILE`, in ChimeraX's own library, with the packages that 1.7 ships."""

import json

from release import ROOT, VERSION, archives
from release.platforms import PLATFORMS

from install.environments import DIST, HERE, OLDEST, python

SHIPPED = OLDEST[:3]
LINUX = PLATFORMS["linux-x86_64"]


def bundle(platform):
    return DIST / f"chimerax_molpeel-{VERSION}-cp311-abi3-{platform.wheel}.whl"


def test_one_command_installs_it_and_upgrades_nothing(tmp_path):
    lines = (ROOT / "tests/hosts/requirements-chimerax.txt").read_text("utf-8").splitlines()
    needs = [line for line in lines if not line.startswith(("#", "numpy", "scipy", "matplotlib"))]
    needs.append("wheel-filename==1.4.1")  # The toolshed calls a function that 2.0 dropped.
    chimerax = python(LINUX.name, "3.11", (*SHIPPED, *needs), purpose="chimerax")
    chimerax.add("--no-deps", "chimerax==0.1.71")
    script = (ROOT / "tests/headless_chimerax.py", HERE / "toolshed_install.py")
    output = chimerax.run(*script, bundle(LINUX), folder=tmp_path)
    added = set(json.loads(output.splitlines()[-1]))
    assert "chimerax_molpeel" in added and not added & {"molpeel", "numpy", "scipy", "matplotlib"}


def test_every_bundle_has_the_toolsheds_metadata():
    for platform in PLATFORMS.values():
        files = archives.read(bundle(platform))
        metadata = files[f"{archives.metadata_folder(files)}/METADATA"].decode()
        for field in ("Summary", "Home-page", "Author", "Author-email", "License"):
            assert f"\n{field}: " in metadata
        assert "Framework :: ChimeraX" in metadata and "ChimeraX :: Bundle ::" in metadata
        assert "Requires-Dist: molpeel" not in metadata
