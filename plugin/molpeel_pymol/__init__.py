"""Exact molecular surfaces, cavities, surface maps and interfaces: the peel_* commands.

Importing this adds them. For another instance of PyMOL, call `register(instance.cmd)`.
The Plugin Manager installs this file, which loads the rest from the molpeel package.
"""

import sys
from typing import Any

from pymol import cmd

try:
    from molpeel_pymol.commands import peel_panel, register
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"This PyMOL lacks {error.name}. Install molpeel into it, then restart PyMOL:\n"
        f'    "{sys.executable}" -m pip install PATH\n'
        "PATH is molpeel's wheel or source folder.",
        name=error.name,
    ) from None

__all__ = ["register"]

globals().update(register(cmd))


def __init_plugin__(app: Any = None) -> None:
    from pymol import plugins

    if plugins.HAVE_QT:
        plugins.addmenuitemqt("molpeel", peel_panel)
