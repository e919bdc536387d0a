"""Compiles the kernels for any platform with Zig's Clang, which caches what it has compiled."""

import os
import re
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
    objects = _compile(platform, folder, plain, kernel_flags(), _standard_headers())
    extensions = {}
    for version in pythons:
        python = bare_python(platform, version)
        flags = _python_flags(platform, python, version)
        headers = ["nanobind/nanobind.h", "nanobind/ndarray.h", *_standard_headers()]
        glue = _compile(platform, folder / version, bindings, flags + kernel_flags(), headers)
        library, source = folder / version / "nanobind.o", NANOBIND / "src/nb_combined.cpp"
        clang(platform, *flags, "-Os", "-fno-strict-aliasing", "-w", "-c", source, "-o", library)
        extension = folder / f"_native{platform.extension_suffix(version)}"
        link = _link_flags(platform, python, version)
        clang(platform, "-shared", "-s", *objects, *glue, library, *link, "-o", extension)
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


def _compile(
    platform: Platform, folder: Path, sources: list[Path], flags: list[str], headers: list[str]
) -> list[Path]:
    """The `headers` are parsed once for all the sources, which halves the time."""
    folder.mkdir(parents=True, exist_ok=True)
    listing, parsed = folder / "headers.hpp", folder / "headers.pch"
    listing.write_text("".join(f"#include <{header}>\n" for header in headers), "utf-8")
    options = ["-x", "c++-header", "-fpch-instantiate-templates", "-Xclang", "-fno-pch-timestamp"]
    clang(platform, *flags, *options, "-c", listing, "-o", parsed)

    def compiled(source: Path) -> Path:
        output = folder / f"{'-'.join(source.relative_to(SOURCES).parts)}.o"
        clang(platform, *flags, "-include-pch", parsed, "-c", source, "-o", output)
        return output

    with ThreadPoolExecutor(_JOBS) as pool:
        return list(pool.map(compiled, sources))


def _standard_headers() -> list[str]:
    text = "".join(path.read_text("utf-8") for path in SOURCES.rglob("*.hpp"))
    return sorted(set(re.findall(r"#include <(\w+)>", text)))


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
