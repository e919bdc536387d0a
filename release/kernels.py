"""Compiles the kernels for any platform with Zig's Clang, which caches what it has compiled."""

import os
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distribution
from pathlib import Path

from release import ROOT, VERSION, WORK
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
    bindings = sorted(SOURCES.glob("bindings/**/*.cpp"))
    plain = sorted(set(SOURCES.rglob("*.cpp")) - set(bindings))
    objects = _compile(platform, folder, {source: kernel_flags() for source in plain})
    extensions = []
    for version in pythons:
        python = bare_python(platform, version)
        flags = _python_flags(platform, python, version)
        sources = {NANOBIND / "src/nb_combined.cpp": [*flags, "-Os", "-fno-strict-aliasing", "-w"]}
        sources |= {source: [*flags, *kernel_flags()] for source in bindings}
        glue = _compile(platform, folder / version, sources)
        extensions.append(folder / f"_native{platform.extension_suffix(version)}")
        link = _link_flags(platform, python, version)
        clang(platform, "-shared", "-s", *objects, *glue, *link, "-o", extensions[-1])
    return {path.name: path.read_bytes() for path in extensions}


def kernel_flags() -> list[str]:
    """The compiler's version is pinned, so a warning is an error."""
    lines = (SOURCES / "flags.txt").read_text("utf-8").splitlines()
    return [*(line for line in lines if line.startswith("-")), "-Werror", f"-I{SOURCES}"]


def clang(platform: Platform, *arguments: str | Path) -> None:
    command = [ZIG / "zig", "c++", "-target", platform.zig, *_COMMON, *arguments]
    if subprocess.run(command, check=False).returncode:
        raise SystemExit(f"The kernels did not build for {platform.name}.")


def _compile(platform: Platform, folder: Path, flags: dict[Path, list[str]]) -> list[Path]:
    def compiled(source: Path) -> Path:
        output = folder / f"{'-'.join(source.parts[-3:])}.o"
        clang(platform, *flags[source], "-c", source, "-o", output)
        return output

    folder.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(_JOBS) as pool:
        return list(pool.map(compiled, flags))


def _python_flags(platform: Platform, python: Path, version: str) -> list[str]:
    headers = python / ("include" if platform.system == "windows" else f"include/python{version}")
    folders = (headers, NANOBIND / "include", NANOBIND / "ext/robin_map/include")
    flags = [word for folder in folders for word in ("-isystem", str(folder))]
    # With a domain of its own, a release can be loaded into a PyMOL that has loaded another.
    flags += [f"-DNB_DOMAIN=molpeel_{VERSION.replace('.', '_')}", "-DNB_COMPACT_ASSERTIONS"]
    if version == STABLE_ABI:
        flags.append("-DPy_LIMITED_API=0x030C0000")
    if platform.system == "windows":
        flags.append("-DMS_WIN64")  # Python's headers define it only for Microsoft's compiler.
    return flags


def _link_flags(platform: Platform, python: Path, version: str) -> list[str | Path]:
    if platform.system == "windows":
        library = "python3" if version == STABLE_ABI else f"python{version.replace('.', '')}"
        return [python / f"libs/{library}.lib"]
    if platform.system == "macos":
        return ["-undefined", "dynamic_lookup", "-Wl,-dead_strip"]
    return ["-Wl,--gc-sections"]
