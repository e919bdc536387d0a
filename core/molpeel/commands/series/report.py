"""A series in words, tables and figures."""

from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.commands.common.outcome import DeferredList, Figure, Outcome, Table, conditions
from molpeel.commands.common.printing import cell_text
from molpeel.commands.common.tracking import Tracker
from molpeel.commands.series.statistics import Series
from molpeel.errors import counted
from molpeel.plots.series import ContactShares, ResiduesOverTime, Timeline, TotalsOverTime


def table_names(tracker: Tracker) -> list[str]:
    held = {"frames": True, "residues": tracker.by_residue, "contacts": tracker.has_contacts}
    return [name for name, is_held in held.items() if is_held]


def series_outcome(series: Series) -> Outcome:
    """The tables are frames, residues and contacts, and each has a figure of the same name."""
    columns, tracker, atoms = series.columns, series.tracker, series.first
    timeline = Timeline(columns["frame"], columns["time"])
    lines = TotalsOverTime(timeline, {tracker.plotted[n]: columns[n] for n in tracker.plotted})
    tables = [Table("frames", columns, frames=range(series.count))]
    figures = [Figure("frames", lines.draw, lines.size, frame_at=timeline.frame_at)]
    by_residue = _by_residue(series)
    if by_residue:
        listed = _listed_residues(series)
        tables.append(_residue_table(series, by_residue, listed))
        figures.append(_residue_figure(series, timeline, listed))
    if tracker.has_contacts:
        table, figure = _contacts(series)
        tables.append(table)
        figures.append(figure)
    return Outcome(
        _summary(series, columns),
        result=columns,
        totals={"frames": series.count} | _statistics(columns),
        tables=tables,
        figures=figures,
        atom_values={name: values[atoms.residue_index] for name, values in by_residue.items()},
    )


def _summary(series: Series, columns: dict[str, Any]) -> str:
    first, last = columns["time"][[0, -1]]
    period = f", from {_time(first)} to {_time(last)} ps" if np.isfinite(first + last) else ""
    lines = [f"{counted(series.count, 'frame')}{period}. Mean ± standard deviation:"]
    for name, label in series.tracker.plotted.items():
        known = _known(columns[name])
        if not len(known):
            lines.append(f"  {label}: in no frame")
            continue
        mean, deviation, least, most = (
            cell_text(value) for value in (known.mean(), known.std(), known.min(), known.max())
        )
        share = _in_frames(len(known), series.count)
        lines.append(f"  {label}: {mean} ± {deviation}, from {least} to {most}{share}")
    notes = [note + _in_frames(count, series.count) for note, count in series.note_frames.items()]
    ending = conditions(series.first.replace(notes=notes), series.tracker.probe)
    return "\n".join([*lines, *series.tracker.notes, ending])


def _time(picoseconds: float) -> str:
    """Without the noise of single precision."""
    return f"{float(f'{picoseconds:.6g}'):,.12g}"


def _in_frames(count: int, total: int) -> str:
    return "" if count == total else f" (in {count:,} of {total:,} frames)"


def _known(values: Floats) -> Floats:
    return values[np.isfinite(values)]


def _statistics(columns: dict[str, Any]) -> dict[str, float | None]:
    found: dict[str, float | None] = {}
    for name, values in columns.items():
        if name not in ("frame", "time"):
            known = _known(values)
            found[f"{name}_mean"] = float(known.mean()) if len(known) else None
            found[f"{name}_sd"] = float(known.std()) if len(known) else None
    return found


def _by_residue(series: Series) -> dict[str, Floats]:
    found: dict[str, Floats] = {}
    for name, moments in series.residues.items():
        found |= {f"{name}_mean": moments.mean, f"{name}_sd": moments.deviation}
    return found


def _listed_residues(series: Series) -> Ints:
    ever = np.any([moments.mean != 0 for moments in series.residues.values()], axis=0)
    return np.flatnonzero(ever | series.tracker.every_residue)


def _residue_rows(series: Series) -> list[Ints]:
    index = series.first.residue_index
    return list(np.split(np.argsort(index, kind="stable"), np.cumsum(np.bincount(index))[:-1]))


def _residue_table(series: Series, by_residue: dict[str, Floats], listed: Ints) -> Table:
    atoms = series.first
    first = atoms.residue_first_atom[listed]
    columns: dict[str, Any] = {
        "chain": atoms.chain[first],
        "residue": atoms.residue_name[first],
        "number": atoms.residue_number[first],
        "insertion": atoms.insertion_code[first],
    }
    columns |= {name: values[listed] for name, values in by_residue.items()}

    def rows() -> list[Ints]:
        of_residue = _residue_rows(series)
        return [of_residue[residue] for residue in listed]

    return Table("residues", columns, DeferredList(rows))


def _residue_figure(series: Series, timeline: Timeline, listed: Ints) -> Figure:
    atoms, spans = series.first, series.spans
    label = next(iter(series.tracker.by_residue.values()))
    plot = ResiduesOverTime(
        timeline, spans.length, spans.means[:, listed], atoms.residue_labels[listed], label
    )

    def atom_at(x: float, y: float) -> int | None:
        row = round(y)
        return int(atoms.residue_first_atom[listed[row]]) if 0 <= row < len(listed) else None

    return Figure("residues", plot.draw, plot.size, atom_at, frame_at=timeline.frame_at)


def _contacts(series: Series) -> tuple[Table, Figure]:
    """The most lasting contacts come first. An area is the mean over the frames that have it."""
    frames, area, atoms = series.contact_frames, series.contact_area, series.first
    ranked = sorted(frames, key=lambda pair: (-frames[pair], -area[pair], pair))
    pairs = np.array(ranked, np.intp).reshape(-1, 2)
    share = [frames[pair] / series.count for pair in ranked]
    columns = {
        "residue_a": atoms.residue_labels[pairs[:, 0]].tolist(),
        "residue_b": atoms.residue_labels[pairs[:, 1]].tolist(),
        "share": share,
        "area": [area[pair] / frames[pair] for pair in ranked],
    }

    def rows() -> list[Ints]:
        of_residue = _residue_rows(series)
        return [np.append(of_residue[a], of_residue[b]) for a, b in ranked]

    plot = ContactShares(pairs, np.array(share), atoms.residue_labels)

    def atom_at(x: float, y: float) -> int | None:
        residue = plot.residue_at(x, y)
        return None if residue is None else int(atoms.residue_first_atom[residue])

    table = Table("contacts", columns, DeferredList(rows))
    return table, Figure("contacts", plot.draw, plot.size, atom_at)
