"""The kernels are built again under each sanitizer, unoptimised so that it is quick, and run."""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import nanobind
import pytest

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
TOOLS = Path(sysconfig.get_path("scripts"))

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("g++"), reason="it needs GCC on Linux"
)


def output(*words, **settings):
    done = subprocess.run(words, capture_output=True, text=True, **settings)
    assert done.returncode == 0, (done.stdout + done.stderr)[-20_000:]
    return done.stdout.strip()


def extension_with(option):
    folder = ROOT / "build" / option.lower()
    settings = {
        option: "ON",
        "CMAKE_BUILD_TYPE": "None",
        "CMAKE_CXX_COMPILER": "g++",
        "CMAKE_MAKE_PROGRAM": TOOLS / "ninja",
        "CMAKE_UNITY_BUILD": "ON",
        "Python_EXECUTABLE": sys.executable,
        "nanobind_DIR": nanobind.cmake_dir(),
    }
    defined = (f"-D{name}={value}" for name, value in settings.items())
    output(TOOLS / "cmake", "-S", ROOT / "core/kernels", "-B", folder, "-G", "Ninja", *defined)
    output(TOOLS / "cmake", "--build", folder, "--parallel", "2")
    return folder / f"_native{sysconfig.get_config_var('EXT_SUFFIX')}"


def run_every_kernel(option, runtime, *arguments):
    libraries = (output("g++", f"-print-file-name={name}.so") for name in (runtime, "libstdc++"))
    settings = (
        f"LD_PRELOAD={' '.join(libraries)}",
        "ASAN_OPTIONS=detect_leaks=0",  # Python frees little at its exit
        "TSAN_OPTIONS=halt_on_error=1",
        "OPENBLAS_NUM_THREADS=1",
    )
    # GCC's sanitizers cannot cope with the addresses that newer kernels draw.
    launcher = ["setarch", platform.machine(), "--addr-no-randomize"]
    if not shutil.which("setarch") or subprocess.run([*launcher, "true"]).returncode:
        launcher = []
    script = (sys.executable, HERE / "every_kernel.py", extension_with(option), *arguments)
    environment = {**os.environ, "PYTHONPATH": str(HERE.parent)}
    assert "every kernel ran" in output(*launcher, "env", *settings, *script, env=environment)


def test_no_kernel_misuses_memory_or_has_undefined_behaviour():
    run_every_kernel("MOLPEEL_SANITIZE", "libasan", "--threads", "2", "--clusters", "30")


def test_no_kernel_has_a_data_race():
    run_every_kernel("MOLPEEL_SANITIZE_THREADS", "libtsan", "--threads", "3")
