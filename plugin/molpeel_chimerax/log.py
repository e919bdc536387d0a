"""An Outcome as HTML for the Log, with links that select each row's residues."""

from __future__ import annotations

import re
from html import escape
from itertools import islice
from typing import Any

from molpeel.commands.common.outcome import Table
from molpeel.commands.common.printing import cell_text
from molpeel_host.host import ROWS_SHOWN
from molpeel_host.reading import Reading
from molpeel_host.task import Task

from .atoms import atoms_of


def as_html(session: Any, task: Task) -> str:
    (frame,) = task.frames
    html = _table(session, frame.reading, task.table) if task.table else ""
    html += f"<pre>{escape(frame.outcome.summary)}</pre>"
    if model := task.drawn_as:
        html += f'Drawn as <a href="cxcmd:view {model}">{model}</a>'
    return html


def _table(session: Any, reading: Reading, table: Table) -> str:
    rows = list(zip(*table.columns.values(), strict=True))
    if not rows:
        return ""
    lines = ["".join(f"<th>{escape(title)}</th>" for title in table.columns)]
    for number, row in enumerate(islice(rows, ROWS_SHOWN)):
        first, *others = (escape(cell_text(value)) for value in row)
        if table.atoms and (spec := _spec(atoms_of(session, reading, table.atoms[number]))):
            first = f'<a href="cxcmd:select {spec}">{first}</a>'
        lines.append("".join(f'<td align="right">{cell}</td>' for cell in (first, *others)))
    if (left := len(rows) - ROWS_SHOWN) > 0:
        note = f"{left:,} more rows are in the Molpeel tool, or save them as .csv"
        lines.append(f'<td colspan="{len(table.columns)}">{note}</td>')
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return f'<table border="1" cellspacing="0" cellpadding="3">{body}</table>'


def _spec(atoms: Any) -> str:
    """Empty if a name from the file could be read as more than a name."""
    specs = []
    for structure, chain, residues in atoms.unique_residues.by_chain:
        numbers = [f"{residue.number}{residue.insertion_code}".strip() for residue in residues]
        if not all(re.fullmatch(r"-?\w*", word, re.ASCII) for word in (chain.strip(), *numbers)):
            return ""
        specs.append(f"#{structure.id_string}/{chain.strip() or '?'}:{','.join(numbers)}")
    return " ".join(specs)
