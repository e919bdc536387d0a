"""The panel: the atoms, a tab for each command, and the running of one at a time."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from molpeel import InputError
from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Kind
from molpeel_host.host import Host
from molpeel_host.task import Task
from molpeel_panel.form import NameBox
from molpeel_panel.help_window import HelpWindow
from molpeel_panel.page import Page
from molpeel_panel.qt import Qt, QtCore, QtWidgets
from molpeel_panel.result import prepared
from molpeel_panel.saving import save_result
from molpeel_panel.text import Text
from molpeel_panel.worker import Worker

_WORK_INTERVAL = 30  # ms
_SCENE_INTERVAL = 500  # ms; PyMOL does not announce that an object was deleted.


@dataclass
class _Run:
    """One click, or one move of a slider: the same options for each of some selections."""

    page: Page
    given: dict[str, Any]
    waiting: list[str]
    moves_camera: bool = True
    opens_figures: bool = True
    shown: list[Task] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)


class Panel(QtWidgets.QWidget):
    def __init__(self, host: Host) -> None:
        super().__init__()
        self._host = host
        self.worker: Worker | None = None
        self._cancelled: Worker | None = None  # the last one, until it is joined
        self._run: _Run | None = None

        self.selection = NameBox(host, Kind.SELECTION)
        self.status = Text(most_lines=5)
        self.tabs = QtWidgets.QTabWidget()
        self.pages = {
            name: Page(command, host, self._start_again, self.status.setText, self._vary)
            for name, command in COMMANDS.items()
        }
        for name, page in self.pages.items():
            self.tabs.addTab(page, name.capitalize())
        self.tabs.currentChanged.connect(lambda _: self._update_buttons())
        self.progress = QtWidgets.QProgressBar()
        self.help_window = HelpWindow(self)
        self.run_button = _button("Run", self._start)
        self.cancel_button = _button("Cancel", self.cancel)
        self.save_button = _button("Save…", self._save)
        self.help_button = _button("Help", self._help)
        self._lay_out()

        self._work_timer = QtCore.QTimer(self)
        self._work_timer.timeout.connect(self._watch_work)
        self._scene_timer = QtCore.QTimer(self)
        self._scene_timer.timeout.connect(self._watch_scene)
        self._scene_timer.start(_SCENE_INTERVAL)
        if application := QtWidgets.QApplication.instance():
            application.aboutToQuit.connect(self.shut_down)
        self._update_buttons()

    def sizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(600, 820)

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._start()
        else:
            super().keyPressEvent(event)

    def run(self, command: str, selection: str = "") -> None:
        """Turn to a command's tab and run it with the options shown there."""
        self.tabs.setCurrentWidget(self.pages[command])
        self.selection.setEditText(selection)
        self._start()

    def present(self, task: Task) -> None:
        """Fill a tab from a typed command, which the host has already shown."""
        if (page := self.pages.get(task.command.name)) is None:
            return
        self.tabs.setCurrentWidget(page)
        self.selection.setEditText("" if task.selection == "all" else task.selection)
        page.fill(task.given | {"save": None})  # A slider must not write the file again.
        page.present(prepared(task), beside=False, open_figures=True)
        self._update_buttons()

    def cancel(self) -> None:
        """The thread stops at its next report of progress, and its results are dropped."""
        if self.worker is not None:
            self.worker.is_cancelled = True
            self._cancelled, self.worker = self.worker, None
            self.status.setText("Cancelled.")
        self._run = None
        self._update_buttons()

    def shut_down(self) -> None:
        """Cancel the work and wait until its thread has ended."""
        self.cancel()
        self._work_timer.stop()
        self._scene_timer.stop()
        if self._cancelled is not None:
            self._cancelled.join()
            self._cancelled = None

    @property
    def _page(self) -> Page:
        return list(self.pages.values())[self.tabs.currentIndex()]

    def _lay_out(self) -> None:
        top = QtWidgets.QHBoxLayout()
        top.addWidget(QtWidgets.QLabel("Atoms"))
        top.addWidget(self.selection, 1)
        buttons = QtWidgets.QHBoxLayout()
        for button in (self.run_button, self.cancel_button, self.save_button, self.help_button):
            buttons.addWidget(button)
        layout = QtWidgets.QVBoxLayout(self)
        layout.addLayout(top)
        layout.addLayout(buttons)
        layout.addWidget(self.tabs, 1)
        layout.addWidget(self.progress)
        layout.addWidget(self.status)

    def _start(self) -> None:
        page, typed = self._page, self.selection.currentText().strip()
        given = page.given()
        try:
            selections = [typed] if typed else self._host.defaults_for(page.command, given)
        except InputError as error:
            self.status.setText(f"Error: {error}")
        else:
            self._begin(_Run(page, given, selections))

    def _start_again(self) -> None:
        page = self._page
        if selections := page.results.selections:
            self._begin(
                _Run(page, page.given(), selections, moves_camera=False, opens_figures=False)
            )

    def _vary(self, task: Task, changes: dict[str, Any]) -> None:
        page = self.pages[task.command.name]
        page.fill(task.given | changes | {"save": None})
        self._begin(_Run(page, page.given(), [task.selection], opens_figures=False))

    def _begin(self, run: _Run) -> None:
        self.cancel()
        if not run.waiting:
            self._tell(run, "Error: no structure is shown; open one, or type a selection")
        elif len(run.waiting) > 1 and run.given.keys() & {"name", "save"}:
            self._tell(run, "Error: Name and Save are for one model; choose it beside Atoms")
            run.waiting.clear()
        self._start_next(run)

    def _start_next(self, run: _Run) -> None:
        self._run = run
        while run.waiting and self.worker is None:
            selection = run.waiting.pop(0)
            try:
                task = Task(self._host, run.page.command, selection, run.given)
            except (InputError, ModuleNotFoundError) as error:
                self._tell_error(run, error)
                continue
            self._tell(run, self._host.echo(run.page.command, selection, run.given))
            self.worker = Worker(task, after=self._cancelled)
            self.worker.start()
            self.progress.reset()
            self._work_timer.start(_WORK_INTERVAL)
        self._update_buttons()

    def _watch_work(self) -> None:
        if self._cancelled is not None and not self._cancelled.is_alive():
            self._cancelled.join()
            self._cancelled = None
        worker, run = self.worker, self._run
        if worker is None or run is None:
            if self._cancelled is None:
                self._work_timer.stop()
        elif worker.is_alive():
            self.progress.setFormat(f"{worker.stage} %p%")
            self.progress.setValue(round(100 * worker.fraction))
        elif not self._host.is_busy():
            worker.join()
            self.worker = None
            try:
                self._show(worker, run)
            except Exception as error:
                self._tell_error(run, error)
                if not isinstance(error, InputError | ModuleNotFoundError):
                    raise  # for the host to report as a bug
            finally:
                self._start_next(run)

    def _show(self, worker: Worker, run: _Run) -> None:
        if worker.error:
            raise worker.error
        assert worker.result is not None
        self._host.show(worker.task)
        self._host.report(worker.task)
        if run.moves_camera:
            self._host.view(worker.task)
        run.page.present(worker.result, beside=bool(run.shown), open_figures=run.opens_figures)
        run.shown.append(worker.task)

    def _watch_scene(self) -> None:
        if self._host.is_busy():
            return
        for page in self.pages.values():
            if page.results.drop_closed():
                self._host.cache.clear()
                self._update_buttons()
        if self.isVisible() and (box := self.selection.lineEdit()):
            box.setPlaceholderText("; ".join(self._host.defaults()))

    def _tell(self, run: _Run, message: str) -> None:
        run.messages.append(message)
        self.status.setText("\n".join(run.messages))

    def _tell_error(self, run: _Run, error: Exception) -> None:
        if isinstance(error, ModuleNotFoundError):
            self._tell(run, f"Error: {self._host.missing_package(error)}")
        else:
            self._tell(run, f"Error: {error}")

    def _save(self) -> None:
        results = self._page.results
        if results.task is not None:
            self.status.setText(save_result(self, results.task, results.table_in_view))

    def _help(self) -> None:
        self.help_window.explain(self._page.command, self._host.options)

    def _update_buttons(self) -> None:
        self.cancel_button.setEnabled(self.worker is not None)
        self.progress.setVisible(self.worker is not None)
        self.save_button.setEnabled(self._page.results.task is not None)


def _button(text: str, action: Any) -> QtWidgets.QPushButton:
    button = QtWidgets.QPushButton(text)
    button.clicked.connect(lambda *_: action())
    return button
