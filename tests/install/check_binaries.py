"""What can be known of each platform's kernels without running them."""

import hashlib
import re
import struct
from functools import cache

import capstone
import lief
import pytest
from release import VERSION, archives, conda, kernels, maths
from release.platforms import PLATFORMS, PYTHONS, STABLE_ABI

from install.environments import DIST, run

ALL = list(PLATFORMS)
FUSED = re.compile(r"v?fn?m(add|sub)|fml[as]|fcmla")
PRODUCT = """
#include "numeric/double_double.hpp"
using molpeel::DoubleDouble;
extern "C" __attribute__((visibility("default")))
void multiply(DoubleDouble& a, const DoubleDouble& b) { a = a * b; }
"""


def of(system):
    return [name for name in PLATFORMS if name.startswith(system)]


@cache
def wheel(name):
    return archives.read(DIST / f"molpeel-{VERSION}-cp310-abi3-{PLATFORMS[name].wheel}.whl")


def extension(name, python):
    return wheel(name)[f"molpeel/kernels/_native{PLATFORMS[name].extension_suffix(python)}"]


def instructions(name, data):
    """Each different mnemonic, with its operands."""
    arm, intel = (capstone.CS_ARCH_ARM64, 0), (capstone.CS_ARCH_X86, capstone.CS_MODE_64)
    reader = capstone.Cs(*(arm if name.endswith("arm64") else intel))
    reader.skipdata = True
    binary = lief.parse(data)
    (code,) = (bytes(part.content) for part in binary.sections if part.name in (".text", "__text"))
    return {f"{mnemonic} {operands}" for _, _, mnemonic, operands in reader.disasm_lite(code, 0)}


def test_the_checksums_cover_every_download():
    checked = run("sha256sum", "--check", "--strict", "SHA256SUMS", folder=DIST).splitlines()
    assert len(checked) == 2 * len(PLATFORMS) + 2


@pytest.mark.parametrize("name", ALL)
def test_the_zip_and_the_bundle_hold_the_wheels_kernels(name):
    platform = PLATFORMS[name]
    plugin = archives.read(DIST / f"molpeel-pymol-{VERSION}.zip")
    bundle = archives.read(DIST / f"chimerax_molpeel-{VERSION}-cp311-abi3-{platform.wheel}.whl")
    for python in PYTHONS:
        file = f"_native{platform.extension_suffix(python)}"
        assert plugin[f"molpeel_pymol/kernels/{name}/{file}"] == extension(name, python)
        if python != "3.10":
            assert bundle[f"molpeel/kernels/{file}"] == extension(name, python)


@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize("name", ALL)
def test_vector_instructions_and_no_fused_product(name, python):
    found = instructions(name, extension(name, python))
    assert not [line for line in found if FUSED.match(line)]
    # The screen of caps takes square roots of whole vectors of floats.
    wide = r"fsqrt v\d+\.4s" if name.endswith("arm64") else r"vsqrtps ymm"
    assert any(re.match(wide, line) for line in found)


@pytest.mark.parametrize("name", ["linux-arm64", "macos-arm64", "linux-x86_64"])
def test_the_search_finds_a_fused_product_where_there_is_one(name, tmp_path):
    (source := tmp_path / "product.cpp").write_text(PRODUCT)
    flags = [*kernels.kernel_flags(), "-fno-function-sections", "-c", source]
    flags += ["-march=x86_64_v3"] if name.endswith("x86_64") else []
    for more, is_fused in (([], False), (["-ffp-contract=fast"], True)):
        kernels.clang(PLATFORMS[name], *flags, *more, "-o", tmp_path / "product.o")
        data = (tmp_path / "product.o").read_bytes()
        assert any(map(FUSED.match, instructions(name, data))) == is_fused


@pytest.mark.parametrize("name", ALL)
def test_no_function_is_left_to_the_systems_rounding(name):
    binary = lief.parse(extension(name, STABLE_ABI))
    imported = {function.name.strip("_") for function in binary.imported_functions}
    inexact = re.compile(r"(a?(sin|cos|tan)h?|atan2|sincos|exp|log|pow|cbrt|hypot)(\d+|1p|m1)?f?")
    found = [each for each in imported if inexact.fullmatch(each.removesuffix("_stret"))]
    assert imported and not found, f"add them to those in {maths.__file__}"


@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize("name", of("linux"))
def test_linux_needs_only_an_old_glibc(name, python):
    binary = lief.parse(extension(name, python))
    assert binary.header.machine_type.name == ("AARCH64" if "arm" in name else "X86_64")
    assert all(re.match(r"lib(c|m|dl|rt|pthread)\.so|ld-linux", need) for need in binary.libraries)
    needs = binary.symbols_version_requirement
    versions = [each.name for need in needs for each in need.get_auxiliary_symbols()]
    numbers = [tuple(map(int, each.removeprefix("GLIBC_").split("."))) for each in versions]
    assert max(numbers) <= (2, 17)


@pytest.mark.parametrize("python", PYTHONS)
def test_windows_needs_only_itself_and_python(python):
    binary = lief.parse(extension("windows-x86_64", python))
    own = "python3.dll" if python == STABLE_ABI else f"python{python.replace('.', '')}.dll"
    needs = {library.name.lower() for library in binary.imports}
    assert {need for need in needs if not need.startswith("api-ms-win-")} == {own, "kernel32.dll"}
    assert "PyInit__native" in [function.name for function in binary.exported_functions]


@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize("name", of("macos"))
def test_macos_architecture_version_and_symbols(name, python):
    platform, binary = PLATFORMS[name], lief.parse(extension(name, python))
    _, major, minor, processor = platform.wheel.split("_", 3)
    assert binary.header.cpu_type.name == processor.upper()
    assert list(binary.build_version.minos) == [int(major), int(minor), 0]
    needs = [library.name for library in binary.libraries if library.command.name == "LOAD_DYLIB"]
    assert needs == ["/usr/lib/libSystem.B.dylib"]
    assert "_PyInit__native" in [symbol.name for symbol in binary.exported_symbols]

    # What the system's library does not give must come from that platform's real Python.
    interpreter = lief.parse(conda.bare_python(platform, python) / f"bin/python{python}")
    offered = {symbol.name for symbol in interpreter.exported_symbols}
    filled = {each.address for each in binary.relocations}  # with a weak definition of our own
    empty = [each for each in binary.dyld_info.bindings if each.address not in filled]
    lazy = [each for each in binary.dyld_info.bindings if each.binding_class.name == "LAZY"]
    wanted = {each.symbol.name for each in empty + lazy if each.library_ordinal < 1}
    own = {symbol.name for symbol in binary.exported_symbols}
    assert "_PyModuleDef_Init" in wanted and sorted(wanted - offered - own) == []


@pytest.mark.parametrize("python", PYTHONS)
def test_the_signature_that_apples_processors_demand(python):
    """An ad hoc signature is a hash of each page. Intel's Macs ask for none."""
    data = extension("macos-arm64", python)
    start = lief.parse(data).code_signature.data_offset
    magic, _, _, slot, offset = struct.unpack_from(">5I", data, start)
    assert (magic, slot) == (0xFADE0CC0, 0)
    directory = start + offset
    magic, _, _, flags, hashes, _, _, pages, limit = struct.unpack_from(">9I", data, directory)
    size, kind, _, page_bits = struct.unpack_from("4B", data, directory + 36)
    assert (magic, flags & 2, limit, size, kind) == (0xFADE0C02, 2, start, 32, 2)
    signed, page = data[:limit], 1 << page_bits
    digests = [hashlib.sha256(signed[at : at + page]).digest() for at in range(0, limit, page)]
    assert data[directory + hashes :][: size * pages] == b"".join(digests)
