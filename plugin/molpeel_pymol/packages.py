"""Installing the packages that only some jobs need, when the user asks for it."""

from __future__ import annotations

import importlib
import site
import subprocess
import sys
import threading
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy
from pymol import CmdException, cmd, gui

REQUIREMENTS = {"gemmi": "gemmi>=0.6.5", "matplotlib": "matplotlib>=3.7", "scipy": "scipy>=1.11"}
_offered: set[str] = set()


def peel_install(package: str = "", *, _self: Any = cmd) -> None:
    """
    DESCRIPTION

        Install gemmi, matplotlib or scipy into this PyMOL, with pip.
        Without a name, install those that are missing. NumPy is never changed.

    USAGE

        peel_install [ package ]
    """
    package = package.strip().lower()
    if package and package not in REQUIREMENTS:
        raise CmdException(f"package is {package!r}; choose one of {', '.join(REQUIREMENTS)}")
    missing = [name for name in ([package] if package else REQUIREMENTS) if not find_spec(name)]
    if not missing:
        print(" molpeel: nothing is missing.")
        return
    print(f" molpeel: installing {', '.join(missing)}...")
    _pip_install([REQUIREMENTS[name] for name in missing])
    print(f" molpeel: installed {', '.join(missing)}. Run the job again.")


def offer(error: ModuleNotFoundError, _self: Any = cmd) -> str:
    """The message for a job that lacks a package. In PyMOL's window, a dialog offers it once."""
    package = (error.name or "").partition(".")[0]
    if package not in REQUIREMENTS:
        return f"this job needs {package or error}, which this PyMOL lacks; install it with pip"
    if package not in _offered and (window := gui.get_qtwindow()):
        _offered.add(package)
        _self._call_in_gui_thread(lambda: _ask(window, package))
    return f"this job needs {package}, which this PyMOL lacks; type: peel_install {package}"


def _ask(window: Any, package: str) -> None:
    """The dialog does not wait for its answer, so it cannot hold up a script."""
    from molpeel_panel.qt import Qt, QtWidgets

    buttons = QtWidgets.QMessageBox.StandardButton
    dialog = QtWidgets.QMessageBox(window)
    dialog.setWindowTitle("molpeel")
    dialog.setText(f"This job needs {package}. Download it and install it into this PyMOL?")
    dialog.setStandardButtons(buttons.Yes | buttons.No)
    dialog.setDefaultButton(buttons.No)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setModal(False)
    installer = threading.Thread(target=_install_and_tell, args=[package], name="peel_install")
    dialog.button(buttons.Yes).clicked.connect(lambda: installer.start())
    dialog.show()


def _install_and_tell(package: str) -> None:
    try:
        peel_install(package)
    except CmdException as error:
        print(error)


def _pip_install(requirements: list[str]) -> None:
    command = [_python(), "-m", "pip", "install", "--only-binary", ":all:", *requirements]
    command.append(f"numpy=={numpy.__version__}")  # PyMOL is built for it, and has it loaded.
    no_console = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    ran = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        creationflags=no_console,
    )
    if ran.returncode:
        reason = ran.stderr.decode(errors="replace").strip()[-1500:]
        raise CmdException(f"pip failed: {subprocess.list2cmdline(command)}\n{reason}")
    if site.ENABLE_USER_SITE:
        site.addsitedir(site.getusersitepackages())  # pip may just have made it
    importlib.invalidate_caches()


def _python() -> str:
    """In some builds sys.executable is PyMOL's own program, which would open a second window."""
    for path in (sys.executable, f"{sys.prefix}/python.exe", f"{sys.prefix}/bin/python3"):
        if Path(path).name.lower().startswith("python") and Path(path).is_file():
            return path
    raise CmdException("this PyMOL's Python was not found; install the package as you did PyMOL")
