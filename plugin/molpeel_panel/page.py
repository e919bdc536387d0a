"""One command's tab: its options above and its results below."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from molpeel import InputError
from molpeel.arrays import Ints
from molpeel.commands.common.declaration import Command, Kind, Option
from molpeel_host.host import Host
from molpeel_host.task import Frame
from molpeel_panel.form import Form
from molpeel_panel.picture import Picture
from molpeel_panel.picture_view import PictureView
from molpeel_panel.qt import Qt, QtWidgets
from molpeel_panel.table_view import TableView

_FEW_OPTIONS = 5
_MAIN_KINDS = (Kind.CHOICE, Kind.COLOUR, Kind.SELECTIONS, Kind.PLACE)


class Page(QtWidgets.QSplitter):
    def __init__(
        self, command: Command, host: Host, run: Callable[[], None], tell: Callable[[str], None]
    ) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.command, self._host, self._tell = command, host, tell
        self.frame: Frame | None = None

        def slid() -> None:
            if self.frame is not None:
                run()

        main = _main_options(command)
        rest = [option for option in (*command.options, *host.options) if option not in main]
        self._forms = Form(main, host, slid), Form(rest, host, slid)
        self.editors = self._forms[0].editors | self._forms[1].editors
        self.more = QtWidgets.QCheckBox("More options")
        self.more.toggled.connect(self._show_more)
        self._forms[1].hide()
        about = plain_label(command.help.partition("\n")[0])
        options = self._options = _column(about, self._forms[0], self.more, self._forms[1])
        options.layout().addStretch()
        scroll = QtWidgets.QScrollArea()
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QtWidgets.QFrame.Shape.NoFrame)
        scroll.setWidget(options)

        self.summary = plain_label("")
        self.views = QtWidgets.QTabWidget()
        self.views.hide()
        results = _column(self.summary, self.views)
        results.layout().setStretch(1, 1)
        self.addWidget(scroll)
        self.addWidget(results)
        self.setSizes([1, 0])

    def given(self) -> dict[str, Any]:
        return self._forms[0].given() | self._forms[1].given()

    def present(self, frame: Frame, pictures: list[Picture]) -> None:
        if self.frame is None:
            self._share_height()
        self.frame = frame
        self.summary.setText(frame.outcome.summary)
        current = self.views.currentIndex()
        while old := self.views.widget(0):
            self.views.removeTab(0)
            old.deleteLater()
        for picture in pictures:
            view = PictureView(
                picture,
                frame.reading.atoms,
                lambda rows: self._select(frame, rows, zoom=False),
                lambda: self._host.selected(frame.reading),
            )
            self.views.addTab(view, _title(picture.figure.name))
        for table in frame.outcome.tables:
            rows = TableView(table, lambda rows: self._select(frame, rows, zoom=True))
            self.views.addTab(rows, _title(table.name))
        self.views.setCurrentIndex(current)
        self.views.setVisible(self.views.count() > 0)

    def _show_more(self, is_shown: bool) -> None:
        self._forms[1].setVisible(is_shown)
        if self.frame is not None:
            self._share_height()

    def _share_height(self) -> None:
        wanted = self._options.layout().totalHeightForWidth(self.width()) + 4
        above = min(wanted, self.height() * 3 // 5)
        self.setSizes([above, self.height() - above])

    def _select(self, frame: Frame, rows: Ints, zoom: bool) -> None:
        try:
            self._host.select(frame.reading, rows, zoom)
        except InputError as error:
            self._tell(str(error))


def plain_label(text: str) -> QtWidgets.QLabel:
    """Text that wraps, can be copied, and is never read as markup."""
    label = QtWidgets.QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    label.setAlignment(Qt.AlignmentFlag.AlignTop)
    label.setWordWrap(True)
    return label


def _main_options(command: Command) -> list[Option]:
    """The others wait behind "More options"."""
    if len(command.options) <= _FEW_OPTIONS:
        return list(command.options)
    return [o for o in command.options if o.slider or o.kind in _MAIN_KINDS]


def _column(*widgets: QtWidgets.QWidget) -> Any:
    column = QtWidgets.QWidget()
    layout = QtWidgets.QVBoxLayout(column)
    layout.setContentsMargins(6, 6, 6, 6)
    for widget in widgets:
        layout.addWidget(widget)
    return column


def _title(name: str) -> str:
    return name.replace("_", " ").capitalize()
