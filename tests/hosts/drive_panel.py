"""Installs the plugin and works the panel with the mouse, inside PyMOL's real window.

`xvfb-run python -m pymol tests/hosts/drive_panel.py`, with tests/ on PYTHONPATH, leaves
screenshots in the current folder.
"""

import os
import threading
import time
import traceback
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from unittest.mock import patch

import numpy as np
from matplotlib.image import imread
from pymol import cmd, gui
from pymol.plugins.installation import installPluginFromFile
from pymol.Qt import QtCore, QtGui, QtWidgets

import toy_command
from molpeel.commands import COMMANDS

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
    cmd.iterate("?peel_sele", f"found.add({field})", space={"found": found})
    return found


def screenshot(name):
    QTest.qWait(100)
    gui.get_qtwindow().screen().grabWindow(0).save(f"{name}.png")


def run(panel, name, selection=None):
    panel.tabs.setCurrentWidget(page := panel.pages[name])
    if selection is not None:
        panel.selection.setEditText(selection)
    QTest.mouseClick(panel.run_button, LEFT)
    wait_until(lambda: panel.worker is None)
    return page


def click_row(page, tab, row):
    page.results.tables.setCurrentIndex(tab)
    table = page.results.tables.currentWidget()
    cell = table.model().index(row, 0)
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(cell).center())
    return cell.data()


def pixel_of(view, x, y):
    """From a figure's data to its widget."""
    frame, (across, down) = view.frame(), view.picture.to_places.transform((x, y))
    return frame.topLeft() + QtCore.QPointF(across * frame.width(), down * frame.height())


def on_screen(name):
    """Where the middle of each side of an object's box is, from -1 to 1 across the window."""
    view, (width, height) = cmd.get_view(), cmd.get_viewport()
    low, high = np.array(cmd.get_extent(name))
    points = (low + high) / 2 + np.vstack([np.diag(high - low), np.diag(low - high)]) / 2
    seen = (points - view[12:15]) @ np.reshape(view[:9], (3, 3)) + view[9:12]
    return seen[:, :2] / -seen[:, 2:] / np.tan(np.radians(10)) / (width / height, 1)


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


def work_is_off_the_interface_thread_and_cancelled_work_is_joined(panel):
    panel.pages["toy"].editors["wait"].setChecked(True)
    panel.run("toy", "all")
    wait_until(lambda: panel.progress.text() == "waiting 50%")
    first = panel.worker
    panel.run("toy", "all")  # It cancels the first, and waits for it.
    wait_until(lambda: panel.worker.stage == "waiting")
    assert not first.is_alive()
    QTest.mouseClick(panel.cancel_button, LEFT)
    wait_until(lambda: "molpeel" not in [thread.name for thread in threading.enumerate()])
    assert cmd.get_names() == ["il2"]
    assert panel.status.text() == "Cancelled."


def atoms_that_move_during_the_work_get_their_result_where_they_are(panel):
    panel.run("toy", "il2")
    wait_until(lambda: panel.worker.stage == "waiting")
    cmd.translate([7, 0, 0], object="il2", camera=0)
    toy_command.RELEASE.set()
    wait_until(lambda: panel.worker is None)
    toy_command.RELEASE.clear()
    middle = np.mean(cmd.get_extent("il2_toy"), axis=0)
    assert np.allclose(middle, cmd.get_coords("il2")[0], atol=1e-3)
    panel.pages["toy"].editors["wait"].setChecked(False)
    cmd.matrix_reset("il2", mode=1)


def bad_input_is_told_in_lines_that_wrap(panel):
    width = panel.width()
    panel.run("toy", "<b>nothing" + "x" * 150)
    QTest.qWait(50)
    assert panel.status.text().startswith("Error: ")
    assert panel.width() == width
    assert panel.status.document().idealWidth() <= panel.status.width()


def enter_runs_and_a_slider_runs_again(panel):
    page = panel.pages["toy"]
    panel.selection.setEditText("il2")
    QTest.keyClick(panel.selection, QtCore.Qt.Key.Key_Return)
    wait_until(lambda: panel.worker is None)
    assert panel.status.text() == "peel_toy il2"
    QTest.keyClick(page.editors["probe"].slider, QtCore.Qt.Key.Key_Right)
    wait_until(lambda: panel.worker is None)
    assert panel.status.text() == "peel_toy il2, probe=1.45"
    assert page.results.task.outcome.result.probe == 1.45
    assert cmd.get_names() == ["il2", "il2_toy"]


def a_sorted_row_shows_its_residue_and_leaves_the_users_selection(panel):
    page, view = panel.pages["toy"], cmd.get_view()
    cmd.select("sele", "resi 10")
    page.results.tables.currentWidget().sortByColumn(1, QtCore.Qt.SortOrder.DescendingOrder)
    for row in (1, 0):
        residue = click_row(page, 0, row)
        assert selected("resn + resi") == {residue}
    assert cmd.count_atoms("peel_sele") == 24  # the most that any residue has
    assert cmd.index("rep sticks") == cmd.index("peel_sele")
    assert cmd.index("sele") == cmd.index("resi 10")
    wait_until(lambda: cmd.get_view() != view)


def by_default_each_shown_model_is_run_by_itself(panel):
    for name in ("second", "hidden"):
        cmd.fab("AKA", name)
    cmd.disable("hidden")
    results = run(panel, "toy", "").results
    assert panel.status.text().split("\n") == [
        f"peel_toy {n}, probe=1.45" for n in ("il2", "second")
    ]
    assert len(results.task.outcome.result.atoms) == cmd.count_atoms("second")
    cmd.delete("second second_toy hidden")
    wait_until(lambda: results.task.selection == "il2")
    assert len(results.task.outcome.result.atoms) == cmd.count_atoms("il2")


def units_choose_their_models(panel):
    cmd.fab("AKA", "ligand")
    page = panel.pages["toy"]
    for units, selection in (("resi 20; resi 30", "il2"), ("resi 20; ligand", "il2 or ligand")):
        page.editors["units"].setText(units)
        assert run(panel, "toy", "").results.selections == [selection]
    page.editors["units"].setText("")
    cmd.delete("ligand peel_toy")
    run(panel, "toy", "")


def help_save_and_browse(panel):
    QTest.mouseClick(panel.help_button, LEFT)
    assert panel.help_window.isVisible()
    assert "Run until released." in panel.help_window.toPlainText()
    panel.help_window.close()

    def answer(name):
        dialog = QtWidgets.QApplication.activeModalWidget()
        dialog.findChild(QtWidgets.QLineEdit).setText(str(Path(name).absolute()))
        QTest.keyClick(dialog, QtCore.Qt.Key.Key_Return)

    QtCore.QTimer.singleShot(0, lambda: answer("rows"))
    QTest.mouseClick(panel.save_button, LEFT)
    assert Path("rows.csv").read_text("utf-8").startswith("residue,atoms")
    page = panel.pages["toy"]
    QtCore.QTimer.singleShot(0, lambda: answer("rows.csv"))
    page.editors["grid"].parent().findChild(QtWidgets.QPushButton).click()
    assert page.given()["grid"] == str(Path("rows.csv").absolute())


def typed_commands_fill_the_panel(panel):
    cmd.do("peel_area il2 and resi 4-20, probe=2")
    page = panel.pages["area"]
    wait_until(lambda: page.results.task)
    assert panel.tabs.currentWidget() is page
    assert "probe 2 Å" in page.results.summary.text()
    assert page.given() == {"probe": "2"}


def every_command_runs_and_comes_into_view(panel):
    panel.pages["interface"].editors["units"].setText("resi 4-30; resi 82-133")
    for name in ("surface", "cavities", "interface", "map"):
        cmd.delete("il2_* *sele")
        cmd.zoom("resi 4")
        page = run(panel, name, "il2 and not hydro")
        assert panel.status.text().startswith(f"peel_{name} il2 and not hydro")
        assert "PyMOL's radii" in page.results.summary.text()
        assert (np.abs(on_screen(f"il2_{name}")) < 1.1).all()
        screenshot(name)
    assert np.abs(on_screen("il2_map.globe")).max() < 1
    assert imread("surface.png")[300:600, 200:450, :3].mean() > 0.1  # The 3D view is not black.


def marks_leave_the_cells_of_a_contact_map_clear(panel):
    window = panel.pages["interface"].results.windows["contact_map"]
    assert window.isWindow()
    assert window.isVisible()

    def pixels():
        image = window.view.grab().toImage()
        cells = window.view.picture.figure.places_of(np.arange(500))
        return [image.pixel(pixel_of(window.view, *cell).toPoint()) for cell in cells], image

    before, bare = pixels()
    cmd.select("sele", "il2 and resi 4-20", enable=1)
    wait_until(lambda: len(window.view.marks))
    after, marked = pixels()
    assert len(before) > 5
    assert after == before
    assert marked != bare
    window.raise_()
    screenshot("contacts")
    window.close()


def the_map_follows_the_mouse_and_the_selection(panel):
    window = panel.pages["map"].results.windows["map"]
    view = window.view
    assert view.width() >= 750
    cmd.select("sele", "resi 76 and name NZ", enable=1)
    wait_until(lambda: len(view.marks) == 1)
    place = view.picture.to_places.inverted().transform(view.marks[0])
    width, point = view.frame().width(), pixel_of(view, *place)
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
    QtWidgets.QApplication.sendEvent(view, turn)
    assert view.frame().width() > 1.9 * width
    point = pixel_of(view, *place).toPoint()
    QTest.mouseMove(view, point)
    wait_until(window.pointed_at.text)
    assert window.pointed_at.text() == "LYS76"
    QTest.mouseClick(view, LEFT, pos=point)
    assert selected("resn + resi") == {"LYS76"}
    assert cmd.index("rep sticks") == cmd.index("resi 76")
    screenshot("picked")


def a_closed_models_map_goes_with_it(panel):
    results = panel.pages["map"].results
    assert results.windows["map"].isVisible()
    cmd.delete("all")
    cmd.fab("AKDEAAFA", "il2", ss=1)  # Another molecule takes its name at once.
    wait_until(lambda: results.task is None)
    assert not results.windows
    assert not results.summary.text()


def a_surface_follows_its_atoms(panel):
    cmd.peel_surface("il2", name="skin", follow=1)
    left = cmd.get_extent("skin")[0][0]
    cmd.translate([5, 0, 0], "il2", camera=0)
    wait_until(lambda: abs(cmd.get_extent("skin")[0][0] - left - 5) < 0.05)
    cmd.color("red", "il2")
    wait_until(lambda: cmd.get_color_tuple(cmd.get_object_color_index("skin")) == (1, 0, 0))


def a_scripts_pictures_keep_up_with_the_view_and_the_state(panel):
    cmd.create("il2", "il2", 1, 2)
    cmd.translate([0, 3, 0], "il2", state=2, camera=0)
    cmd.peel_surface("il2", name="skin", follow=1, colour="charge")
    cmd.frame(2)
    cmd.turn("y", 80)
    cmd.png("at_once.png", 320, 240)
    QTest.qWait(300)
    cmd.png("later.png", 320, 240)
    assert np.abs(imread("at_once.png") - imread("later.png")).mean() < 1e-4
    assert imread("later.png")[-8, 100:220, :3].mean() > 0.8  # the bar's card


def a_click_on_a_series_goes_to_that_state(panel):
    for state in range(2, 7):
        cmd.create("il2", "il2", 1, state)
        cmd.translate([state, 0, 0], "il2 and resi 1", state=state, camera=0)
    panel.pages["area"].editors["state"].setText("0")
    page = run(panel, "area", "il2")
    view = page.results.windows["frames"].view
    QTest.mouseClick(view, LEFT, pos=QtCore.QPoint(round(pixel_of(view, 5, 0).x()), 200))
    assert cmd.get_state() == 5
    assert click_row(page, 0, 2) == "3"
    assert cmd.get_state() == 3
    screenshot("series")
    page.more.click()
    screenshot("more")


def a_crystal_contacts_row_draws_that_neighbour(panel):
    cmd.load("$PYMOL_DATA/tut/1hpv.pdb", "crystal")
    panel.pages["interface"].fill({"neighbour": 2, "show": "surfaces", "sc": "off"})
    page = run(panel, "interface", "crystal and polymer")
    before = cmd.get_extent("crystal_interface.neighbour")
    page.results.windows["contact_map"].close()
    assert click_row(page, 0, 2) == "3"
    wait_until(lambda: panel.worker is None)
    assert page.results.task.outcome.totals["neighbour"] == 3
    assert cmd.get_extent("crystal_interface.neighbour") != before
    (chosen,) = page.results.tables.currentWidget().selectionModel().selectedRows()
    assert chosen.data() == "3"
    assert not page.results.windows["contact_map"].isVisible()


def a_docked_panel_fits_a_small_screen_and_its_figure_clears_the_scene(panel):
    from molpeel_pymol.host import host_of  # not before the plugin is installed

    main, docked = QtWidgets.QMainWindow(), type(panel)(host_of(cmd))
    dock = QtWidgets.QDockWidget()
    dock.setWidget(docked)
    main.setCentralWidget(scene := QtWidgets.QWidget())
    main.addDockWidget(QtCore.Qt.DockWidgetArea.RightDockWidgetArea, dock)
    main.setGeometry(0, 0, main.screen().availableGeometry().width(), 420)
    main.show()
    run(docked, "interface", "crystal and polymer")
    window = run(docked, "map", "crystal and chain A and resi 1-20").results.windows["map"]
    QTest.qWait(100)
    assert main.height() == 420
    assert window.isVisible()
    assert window.x() >= scene.geometry().right()
    docked.shut_down()
    main.close()


def shutting_down_waits_for_the_work(panel):
    panel.pages["toy"].fill({"wait": True})
    panel.run("toy", "il2")
    worker = panel.worker
    panel.shut_down()
    assert not worker.is_alive()


def drive():
    QtWidgets.QApplication.setAttribute(QtCore.Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    try:
        panel = install_and_open()
        cmd.load("$PYMOL_DATA/demo/il2.pdb")
        for step in (
            work_is_off_the_interface_thread_and_cancelled_work_is_joined,
            atoms_that_move_during_the_work_get_their_result_where_they_are,
            bad_input_is_told_in_lines_that_wrap,
            enter_runs_and_a_slider_runs_again,
            a_sorted_row_shows_its_residue_and_leaves_the_users_selection,
            by_default_each_shown_model_is_run_by_itself,
            units_choose_their_models,
            help_save_and_browse,
            typed_commands_fill_the_panel,
            every_command_runs_and_comes_into_view,
            marks_leave_the_cells_of_a_contact_map_clear,
            the_map_follows_the_mouse_and_the_selection,
            a_closed_models_map_goes_with_it,
            a_surface_follows_its_atoms,
            a_scripts_pictures_keep_up_with_the_view_and_the_state,
            a_click_on_a_series_goes_to_that_state,
            a_crystal_contacts_row_draws_that_neighbour,
            a_docked_panel_fits_a_small_screen_and_its_figure_clears_the_scene,
            shutting_down_waits_for_the_work,
        ):
            step(panel)
        Path("verdict.txt").write_text("passed", "utf-8")
    except BaseException:
        Path("verdict.txt").write_text(traceback.format_exc(), "utf-8")
    finally:
        os._exit(0)


cmd._call_in_gui_thread(lambda: QtCore.QTimer.singleShot(0, drive))
