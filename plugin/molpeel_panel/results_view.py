"""A command's results: the summary, a tab for each table, and a window for each figure."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from molpeel.commands.common.outcome import Table
from molpeel_host.host import Host
from molpeel_host.task import Task
from molpeel_panel.figure_window import FigureWindow
from molpeel_panel.links import Links
from molpeel_panel.qt import QtWidgets
from molpeel_panel.result import Result
from molpeel_panel.table_view import TableView
from molpeel_panel.text import Text, title

Vary = Callable[[Task, dict[str, Any]], None]


class ResultsView(QtWidgets.QWidget):
    """When several models were run, each by itself, a list chooses the one to show.

    `vary` is called with a task and other values for its options, when a chosen row needs those.
    """

    def __init__(self, host: Host, tell: Callable[[str], None], vary: Vary) -> None:
        super().__init__()
        self._host, self._tell, self._vary = host, tell, vary
        self._results: list[Result] = []
        self.task: Task | None = None  # the one shown
        self.windows: dict[str, FigureWindow] = {}  # by the figure's name
        self.chooser = QtWidgets.QComboBox()
        self.chooser.activated.connect(self._show)
        self.summary = Text()
        self._buttons = QtWidgets.QHBoxLayout()
        self.tables = QtWidgets.QTabWidget()
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.addWidget(self.chooser)
        layout.addWidget(self.summary)
        layout.addLayout(self._buttons)
        layout.addWidget(self.tables, 1)
        layout.addStretch()
        self._hold([])

    @property
    def selections(self) -> list[str]:
        return [result.task.selection for result in self._results]

    @property
    def table_in_view(self) -> str | None:
        if self.task is None or not self.task.outcome.tables:
            return None
        return self.task.outcome.tables[self.tables.currentIndex()].name

    def add(self, result: Result, beside: bool, open_figures: bool) -> None:
        self._hold([*self._results, result] if beside else [result])
        if open_figures and result.pictures:
            self.open_figure(result.pictures[0].figure.name)

    def open_figure(self, name: str) -> None:
        self.windows[name].show()
        self.windows[name].raise_()

    def drop_closed(self) -> bool:
        """Forget the results for atoms that are gone. Returns whether there were any."""
        kept = [each for each in self._results if self._host.is_open(each.task.frames[0].reading)]
        if len(kept) == len(self._results):
            return False
        self._hold(kept)
        return True

    def _hold(self, results: list[Result]) -> None:
        self._results = results
        self.chooser.clear()
        self.chooser.addItems(self.selections)
        self.chooser.setCurrentIndex(len(results) - 1)
        self.chooser.setVisible(len(results) > 1)
        self._show(len(results) - 1)

    def _show(self, index: int) -> None:
        result = self._results[index] if self._results else None
        self.task = result.task if result else None
        self.summary.setText(self._text(result) if result else "")
        self._show_tables()
        self._show_figures(result)

    def _text(self, result: Result) -> str:
        task = result.task
        lines = [*(f"Warning: {warning}" for warning in task.warnings), task.outcome.summary]
        if len(task.readings) > 1 and task.series is None:
            lines.append(f"This is the first of {len(task.readings):,} states.")
        if result.missing:
            lines.append(f"No figure: {self._host.missing_package(result.missing)}")
        return "\n".join(lines)

    def _show_tables(self) -> None:
        current = self.tables.currentIndex()
        while old := self.tables.widget(0):
            self.tables.removeTab(0)
            old.deleteLater()
        if self.task is not None:
            links = Links(self._host, self.task, self._tell)
            for table in self.task.outcome.tables:
                view = TableView(table, partial(self._choose_rows, links, table))
                self.tables.addTab(view, title(table.name))
        self.tables.setCurrentIndex(current)
        self.tables.setVisible(self.tables.count() > 0)

    def _choose_rows(self, links: Links, table: Table, rows: list[int]) -> None:
        if table.option and len(rows) == 1 and rows[0] != table.current:
            self._vary(links.task, {table.option: table.columns[table.option][rows[0]]})
        else:
            links.choose_rows(table, rows)

    def _show_figures(self, result: Result | None) -> None:
        while item := self._buttons.takeAt(0):
            if button := item.widget():
                button.hide()
                button.deleteLater()
        old, self.windows = self.windows, {}
        if result is not None:
            links = Links(self._host, result.task, self._tell)
            for picture in result.pictures:
                name = picture.figure.name
                if window := old.pop(name, None):
                    window.replace_picture(picture, links)
                self.windows[name] = window or FigureWindow(self, picture, links)
                self._add_button(name)
        for window in old.values():
            window.close()
            window.deleteLater()

    def _add_button(self, figure: str) -> None:
        button = QtWidgets.QPushButton(f"Figure: {title(figure).lower()}")
        button.clicked.connect(lambda *_: self.open_figure(figure))
        self._buttons.addWidget(button)
