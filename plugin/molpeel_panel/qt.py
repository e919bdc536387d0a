"""The Qt binding that the host already runs. Enums are spelled in full, as every binding takes."""

import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PySide6 import QtCore, QtGui, QtWidgets
elif "chimerax.core" in sys.modules:
    from Qt import QtCore, QtGui, QtWidgets
else:
    from pymol.Qt import QtCore, QtGui, QtWidgets

Qt = QtCore.Qt

__all__ = ["Qt", "QtCore", "QtGui", "QtWidgets"]
