"""Installs the plugin and works the panel with the mouse, inside PyMOL's real window.

`xvfb-run python -m pymol tests/hosts/drive_panel.py`, with tests/ on PYTHONPATH, leaves
screenshots in the current folder.
"""

import os
import time
import traceback
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from unittest.mock import patch

from matplotlib.image import imread
from pymol import cmd, gui
from pymol.plugins.installation import installPluginFromFile
from pymol.Qt import QtCore, QtGui, QtWidgets

import toy_command
from molpeel.commands import COMMANDS
from support import pymol_file

COMMANDS["toy"] = toy_command.TOY
QTest = import_module(QtCore.__name__.replace("QtCore", "QtTest")).QTest  # of PyMOL's own binding
LEFT = QtCore.Qt.MouseButton.LeftButton


def wait_until(is_done):
    deadline = time.monotonic() + 120
    while not is_done():
        assert time.monotonic() < deadline
        QtWidgets.QApplication.processEvents()
        time.sleep(0.02)


def selected(field):
    found = set()
    cmd.iterate("sele", f"found.add({field})", space={"found": found})
    return found


def screenshot(name):
    QTest.qWait(100)
    gui.get_qtwindow().screen().grabWindow(0).save(f"{name}.png")


def install_and_open():
    with patch.object(QtWidgets.QMessageBox, "information") as told:
        Path("plugins").mkdir()
        installPluginFromFile(
            find_spec("molpeel_pymol").origin, plugdir=str(Path.cwd() / "plugins")
        )
    assert "has been installed." in told.call_args.args[2]
    window = gui.get_qtwindow()
    (entry,) = (a for a in window.findChildren(QtWidgets.QAction) if a.text() == "molpeel")
    entry.trigger()
    panel = cmd.peel_panel()
    assert window.findChildren(type(panel)) == [panel]
    panel.move(window.frameGeometry().topRight())
    return panel


def run(panel, name):
    panel.tabs.setCurrentWidget(page := panel.pages[name])
    QTest.mouseClick(panel.run_button, LEFT)
    wait_until(lambda: panel.worker is None)
    return page


def work_is_off_the_interface_thread_and_can_be_cancelled(panel):
    panel.pages["toy"].editors["wait"].setChecked(True)
    panel.run("toy", "all")
    worker = panel.worker
    wait_until(lambda: panel.progress.text() == "waiting 50%")
    QTest.mouseClick(panel.cancel_button, LEFT)
    wait_until(lambda: not worker.is_alive())
    assert cmd.get_names() == ["il2"]
    assert panel.status.text() == "Cancelled."
    panel.pages["toy"].editors["wait"].setChecked(False)


def bad_input_is_told(panel):
    panel.run("toy", "<b>nothing")
    assert panel.status.text().startswith("Error: ")
    panel.selection.setEditText("il2")


def a_slider_runs_again_and_the_command_is_echoed(panel):
    page = run(panel, "toy")
    assert panel.status.text() == "peel_toy il2"
    QTest.keyClick(page.editors["probe"].slider, QtCore.Qt.Key.Key_Right)
    wait_until(lambda: panel.worker is None)
    assert panel.status.text() == "peel_toy il2, probe=1.45"
    assert page.frame.outcome.result.probe == 1.45
    assert cmd.get_names() == ["il2", "il2_toy"]


def a_sorted_row_selects_and_zooms(panel):
    views = panel.pages["toy"].views
    views.setCurrentIndex(1)
    table, view = views.currentWidget(), cmd.get_view()
    table.sortByColumn(1, QtCore.Qt.SortOrder.DescendingOrder)
    first = table.model().index(0, 0)
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(first).center())
    assert selected("resn + resi") == {first.data()}
    assert cmd.count_atoms("sele") == 24  # the most that any residue has
    wait_until(lambda: cmd.get_view() != view)


def the_picture_follows_the_mouse_and_the_selection(panel, name):
    views = panel.pages[name].views
    views.setCurrentIndex(0)
    picture = views.currentWidget()
    cmd.select("picked", "resi 76 and name NZ", enable=1)
    wait_until(lambda: len(picture.marks) == 1)
    frame, (across, down) = picture.frame(), picture.marks[0]
    point = frame.topLeft() + QtCore.QPointF(across * frame.width(), down * frame.height())
    turn = QtGui.QWheelEvent(
        point,
        point,
        QtCore.QPoint(),
        QtCore.QPoint(0, 360),
        QtCore.Qt.MouseButton.NoButton,
        QtCore.Qt.KeyboardModifier.NoModifier,
        QtCore.Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QtWidgets.QApplication.sendEvent(picture, turn)
    assert picture.frame().width() > 1.9 * frame.width()
    frame = picture.frame()
    point = frame.topLeft() + QtCore.QPointF(across * frame.width(), down * frame.height())
    QTest.mouseMove(picture, point.toPoint())
    wait_until(lambda: picture.hovered)
    assert picture.hovered == "LYS76"
    QTest.mouseClick(picture, LEFT, pos=point.toPoint())
    assert selected("resn + resi") == {"LYS76"}
    assert len(picture.marks)


def every_command_runs(panel):
    panel.selection.setEditText("il2 and not hydro")
    panel.pages["interface"].editors["units"].setText("resi 4-30; resi 82-133")
    cmd.zoom("il2")
    for name in ("surface", "area", "cavities", "interface", "map"):
        cmd.delete("il2_* sele picked")
        page = run(panel, name)
        assert panel.status.text().startswith(f"peel_{name} il2 and not hydro")
        assert "PyMOL's radii" in page.summary.text()
        screenshot(name)
    assert imread("surface.png")[300:600, 200:450, :3].mean() > 0.1  # The 3D view is not black.


def drive():
    try:
        panel = install_and_open()
        cmd.load(str(pymol_file("data/demo/il2.pdb")))
        work_is_off_the_interface_thread_and_can_be_cancelled(panel)
        bad_input_is_told(panel)
        a_slider_runs_again_and_the_command_is_echoed(panel)
        a_sorted_row_selects_and_zooms(panel)
        the_picture_follows_the_mouse_and_the_selection(panel, "toy")
        every_command_runs(panel)
        the_picture_follows_the_mouse_and_the_selection(panel, "map")
        screenshot("picked")
        panel.pages["map"].more.click()
        screenshot("more")
        Path("verdict.txt").write_text("passed")
    except BaseException:
        Path("verdict.txt").write_text(traceback.format_exc())
    finally:
        os._exit(0)


cmd._call_in_gui_thread(lambda: QtCore.QTimer.singleShot(0, drive))
