"""One command's tab: its options above and its results below."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from molpeel.commands.common.declaration import Command, Kind, Option
from molpeel_host.host import Host
from molpeel_panel.form import Form
from molpeel_panel.qt import Qt, QtWidgets
from molpeel_panel.result import Result
from molpeel_panel.results_view import ResultsView, Vary
from molpeel_panel.text import Text

_FEW_OPTIONS = 5
_MAIN_KINDS = (Kind.CHOICE, Kind.COLOUR, Kind.SELECTIONS, Kind.PLACE)


class Page(QtWidgets.QSplitter):
    """`slid` is called when a slider comes to rest, and `tell` with a message."""

    def __init__(
        self,
        command: Command,
        host: Host,
        slid: Callable[[], None],
        tell: Callable[[str], None],
        vary: Vary,
    ) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.command = command
        main = _main_options(command)
        rest = [option for option in (*command.options, *host.options) if option not in main]
        self._forms = Form(main, host, slid), Form(rest, host, slid)
        self.editors = self._forms[0].editors | self._forms[1].editors
        self.more = QtWidgets.QCheckBox("More options")
        self.more.toggled.connect(self._show_more)
        self._forms[1].hide()

        self._options = QtWidgets.QWidget()
        layout = QtWidgets.QVBoxLayout(self._options)
        layout.setContentsMargins(6, 6, 6, 6)
        about = Text(command.help.partition("\n")[0])
        for widget in (about, self._forms[0], self.more, self._forms[1]):
            layout.addWidget(widget)
        layout.addStretch()
        scroll = QtWidgets.QScrollArea()
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QtWidgets.QFrame.Shape.NoFrame)
        scroll.setWidget(self._options)

        self.results = ResultsView(host, tell, vary)
        self.addWidget(scroll)
        self.addWidget(self.results)
        self.setSizes([1, 0])

    def given(self) -> dict[str, Any]:
        return self._forms[0].given() | self._forms[1].given()

    def fill(self, given: Mapping[str, Any]) -> None:
        for form in self._forms:
            form.fill(given)

    def present(self, result: Result, beside: bool, open_figures: bool) -> None:
        """Show a result in place of the earlier ones, or `beside` them."""
        is_first = self.results.task is None
        self.results.add(result, beside, open_figures)
        if is_first:
            self._share_height()

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self._share_height()

    def _show_more(self, is_shown: bool) -> None:
        self._forms[1].setVisible(is_shown)
        self._share_height()

    def _share_height(self) -> None:
        if self.results.task is not None:
            above = min(self._options.sizeHint().height() + 4, self.height() // 2)
            self.setSizes([above, self.height() - above])


def _main_options(command: Command) -> list[Option]:
    """The others wait behind "More options"."""
    if len(command.options) <= _FEW_OPTIONS:
        return list(command.options)
    main = [option for option in command.options if option.slider or option.kind in _MAIN_KINDS]
    return [option for option in main if (option.kind, option.default) != (Kind.CHOICE, "auto")]
