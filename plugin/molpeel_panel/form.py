"""An editor for each of a command's options, from its declaration."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from molpeel.commands.common.declaration import Kind, Option
from molpeel_host.host import Host
from molpeel_panel.qt import Qt, QtWidgets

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
            label = QtWidgets.QLabel(option.name.replace("_", " ").capitalize())
            for widget in (label, editor):
                widget.setToolTip(option.help)
            layout.addRow(label, editor)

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


class NameBox(QtWidgets.QComboBox):
    """Free text, with a list of what the host has loaded at the moment."""

    def __init__(self, host: Host, kind: Kind) -> None:
        super().__init__()
        self._host, self._kind = host, kind
        self.setEditable(True)
        self.setInsertPolicy(self.InsertPolicy.NoInsert)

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
            choice.addItems(option.choices)
            choice.setCurrentIndex(choice.findText(_text(option.default)))
            return choice
        case Kind.SELECTION | Kind.PLACE | Kind.STRUCTURE | Kind.GRID:
            return NameBox(host, option.kind)
    line = QtWidgets.QLineEdit(_text(option.default))
    line.setPlaceholderText(_HINTS.get(option.kind, ""))
    return line


def _value(option: Option, editor: Any) -> Any:
    if option.kind is Kind.FLAG:
        return editor.isChecked()
    text = editor.currentText() if isinstance(editor, QtWidgets.QComboBox) else editor.text()
    if option.kind is Kind.SELECTIONS:
        return [part.strip() for part in text.split(";") if part.strip()]
    return text.strip()


def _text(default: Any) -> str:
    return "" if default is None else f"{default:g}" if isinstance(default, float) else str(default)
