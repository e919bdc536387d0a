"""Packs the Python code and the compiled kernels into the files that users download."""

import hashlib
import os
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path
from tempfile import TemporaryDirectory

from release import ROOT, VERSION, archives, maths
from release.archives import Files, metadata_folder, packages, under
from release.kernels import NANOBIND, ZIG
from release.platforms import Platform

_CHIMERAX_PYTHON = "cp311"  # that of ChimeraX 1.7, the oldest that the bundle serves


def source_package(folder: Path) -> Path:
    _python("-m", "build", "--no-isolation", "--sdist", "--outdir", folder, ROOT)
    return folder / f"molpeel-{VERSION}.tar.gz"


def python_code() -> Files:
    """The wheel that pyproject.toml describes, without the kernels."""
    with TemporaryDirectory() as folder:
        options = ["--no-isolation", "--wheel", "--config-setting", "wheel.cmake=false"]
        _python("-m", "build", *options, "--outdir", folder, ROOT)
        (path,) = Path(folder).iterdir()
        return archives.read(path)


def wheel(folder: Path, code: Files, platform: Platform, kernels: Files) -> Path:
    files = code | under("molpeel/kernels", kernels)
    files |= under(f"{metadata_folder(code)}/licenses", _licences())
    return archives.write_wheel(folder, files, f"cp310-abi3-{platform.wheel}")


def pymol_zip(folder: Path, code: Files, kernels: dict[Platform, Files]) -> Path:
    loader = (ROOT / "plugin/pymol_zip_loader.py").read_bytes()
    files = {"__init__.py": f"# Version: {VERSION}\n".encode() + loader}
    files |= under("lib", packages(code)) | under("licenses", _licences())
    for platform, extensions in kernels.items():
        files |= under(f"kernels/{platform.name}", extensions)
    return archives.write_zip(
        folder / f"molpeel-pymol-{VERSION}.zip", under("molpeel_pymol", files)
    )


def bare_bundle(wheels: Path) -> Files:
    """What `make bundle` builds. It imports molpeel, so it needs this machine's wheel."""
    with TemporaryDirectory() as site, TemporaryDirectory() as folder:
        options = ["--no-deps", "--no-index", "--no-compile", "--only-binary", ":all:"]
        _python("-m", "pip", "install", *options, "--find-links", wheels, "-t", site, "molpeel")
        _python(ROOT / "plugin/bundle.py", folder, PYTHONPATH=site)
        (path,) = Path(folder).iterdir()
        return archives.read(path)


def chimerax_bundle(
    folder: Path, bundle: Files, code: Files, platform: Platform, kernels: Files
) -> Path:
    """The bundle with molpeel inside it, which therefore requires what molpeel requires."""
    too_old = f"_native{platform.extension_suffix('3.10')}"
    files = {name: data for name, data in packages(code).items() if "molpeel_pymol/" not in name}
    files |= under("molpeel/kernels", {n: data for n, data in kernels.items() if n != too_old})
    files |= bundle | under(f"{metadata_folder(bundle)}/licenses", _licences())

    library = code[f"{metadata_folder(code)}/METADATA"].splitlines(keepends=True)
    needs = [line for line in library if line.startswith(b"Requires-Dist") and b"extra" not in line]
    name, molpeel = f"{metadata_folder(bundle)}/METADATA", f"Requires-Dist: molpeel=={VERSION}\n"
    assert molpeel.encode() in files[name]
    files[name] = files[name].replace(molpeel.encode(), b"".join(needs))
    return archives.write_wheel(folder, files, f"{_CHIMERAX_PYTHON}-abi3-{platform.wheel}")


def checksums(folder: Path, paths: list[Path]) -> Path:
    """In the form that `sha256sum --check` reads."""
    lines = (f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in paths)
    (path := folder / "SHA256SUMS").write_text("".join(lines), "utf-8")
    return path


def _licences() -> Files:
    """Ours, and the notices that the code linked into the kernels asks for."""
    robin_map = (NANOBIND / "ext/robin_map/include/tsl/robin_map.h").read_bytes()
    return {
        "LICENSE": (ROOT / "LICENSE").read_bytes(),
        "nanobind.txt": (distribution("nanobind").read_text("licenses/LICENSE") or "").encode(),
        "robin_map.txt": robin_map.partition(b"#ifndef")[0],
        "musl.txt": maths.LICENCE.read_bytes(),
        "mingw-w64.txt": (ZIG / "lib/libc/mingw/COPYING").read_bytes(),
    }


def _python(*arguments: str | Path, **variables: str) -> None:
    """Runs a tool, whose output is shown only if it fails."""
    command = [sys.executable, *map(str, arguments)]
    ran = subprocess.run(command, env=os.environ | variables, capture_output=True, check=False)
    if ran.returncode:
        output = (ran.stdout + ran.stderr).decode(errors="replace")
        raise SystemExit(f"{output}\nThis failed: {' '.join(command)}")
