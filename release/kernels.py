"""Compiles the kernels for any platform with Zig's Clang, which caches what it has compiled."""

import os
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distribution
from pathlib import Path

from release import ROOT, VERSION, WORK, maths
from release.archives import Files
from release.conda import bare_python
from release.platforms import PYTHONS, STABLE_ABI, Platform

SOURCES = ROOT / "core/kernels"
NANOBIND = Path(str(distribution("nanobind").locate_file("nanobind")))
ZIG = Path(str(distribution("ziglang").locate_file("ziglang")))

_COMMON = ["-std=c++20", "-O3", "-g0", "-DNDEBUG", "-fPIC", "-fvisibility=hidden"]
_COMMON += ["-ffunction-sections", "-fdata-sections"]
_JOBS = int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count() or 1)


def build(platform: Platform, pythons: Sequence[str] = PYTHONS) -> Files:
    """One extension for each version of Python. Only the bindings are compiled for each."""
    folder = WORK / platform.name
    bindings = set(SOURCES.glob("bindings/**/*.cpp"))
    plain = set(SOURCES.rglob("*.cpp")) - bindings
    extensions = {}
    with ThreadPoolExecutor(_JOBS) as pool:
        kernels = pool.submit(_compile, platform, folder / "kernels", plain, kernel_flags())
        functions = pool.submit(_maths, platform)
        glues = [pool.submit(_glue, platform, bindings, version) for version in pythons]
        for version, glue in zip(pythons, glues, strict=True):
            extension = folder / f"_native{platform.extension_suffix(version)}"
            objects = (kernels.result(), *functions.result(), *glue.result())
            link = _link_flags(platform, version)
            clang(platform, "-shared", "-s", *objects, *link, "-o", extension)
            extensions[extension.name] = extension.read_bytes()
    return extensions


def kernel_flags() -> list[str]:
    """The compiler's version is pinned, so a warning is an error."""
    lines = (SOURCES / "flags.txt").read_text("utf-8").splitlines()
    return [*(line for line in lines if line.startswith("-")), "-Werror", f"-I{SOURCES}"]


def clang(platform: Platform, *arguments: str | Path) -> None:
    command = [ZIG / "zig", "c++", "-target", platform.zig, *_COMMON, *arguments]
    if subprocess.run(command, check=False).returncode:
        raise SystemExit(f"The kernels did not build for {platform.name}.")


def _compile(platform: Platform, stem: Path, sources: set[Path], flags: list[str]) -> Path:
    """As one file, so that headers are compiled once. That takes a third of the time."""
    stem.parent.mkdir(parents=True, exist_ok=True)
    listing, output = stem.with_suffix(".cpp"), stem.with_suffix(".o")
    listing.write_text("".join(f'#include "{source}"\n' for source in sorted(sources)), "utf-8")
    # One file's names may shadow another's, which neither can know of.
    clang(platform, *flags, "-Wno-shadow", "-c", listing, "-o", output)
    return output


def _maths(platform: Platform) -> list[Path]:
    folder, objects = WORK / platform.name / "maths", []
    for source in maths.sources(folder):
        objects.append(folder / f"{source.stem}.o")
        clang(platform, *maths.flags(folder), "-x", "c", "-c", source, "-o", objects[-1])
    return objects


def _glue(platform: Platform, bindings: set[Path], version: str) -> list[Path]:
    folder, flags = WORK / platform.name / version, _python_flags(platform, version)
    library = {NANOBIND / "src/nb_combined.cpp"}
    small = ["-Os", "-fno-strict-aliasing", "-w"]
    return [
        _compile(platform, folder / "bindings", bindings, flags + kernel_flags()),
        _compile(platform, folder / "nanobind", library, flags + small),
    ]


def _python_flags(platform: Platform, version: str) -> list[str]:
    python = bare_python(platform, version)
    headers = python / ("include" if platform.system == "windows" else f"include/python{version}")
    folders = (headers, NANOBIND / "include", NANOBIND / "ext/robin_map/include")
    flags = [word for folder in folders for word in ("-isystem", str(folder))]
    # With a domain of its own, a release can be loaded into a PyMOL that has loaded another.
    flags += [f"-DNB_DOMAIN=molpeel_{VERSION.replace('.', '_')}", "-DNB_COMPACT_ASSERTIONS"]
    if version == STABLE_ABI:
        # nanobind counts on Python.h for stdio.h, which the limited API leaves out.
        flags += ["-DPy_LIMITED_API=0x030C0000", "-include", "stdio.h"]
    if platform.system == "windows":
        flags.append("-DMS_WIN64")  # Python's headers define it only for Microsoft's compiler.
    return flags


def _link_flags(platform: Platform, version: str) -> list[str | Path]:
    if platform.system == "windows":
        library = "python3" if version == STABLE_ABI else f"python{version.replace('.', '')}"
        return [bare_python(platform, version) / f"libs/{library}.lib"]
    if platform.system == "macos":
        return ["-undefined", "dynamic_lookup", "-Wl,-dead_strip"]
    return ["-Wl,--gc-sections"]
