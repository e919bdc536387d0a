"""Asking for a file's name, and writing it. Each function returns what to tell the user."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from molpeel import InputError
from molpeel.commands.common.outcome import Figure, Outcome
from molpeel.commands.common.saving import FIGURE_SUFFIXES, save, suffixes
from molpeel_host.task import Task
from molpeel_panel.qt import QtWidgets


def save_result(parent: QtWidgets.QWidget, task: Task, table: str | None) -> str:
    """`table` is the one in view."""
    offered = [*suffixes(task.outcome), *suffixes(task.frames[0].outcome)]
    if table:
        offered.insert(0, ".csv")

    def write(name: str) -> None:
        task.save(name, table if Path(name).suffix.lower() in (".csv", ".tsv") else None)

    return _ask(parent, table or task.command.name, list(dict.fromkeys(offered)), write)


def save_figure(parent: QtWidgets.QWidget, figure: Figure) -> str:
    alone = Outcome("", figures=[figure])
    return _ask(parent, figure.name, FIGURE_SUFFIXES, lambda name: save(alone, name))


def _ask(
    parent: QtWidgets.QWidget, stem: str, offered: Sequence[str], write: Callable[[str], None]
) -> str:
    dialog = QtWidgets.QFileDialog(parent, "Save")
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters([f"{suffix[1:].upper()} (*{suffix})" for suffix in offered])
    dialog.setDefaultSuffix(offered[0])
    dialog.filterSelected.connect(
        lambda chosen: dialog.setDefaultSuffix(chosen.partition(" ")[0].lower())
    )
    dialog.selectFile(stem)
    names = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    if not names:
        return ""
    try:
        write(names[0])
    except InputError as error:
        return f"Error: {error}"
    return f"Saved {names[0]}"
