"""One library of sines, logarithms and the like for every platform: musl's, which Zig brings.

Each system's own rounds the last bit in its own way, and relaxing a map magnifies that bit.
"""

from importlib.metadata import distribution
from pathlib import Path

_LIBC = Path(str(distribution("ziglang").locate_file("ziglang/lib/libc")))
LICENCE = _LIBC / "musl/COPYRIGHT"

# Those of the kernels' functions whose results IEEE 754 does not fix, and what they call.
_FUNCTIONS = ("acos", "atan", "atan2", "cbrt", "cos", "exp", "log", "pow", "sin", "sincos")
_HELPERS = ("__cos", "__sin", "__rem_pio2", "__rem_pio2_large", "exp_data", "log_data", "pow_data")
_ERRORS = ("__math_divzero", "__math_invalid", "__math_oflow", "__math_uflow", "__math_xflow")

# They stand in for the headers of the rest of musl, which is only for Linux.
_HEADERS = {
    "math.h": f'#include "{_LIBC}/include/generic-musl/math.h"',
    "bits/alltypes.h": "typedef float float_t;\ntypedef double double_t;",
    "features.h": "",
    "endian.h": "",
    "fp_arch.h": "",
}
# For Apple's systems, Clang calls this in place of sincos.
_APPLE = """
void sincos(double, double*, double*);
struct pair { double sine, cosine; } __sincos_stret(double angle) {
    struct pair both;
    sincos(angle, &both.sine, &both.cosine);
    return both;
}
"""


def sources(folder: Path) -> list[Path]:
    """The C files, for `flags(folder)`. What musl lacks is written into the folder."""
    (folder / "bits").mkdir(parents=True, exist_ok=True)
    for name, text in (_HEADERS | {"apple.c": _APPLE}).items():
        (folder / name).write_text(f"{text}\n", "utf-8")
    names = (*_FUNCTIONS, *_HELPERS, *_ERRORS)
    return [folder / "apple.c", *(_LIBC / f"musl/src/math/{name}.c" for name in names)]


def flags(folder: Path) -> list[str]:
    includes = [f"-I{folder}", f"-I{_LIBC}/musl/src/internal"]
    unfused = ["-ffp-contract=off", "-U__FP_FAST_FMA"]  # log and pow would fuse products on ARM.
    return ["-std=c99", "-ffreestanding", "-w", "-Dhidden=", *unfused, *includes]
