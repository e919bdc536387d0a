"""An editor for each of a command's options, from its declaration."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from os import PathLike
from typing import Any

from molpeel.commands.common.declaration import Kind, Option
from molpeel_host.host import Host
from molpeel_panel.qt import Qt, QtWidgets
from molpeel_panel.text import title

_SLIDER_STEP = 0.05
_HINTS = {
    Kind.NUMBER: "automatic",
    Kind.INTEGER: "automatic",
    Kind.PATH: "a file",
    Kind.SELECTIONS: "selections, with ; between them",
}


class Form(QtWidgets.QWidget):
    """`slid` is called when a slider comes to rest."""

    def __init__(self, options: Sequence[Option], host: Host, slid: Callable[[], None]) -> None:
        super().__init__()
        self._options = options
        self.editors: dict[str, Any] = {}
        layout = QtWidgets.QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(3)
        layout.setFieldGrowthPolicy(layout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for option in options:
            editor = self.editors[option.name] = _editor(option, host, slid)
            label = QtWidgets.QLabel(title(option.name))
            for widget in (label, editor):
                widget.setToolTip(option.help)
            layout.addRow(label, _with_browse(option, editor) if _is_file(option) else editor)

    def given(self) -> dict[str, Any]:
        """The values that differ from the defaults, so that the echoed command is short."""
        values = {
            option.name: _value(option, self.editors[option.name]) for option in self._options
        }
        return {
            option.name: values[option.name]
            for option in self._options
            if values[option.name] not in ("", [], option.default, _text(option.default))
        }

    def fill(self, given: Mapping[str, Any]) -> None:
        """Show these values, and the defaults of the other options."""
        for option in self._options:
            value, editor = given.get(option.name), self.editors[option.name]
            if option.kind is Kind.FLAG:
                editor.setChecked(bool(option.convert(value)))
            elif option.kind is Kind.SELECTIONS and value:
                editor.setText("; ".join(value.values() if isinstance(value, Mapping) else value))
            else:
                _set_text(editor, _text(option.default if value is None else value))


class NameBox(QtWidgets.QComboBox):
    """Free text, with a list of what the host has loaded at the moment."""

    def __init__(self, host: Host, kind: Kind) -> None:
        super().__init__()
        self._host, self._kind = host, kind
        self.setEditable(True)
        self.setInsertPolicy(self.InsertPolicy.NoInsert)
        # A long name in the list must not widen the panel.
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)

    def showPopup(self) -> None:
        typed = self.currentText()
        self.clear()
        self.addItems(self._host.suggestions(self._kind))
        self.setEditText(typed)
        super().showPopup()


class NumberSlider(QtWidgets.QWidget):
    """A slider over the usual range, and a box that takes any number."""

    def __init__(self, option: Option, slid: Callable[[], None]) -> None:
        super().__init__()
        assert option.slider is not None
        self.slider = QtWidgets.QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(*(round(end / _SLIDER_STEP) for end in option.slider))
        self.slider.setTracking(False)
        self.box = QtWidgets.QLineEdit(_text(option.default))
        self.box.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 7))
        self._follow_box()
        self.box.textEdited.connect(self._follow_box)
        self.slider.sliderMoved.connect(self._follow_slider)
        self.slider.valueChanged.connect(self._follow_slider)
        self.slider.valueChanged.connect(lambda _: slid())
        layout = QtWidgets.QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.slider)
        layout.addWidget(self.box)

    def text(self) -> str:
        return self.box.text()

    def setText(self, text: str) -> None:
        self.box.setText(text)
        self._follow_box()

    def _follow_slider(self, steps: int) -> None:
        self.box.setText(f"{steps * _SLIDER_STEP:g}")

    def _follow_box(self, *typed: Any) -> None:
        self.slider.blockSignals(True)
        with suppress(ValueError, OverflowError):  # Run reports what is no number.
            self.slider.setValue(round(float(self.box.text()) / _SLIDER_STEP))
        self.slider.blockSignals(False)


def _editor(option: Option, host: Host, slid: Callable[[], None]) -> QtWidgets.QWidget:
    if option.slider:
        return NumberSlider(option, slid)
    match option.kind:
        case Kind.FLAG:
            tick = QtWidgets.QCheckBox()
            tick.setChecked(bool(option.default))
            return tick
        case Kind.CHOICE | Kind.COLOUR:
            choice = QtWidgets.QComboBox()
            choice.setEditable(option.kind is Kind.COLOUR)
            choice.setInsertPolicy(choice.InsertPolicy.NoInsert)
            choice.addItems(option.choices)
            choice.setCurrentIndex(choice.findText(_text(option.default)))
            return choice
        case Kind.SELECTION | Kind.PLACE | Kind.STRUCTURE | Kind.GRID:
            return NameBox(host, option.kind)
    line = QtWidgets.QLineEdit(_text(option.default))
    line.setPlaceholderText(_HINTS.get(option.kind, ""))
    return line


def _is_file(option: Option) -> bool:
    return option.kind in (Kind.PATH, Kind.GRID) or option.name == "save"


def _with_browse(option: Option, editor: QtWidgets.QWidget) -> QtWidgets.QWidget:
    def browse(*clicked: Any) -> None:
        dialog = QtWidgets.QFileDialog
        ask = dialog.getSaveFileName if option.name == "save" else dialog.getOpenFileName
        if name := ask(editor, title(option.name))[0]:
            _set_text(editor, name)

    button = QtWidgets.QPushButton("Browse…")
    button.clicked.connect(browse)
    row = QtWidgets.QWidget()
    layout = QtWidgets.QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(editor, 1)
    layout.addWidget(button)
    return row


def _set_text(editor: Any, text: str) -> None:
    (editor.setCurrentText if isinstance(editor, QtWidgets.QComboBox) else editor.setText)(text)


def _value(option: Option, editor: Any) -> Any:
    if option.kind is Kind.FLAG:
        return editor.isChecked()
    text = editor.currentText() if isinstance(editor, QtWidgets.QComboBox) else editor.text()
    if option.kind is Kind.SELECTIONS:
        return [part.strip() for part in text.split(";") if part.strip()]
    return text.strip()


def _text(value: Any) -> str:
    """Blank for what a box cannot hold, such as a script's array of values."""
    if isinstance(value, float):
        return f"{value:.10g}"
    return str(value) if isinstance(value, str | int | PathLike) else ""
