"""Exact molecular surfaces, cavities, pockets, maps and interfaces.

Open Plugin > molpeel, or type `help peel_surface`.
"""

# `make release` makes this file the __init__.py of the Plugin Manager's zip. Beside it, lib/ holds
# molpeel's packages and kernels/ each platform's extensions. Python 3.7 must be able to parse it,
# so that an old PyMOL can say why it cannot go on.

from __future__ import annotations

import hashlib
import os
import platform
import sys
import sysconfig
import tempfile
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import spec_from_file_location
from pathlib import Path
from typing import Any

_HERE = Path(__file__).parent
_KERNELS = "molpeel.kernels._native"
_RESTART = "Restart PyMOL to use the molpeel that was just installed."
_OLDEST_PYTHON = (3, 10)


class _Finder:
    """Serves molpeel from this folder, ahead of any copy that pip has installed."""

    def __init__(self) -> None:
        self.packages = {folder.name for folder in (_HERE / "lib").iterdir()}
        self.kernels = _kernels_file()
        self.is_outdated = False

    def serves(self, name: str) -> bool:
        return name.partition(".")[0] in self.packages

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: Any = None
    ) -> ModuleSpec | None:
        if not self.serves(name):
            return None
        if self.is_outdated:
            raise ImportError(_RESTART)
        if name == _KERNELS:
            return spec_from_file_location(name, _loadable(self.kernels))
        return PathFinder.find_spec(name, path or [str(_HERE / "lib")])


def _platform_name() -> str:
    """Python's own processor counts: under emulation it is not the machine's."""
    if sys.platform == "win32":
        system, processor = "windows", sysconfig.get_platform().partition("-")[2]
    else:
        system, processor = sys.platform.replace("darwin", "macos"), platform.machine()
    return f"{system}-{processor.replace('amd64', 'x86_64').replace('aarch64', 'arm64')}"


def _kernels_file() -> Path:
    if sys.version_info < _OLDEST_PYTHON:
        raise ImportError(
            f"molpeel needs Python 3.10 or later, and this PyMOL has {platform.python_version()}. "
            "Install a newer PyMOL."
        )
    spec = PathFinder.find_spec(_KERNELS, [str(_HERE / "kernels" / _platform_name())])
    if not spec or not spec.origin or sysconfig.get_config_var("Py_GIL_DISABLED"):
        raise ImportError(
            f"This zip has no molpeel for this Python ({_platform_name()}, {sys.version}). "
            "Install molpeel's source package with pip; that needs a compiler."
        )
    return Path(spec.origin)


def _loadable(kernels: Path) -> Path:
    """Windows cannot delete a loaded library, which would break upgrades. So it loads a copy."""
    if sys.platform != "win32":
        return kernels
    data = kernels.read_bytes()
    copy = Path(tempfile.gettempdir(), f"molpeel-{hashlib.sha256(data).hexdigest()[:16]}.pyd")
    if not (copy.exists() and copy.read_bytes() == data):
        draft = copy.with_suffix(f".{os.getpid()}")
        draft.write_bytes(data)
        draft.replace(copy)
    return copy


def _start() -> _Finder:
    finder = _Finder()
    imported = sys.modules.get("molpeel")
    if imported and f"# Version: {imported.__version__}\n" in Path(__file__).read_text("utf-8"):
        # A pymolrc has imported this very release from pip, and it cannot be loaded twice.
        import_module("molpeel_pymol")
        return finder
    for name in [name for name in sys.modules if finder.serves(name)]:
        del sys.modules[name]
    sys.meta_path.insert(0, finder)
    import_module("molpeel_pymol")
    return finder


def __init_plugin__(app: Any = None) -> None:
    if not _finder.is_outdated:
        sys.modules["molpeel_pymol"].__init_plugin__(app)


# After an upgrade the Plugin Manager runs this file again, in the same namespace.
_finder: _Finder
if "_finder" in globals():
    _finder.is_outdated = True  # noqa: F821  The loaded modules must not meet the new files.
    print(f" {_RESTART}")
else:
    _finder = _start()
