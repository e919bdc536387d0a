"""`python plugin/bundle.py FOLDER` builds the ChimeraX bundle there.

A bundle is a wheel whose metadata lists its commands and tools. Those lists and the help pages
come from the commands' declarations, so ChimeraX is not needed to build it. This bundle needs
the molpeel package beside it; `make release` makes of it one for each platform that does not.
"""

import os
import runpy
import sys
from pathlib import Path
from types import SimpleNamespace

from wheel.wheelfile import WheelFile

import molpeel

_SOURCE = Path(__file__).parent / "molpeel_chimerax"
_DECLARED = SimpleNamespace(**runpy.run_path(str(_SOURCE / "declarations.py")))
_SUMMARY = "Exact molecular surfaces, cavities, surface maps and interfaces"
# The Toolshed asks for both. No one can own an address under .invalid, so these reach no stranger.
_EMAIL = os.environ.get("MOLPEEL_EMAIL") or "maintainers@molpeel.invalid"
_URL = os.environ.get("MOLPEEL_URL") or "https://molpeel.invalid"
_CLASSIFIERS = (
    "Development Status :: 4 - Beta",
    "Framework :: ChimeraX",
    "Intended Audience :: Science/Research",
    "License :: OSI Approved :: MIT License",
    "Operating System :: MacOS :: MacOS X",
    "Operating System :: Microsoft :: Windows",
    "Operating System :: POSIX :: Linux",
    "Programming Language :: Python :: 3",
    "Topic :: Scientific/Engineering :: Bio-Informatics",
    "Topic :: Scientific/Engineering :: Chemistry",
    "Topic :: Scientific/Engineering :: Visualization",
)


def build(folder: Path) -> Path:
    name = f"chimerax_molpeel-{molpeel.__version__}"
    packed = {
        path.relative_to(_SOURCE).as_posix(): path.read_bytes()
        for path in _SOURCE.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    files = {
        f"chimerax/molpeel/{inside}": content
        for inside, content in (packed | _DECLARED.help_pages()).items()
    }
    files[f"{name}.dist-info/METADATA"] = _metadata()
    files[f"{name}.dist-info/LICENSE"] = (_SOURCE.parents[1] / "LICENSE").read_text("utf-8")
    files[f"{name}.dist-info/WHEEL"] = (
        "Wheel-Version: 1.0\nGenerator: molpeel\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    )
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{name}-py3-none-any.whl"
    with WheelFile(path, "w") as wheel:
        for inside, text in sorted(files.items()):
            wheel.writestr(inside, text)
    return path


def _metadata() -> str:
    lines = [
        "Metadata-Version: 2.1",
        "Name: ChimeraX-molpeel",
        f"Version: {molpeel.__version__}",
        f"Summary: {_SUMMARY}",
        f"Home-page: {_URL}",
        "Author: The molpeel developers",
        f"Author-email: {_EMAIL}",
        "License: MIT",
        "Requires-Python: >=3.10",
        "Requires-Dist: ChimeraX-Core~=1.7",
        f"Requires-Dist: molpeel=={molpeel.__version__}",
        *(f"Classifier: {entry}" for entry in _CLASSIFIERS),
        *(f"Classifier: ChimeraX :: {entry}" for entry in _DECLARED.classifiers()),
    ]
    return "\n".join([*lines, "", f"{_SUMMARY}.", ""])


if __name__ == "__main__":
    print(build(Path(sys.argv[1])))
