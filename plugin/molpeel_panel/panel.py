"""The panel: the atoms, a tab for each command, and the running of one at a time."""

from __future__ import annotations

from molpeel import InputError
from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Kind
from molpeel_host.host import Host
from molpeel_host.task import Task
from molpeel_panel.form import NameBox
from molpeel_panel.page import Page, plain_label
from molpeel_panel.qt import QtCore, QtWidgets
from molpeel_panel.worker import Worker

_WATCH_INTERVAL = 30  # ms


class Panel(QtWidgets.QWidget):
    def __init__(self, host: Host) -> None:
        super().__init__()
        self._host = host
        self.worker: Worker | None = None
        self._timer = QtCore.QTimer(self)
        self._timer.timeout.connect(self._watch)

        self.selection = NameBox(host, Kind.SELECTION)
        self.selection.setEditText("all")
        self.status = plain_label("")
        self.tabs = QtWidgets.QTabWidget()
        self.pages = {
            name: Page(command, host, self._start, self.status.setText)
            for name, command in COMMANDS.items()
        }
        for name, page in self.pages.items():
            self.tabs.addTab(page, name.capitalize())
        self.progress = QtWidgets.QProgressBar()
        self.run_button = QtWidgets.QPushButton("Run")
        self.run_button.clicked.connect(lambda *_: self._start())
        self.cancel_button = QtWidgets.QPushButton("Cancel")
        self.cancel_button.clicked.connect(lambda *_: self.cancel())
        self._set_busy(False)

        top = QtWidgets.QHBoxLayout()
        top.addWidget(QtWidgets.QLabel("Atoms"))
        top.addWidget(self.selection, 1)
        top.addWidget(self.run_button)
        top.addWidget(self.cancel_button)
        layout = QtWidgets.QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.tabs, 1)
        layout.addWidget(self.progress)
        layout.addWidget(self.status)

    def sizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(600, 820)

    def run(self, command: str, selection: str) -> None:
        """Turn to a command's tab and run it with the options shown there."""
        self.tabs.setCurrentWidget(self.pages[command])
        self.selection.setEditText(selection)
        self._start()

    def cancel(self) -> None:
        """The thread stops at its next report of progress, and its results are dropped."""
        if self.worker is not None:
            self.worker.is_cancelled = True
            self.status.setText("Cancelled.")
        self._set_busy(False)

    def _start(self) -> None:
        self.cancel()
        page = list(self.pages.values())[self.tabs.currentIndex()]
        selection, given = self.selection.currentText().strip() or "all", page.given()
        try:
            task = Task(self._host, page.command, selection, given)
        except InputError as error:
            self.status.setText(f"Error: {error}")
            return
        self.status.setText(self._host.echo(page.command, selection, given))
        self.worker = Worker(task)
        self.worker.start()
        self._set_busy(True)

    def _watch(self) -> None:
        if (worker := self.worker) is None:
            return
        if worker.is_alive():
            self.progress.setFormat(f"{worker.stage} %p%")
            self.progress.setValue(round(100 * worker.fraction))
            return
        self._set_busy(False)
        try:
            if worker.error:
                raise worker.error
            self._host.show(worker.task)
            self._host.report(worker.task)
        except Exception as error:
            self.status.setText(f"Error: {error}")
            if not isinstance(error, InputError):
                raise  # for the host to report as a bug
        else:
            self.pages[worker.task.command.name].present(worker.task.frames[0], worker.pictures)

    def _set_busy(self, is_busy: bool) -> None:
        self.cancel_button.setEnabled(is_busy)
        self.progress.setVisible(is_busy)
        self.progress.reset()
        if is_busy:
            self._timer.start(_WATCH_INTERVAL)
        else:
            self._timer.stop()
            self.worker = None
