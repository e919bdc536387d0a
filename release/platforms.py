"""The platforms and the versions of Python that a release serves."""

from dataclasses import dataclass

# nanobind can use the stable ABI from Python 3.12 on, so the last build serves all later versions.
PYTHONS = ("3.10", "3.11", "3.12")
STABLE_ABI = PYTHONS[-1]


@dataclass(frozen=True)
class Platform:
    """One platform, as each tool names it."""

    name: str  # ours; the PyMOL plugin's loader derives it from the running Python
    wheel: str
    zig: str
    conda: str
    multiarch: str  # in the file names of CPython's extensions

    @property
    def system(self) -> str:
        return self.name.partition("-")[0]

    def extension_suffix(self, python: str) -> str:
        """Python tries its own version's suffix first, and then the stable ABI's."""
        digits = python.replace(".", "")
        if self.system == "windows":
            return ".pyd" if python == STABLE_ABI else f".cp{digits}-{self.multiarch}.pyd"
        return ".abi3.so" if python == STABLE_ABI else f".cpython-{digits}-{self.multiarch}.so"


_ROWS = """
linux-x86_64    manylinux_2_17_x86_64   x86_64-linux-gnu.2.17   linux-64       x86_64-linux-gnu
linux-arm64     manylinux_2_17_aarch64  aarch64-linux-gnu.2.17  linux-aarch64  aarch64-linux-gnu
windows-x86_64  win_amd64               x86_64-windows-gnu      win-64         win_amd64
macos-arm64     macosx_11_0_arm64       aarch64-macos.11.0      osx-arm64      darwin
macos-x86_64    macosx_10_15_x86_64     x86_64-macos.10.15      osx-64         darwin
"""
PLATFORMS = {row.split()[0]: Platform(*row.split()) for row in _ROWS.strip().splitlines()}
