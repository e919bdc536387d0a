"""An Outcome as HTML for the Log, with a link in each row."""

from __future__ import annotations

import re
from html import escape
from itertools import islice
from typing import Any

import numpy as np

from molpeel.commands.common.outcome import Table
from molpeel.commands.common.printing import cell_text
from molpeel_host.host import ROWS_SHOWN
from molpeel_host.task import Task

from .atoms import still_open
from .declarations import PANEL
from .selection import MOST_SHOWN, selection_of


def as_html(session: Any, task: Task) -> str:
    html = _table(session, task, task.table) if task.table else ""
    lines = "<br>".join(map(escape, task.outcome.summary.splitlines()))
    html += f"<p>{lines}</p>"
    if models := task.drawn_as:
        html += f'Drawn as <a href="cxcmd:view {models} clip false">{models}</a>. '
    if task.outcome.figures and session.ui.is_gui:
        html += f'Its figure is in the <a href="cxcmd:ui tool show {PANEL}">{PANEL}</a> tool.'
    return html


def _table(session: Any, task: Task, table: Table) -> str:
    rows = list(islice(zip(*table.columns.values(), strict=True), ROWS_SHOWN))
    if not rows:
        return ""
    lines = ["".join(f"<th>{escape(title)}</th>" for title in table.columns)]
    for number, row in enumerate(rows):
        first, *others = (escape(cell_text(value)) for value in row)
        if command := _command(session, task, table, number):
            first = f'<a href="cxcmd:{command}">{first}</a>'
        lines.append("".join(f'<td align="right">{cell}</td>' for cell in (first, *others)))
    if (left := table.row_count - ROWS_SHOWN) > 0:
        note = f"{left:,} more rows are in the {PANEL} tool, or save them as .csv"
        lines.append(f'<td colspan="{len(table.columns)}">{note}</td>')
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return f'<table border="1" cellspacing="0" cellpadding="3">{body}</table>'


def _command(session: Any, task: Task, table: Table, row: int) -> str:
    """What a row's link does: go to its frame, or else select, show and view its residues."""
    if table.frames and (coordset := still_open(task.readings[table.frames[row]]).coordset):
        return f"coordset #{coordset[0].id_string} {coordset[1]}"
    if not table.atoms:
        return ""
    atoms = still_open(task.frames[0].reading).found[np.asarray(table.atoms[row], np.int32)]
    if not (spec := _spec(atoms)):
        return ""
    selection_of(session).links.add(select := f"select {spec}")
    if len(atoms.unique_residues) > MOST_SHOWN:
        return select
    return f"{select}; show sel atoms; view sel clip false pad 0.4"


def _spec(atoms: Any) -> str:
    """Empty if a name from the file could be read as more than a name."""
    specs = []
    for structure, chain, residues in atoms.unique_residues.by_chain:
        numbers = [f"{residue.number}{residue.insertion_code}".strip() for residue in residues]
        if not all(re.fullmatch(r"-?\w*", word, re.ASCII) for word in (chain.strip(), *numbers)):
            return ""
        specs.append(f"#{structure.id_string}/{chain.strip() or '?'}:{','.join(numbers)}")
    return " ".join(specs)
