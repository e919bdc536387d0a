"""An interface as one web page that needs no other file."""

from __future__ import annotations

import base64
import io
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from html import escape
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

import molpeel
from molpeel.commands.common.outcome import Labels, Outcome, Solid, Table
from molpeel.commands.common.printing import cell_text
from molpeel.commands.interface.measures import Wanted
from molpeel.commands.interface.painting import own_scale
from molpeel.commands.interface.scene import scene
from molpeel.interfaces.interface import Interface
from molpeel.plots.book_picture import draw_meshes

_DOTS_PER_INCH = 160
_BOOK_WIDTH = 9.0  # inches
_MOST_BOOKS = 3
_OPEN_ROWS = 60  # a longer table starts folded

_BOOK_CAPTIONS = {
    "region": "The open book: each partner whole, with its footprint coloured by region.",
    "electrostatic": "Green where the partners' electrostatic potentials have opposite signs.",
    "lipophilic": "Green where both partners are oily, or both are polar.",
}
_MAP_CAPTION = "The area that each two residues share, with a mark for their bonds."
_MEASURES = {
    "buried_area": "Buried area, of all sides and not halved (Å²)",
    "polar_area": "Polar part (Å²)",
    "apolar_area": "Apolar part (Å²)",
    "sheet_area": "Sheet area (Å²)",
    "contacts": "Contacts between atoms",
    "sc": "Shape complementarity, Sc",
    "contact_surface_a": "Contact surface on the first unit (Å²)",
    "contact_surface_b": "Contact surface on the second unit (Å²)",
    "cavity_volume": "Cavity volume (Å³)",
    "unsatisfied": "Polar atoms buried with no partner",
    "near_residues_a": "Residues of the first unit within 4 Å",
    "near_residues_b": "Residues of the second unit within 4 Å",
    "charged_charged": "Residue contacts, charged with charged",
    "charged_polar": "Residue contacts, charged with polar",
    "charged_apolar": "Residue contacts, charged with apolar",
    "polar_polar": "Residue contacts, polar with polar",
    "polar_apolar": "Residue contacts, polar with apolar",
    "apolar_apolar": "Residue contacts, apolar with apolar",
    "other_contacts": "Residue contacts with a nucleotide or ligand",
    "estimated_dg": "PRODIGY's estimate of ΔG (kcal/mol, ±1.9)",
    "electrostatics": "Electrostatic potentials from",
    "interface_plddt": "Mean pLDDT of the interface",
}
_TITLES = {
    "crystal": "Contacts in the crystal",
    "contacts": "Contacts between residues",
    "pairs": "Pairs of units",
    "unsatisfied": "Polar atoms buried with no partner",
}
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1d2530; background: #fff;
       max-width: 62rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h2 { border-bottom: 2px solid #4e9ad1; margin-top: 2rem }
ul { padding-left: 1.2rem }
dl { columns: 24rem; column-gap: 3rem }
dl div { display: flex; justify-content: space-between; gap: 1rem; break-inside: avoid;
         border-bottom: 1px solid #e3e7ec; padding: .15rem 0 }
dd { margin: 0; text-align: right; font-weight: 600 }
figure { margin: 1.5rem 0; text-align: center; break-inside: avoid }
img { max-width: 100% }
figcaption, footer { color: #56606c }
details { margin: .8rem 0; overflow-x: auto }
summary { font-weight: 600; cursor: pointer }
table { border-collapse: collapse; font-size: 13px; margin: .4rem 0; white-space: nowrap }
th, td { padding: .15rem .7rem; text-align: left; border-bottom: 1px solid #e3e7ec }
th { background: #eef3f8 }
.number { text-align: right; font-variant-numeric: tabular-nums }
"""
# Even if a name got through as markup, it could run nothing and fetch nothing.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def write_page(outcome: Outcome, found: Interface, wanted: Wanted, path: Path) -> None:
    title = escape(cell_text(f"Interface of {', '.join(found.names)}"))
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>",
        "<ul>",
        *(f"<li>{_text(line)}</li>" for line in outcome.summary.splitlines()),
        "</ul>\n<h2>Measures</h2>",
        _measures(outcome.totals),
        *(["<h2>Figures</h2>", *_figures(outcome, found, wanted)] if found.touches else []),
        "<h2>Tables</h2>\n<p>Areas are in Å², volumes in Å³ and distances in Å.</p>",
        *map(_table, outcome.tables),
        f"<footer>Made by molpeel {molpeel.__version__}</footer>\n</body>\n</html>\n",
    ]
    path.write_text("\n".join(parts), encoding="utf-8")


def _text(value: Any) -> str:
    return escape(cell_text(value))


def _in_words(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _measures(totals: Mapping[str, Any]) -> str:
    items = [
        f"<div><dt>{_text(_MEASURES.get(name, _in_words(name)))}</dt><dd>{_text(value)}</dd></div>"
        for name, value in totals.items()
        if value is not None
    ]
    return "\n".join(["<dl>", *items, "</dl>"])


def _table(table: Table) -> str:
    title = _TITLES.get(table.name, _in_words(table.name))
    if not table.row_count:
        return f"<p><b>{title}:</b> none</p>"
    columns = dict(table.columns)
    is_numeric = [any(isinstance(value, Real) for value in each) for each in columns.values()]
    classes = [' class="number"' if numeric else "" for numeric in is_numeric]

    def row(tag: str, values: Any) -> str:
        cells = zip(classes, values, strict=True)
        inside = "".join(f"<{tag}{kind}>{_text(value)}</{tag}>" for kind, value in cells)
        return f"<tr>{inside}</tr>"

    rows = [row("td", values) for values in zip(*columns.values(), strict=True)]
    opening = "<details open>" if len(rows) <= _OPEN_ROWS else "<details>"
    heading = f"<summary>{title} ({len(rows):,})</summary>"
    return "\n".join([opening, heading, "<table>", row("th", columns), *rows, "</table></details>"])


def _figures(outcome: Outcome, found: Interface, wanted: Wanted) -> Iterator[str]:
    largest = sorted(found.pairs.values(), key=lambda pair: -pair.buried_area)[:_MOST_BOOKS]
    for pair in largest:
        schemes = ["region"]
        if wanted.potentials and np.isfinite(pair.electrostatic_complementarity):
            schemes.append("electrostatic")
        if wanted.potentials and np.isfinite(pair.lipophilic_complementarity):
            schemes.append("lipophilic")
        for scheme in schemes:
            yield from _book(pair, scheme)
    for figure in outcome.figures:
        yield _picture(figure.draw, figure.size, _MAP_CAPTION)


def _book(pair: Interface, scheme: str) -> Iterator[str]:
    paint = {"colour": scheme, "low": None, "high": None, "palette": ""}
    shapes = scene(pair, "book", paint)[0]
    parts = [
        (shape.mesh, np.insert(shape.colours, 3, shape.opacity, axis=1))
        for shape in shapes
        if isinstance(shape, Solid) and shape.colours is not None
    ]
    if not parts:
        return
    texts = [shape for shape in shapes if isinstance(shape, Labels)]
    labels = [each for shape in texts for each in zip(shape.points, shape.texts, strict=True)]
    width, height, _ = np.ptp(np.concatenate([mesh.vertices for mesh, _ in parts]), axis=0)
    size = _BOOK_WIDTH, min(_BOOK_WIDTH * height / width, _BOOK_WIDTH) + 1
    palette = own_scale(pair, "book", paint).palette
    draw = partial(draw_meshes, parts=parts, labels=labels, palette=palette)
    yield _picture(draw, size, f"{' with '.join(pair.names)}. {_BOOK_CAPTIONS[scheme]}")


def _picture(draw: Callable[[Any], None], size: tuple[float, float], caption: str) -> str:
    from matplotlib.figure import Figure

    figure, png = Figure(figsize=size), io.BytesIO()
    draw(figure)
    figure.savefig(png, format="png", dpi=_DOTS_PER_INCH)
    source = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode('ascii')}"
    image = f'<img src="{source}" width="{round(100 * size[0])}" alt="{_text(caption)}">'
    return f"<figure>{image}<figcaption>{_text(caption)}</figcaption></figure>"
