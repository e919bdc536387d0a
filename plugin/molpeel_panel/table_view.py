"""A sortable Table whose rows can be chosen."""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from html import escape
from math import inf
from numbers import Real
from typing import Any

from molpeel.commands.common.outcome import Table
from molpeel.commands.common.printing import cell_text
from molpeel_panel.qt import Qt, QtCore, QtWidgets

_WIDEST_COLUMN = 300  # pixels
_TIP_WIDTH = 60  # letters


class TableView(QtWidgets.QTableView):
    def __init__(self, table: Table, choose: Callable[[list[int]], None]) -> None:
        super().__init__()
        self._choose, self._has_current_row = choose, table.current is not None
        self._rows = _Rows(table, self)
        self.setModel(self._rows)
        self.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setResizeContentsPrecision(50)
        self.setSortingEnabled(True)
        self.resizeColumnsToContents()
        for column in range(self._rows.columnCount()):
            self.setColumnWidth(column, min(self.columnWidth(column), _WIDEST_COLUMN))
        if table.current is not None:
            self.selectRow(table.current)
        self.selectionModel().selectionChanged.connect(self._choose_rows)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        if self._has_current_row:
            self.scrollTo(self.currentIndex())

    def _choose_rows(self, *changes: Any) -> None:
        rows = [self._rows.order[index.row()] for index in self.selectionModel().selectedRows()]
        if rows:
            self._choose(rows)


class _Rows(QtCore.QAbstractTableModel):
    """Cells are formatted only when seen, since a table may have a row for every atom."""

    def __init__(self, table: Table, parent: QtCore.QObject) -> None:
        super().__init__(parent)
        self._titles = list(table.columns)
        self._columns = list(table.columns.values())
        self.order = list(range(len(self._columns[0]) if self._columns else 0))

    def rowCount(self, parent: Any = None) -> int:
        return len(self.order)

    def columnCount(self, parent: Any = None) -> int:
        return len(self._columns)

    def headerData(self, section: int, orientation: Any, role: Any = 0) -> Any:
        is_title = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self._titles[section].replace("_", " ") if is_title else None

    def data(self, index: Any, role: Any = 0) -> Any:
        value = self._columns[index.column()][self.order[index.row()]]
        if role == Qt.ItemDataRole.TextAlignmentRole and isinstance(value, Real):
            return 0x82  # right and middle; the bindings disagree on the type of the flags
        if role == Qt.ItemDataRole.ToolTipRole and isinstance(value, str | list):
            lines = textwrap.wrap(cell_text(value), _TIP_WIDTH)
            return f"<p>{'<br>'.join(map(escape, lines))}</p>"
        return cell_text(value) if role == Qt.ItemDataRole.DisplayRole else None

    def sort(self, column: int, order: Any = Qt.SortOrder.AscendingOrder) -> None:
        """Blank cells go last, either way."""
        if column < 0:
            return
        values = self._columns[column]
        known = {row for row, value in enumerate(values) if value is not None and value == value}
        self.beginResetModel()
        self.order = sorted(
            (row for row in self.order if row in known),
            key=lambda row: _sort_key(values[row]),
            reverse=order == Qt.SortOrder.DescendingOrder,
        ) + [row for row in self.order if row not in known]
        self.endResetModel()


def _sort_key(value: Any) -> tuple[float, str]:
    return (float(value), "") if isinstance(value, Real) else (inf, str(value))
