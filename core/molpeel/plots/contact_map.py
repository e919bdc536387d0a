"""The contact map: interface residues against each other, shaded by the area that they share."""

from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.interfaces.interface import Interface

_MOST_LABELS = 100  # residues on an axis; beyond that, only the units are named
_CELL, _LEAST_SIDE, _MOST_SIDE = 0.17, 2.2, 11.0  # inches
_MARGINS = (2.2, 1.8)  # inches, for the labels, the key and the colour bar
_SQUARE = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
_WEDGE = np.array([(0.5, 0.5), (0.0, 0.5), (0.5, 0.0)])  # an eighth of a cell
_MARKS = {
    "Hydrogen bond": (("hydrogen_bonds",), "#111111", (-1, -1)),
    "Salt bridge or ion pair": (("salt_bridges", "ion_pairs"), "#d91ac0", (1, -1)),
    "Disulfide": (("disulfides",), "#e6a100", (-1, 1)),
    "Clash": (("clashes",), "#f21a1a", (1, 1)),
}


class ContactMap:
    """Each contact's earlier unit runs along x and its later one along y, one residue to a step."""

    def __init__(self, found: Interface) -> None:
        self._found, self._names, self._residues = found, found.names, found.residues
        self._contacts = found.residue_contacts
        self._pairs = found.residues.of_atom[self._contacts.atoms]
        self._steps, cells = zip(
            *(np.unique(side, return_inverse=True) for side in self._pairs.T), strict=True
        )
        self._cells: Ints = np.column_stack(cells)

    @property
    def size(self) -> tuple[float, float]:
        """Width and height in inches."""
        counts = [len(residues) for residues in self._steps]
        width, height = np.clip(_CELL * np.array(counts), _LEAST_SIDE, _MOST_SIDE) + _MARGINS
        return float(width), float(height)

    def draw(self, figure: Any) -> None:
        """Fills an empty matplotlib.figure.Figure."""
        from matplotlib.collections import PolyCollection

        figure.set_layout_engine("constrained")
        axes = figure.add_subplot()
        squares = PolyCollection(
            list(self._cells[:, None] + _SQUARE), cmap="YlGnBu", edgecolors="face", linewidths=0.4
        )
        squares.set_array(self._contacts.area)
        squares.set_clim(0, self._contacts.area.max(initial=1))
        axes.add_collection(squares)
        axes.set_facecolor("#f1f1f1")
        across, down = self._steps
        axes.set(xlim=(-0.5, max(len(across), 1) - 0.5), ylim=(max(len(down), 1) - 0.5, -0.5))
        self._label(axes.xaxis, axes.axvline, across, rotation=90)
        self._label(axes.yaxis, axes.axhline, down, rotation=0)
        figure.colorbar(squares, ax=axes, label="Contact area (Å²)", shrink=0.8)
        self._mark_bonds(figure, axes)

    def atom_at(self, x: float, y: float) -> int | None:
        """An atom of the contact there: that of the earlier unit."""
        found = np.flatnonzero((np.abs(self._cells - (x, y)) <= 0.5).all(axis=1))
        return int(self._contacts.atoms[found[0], 0]) if len(found) else None

    def atoms_at(self, x: float, y: float) -> Ints:
        """The atoms of both residues of the contact there, the earlier unit's first."""
        there = (np.abs(self._cells - (x, y)) <= 0.5).all(axis=1)
        residues = self._pairs[there][:1].ravel()
        return np.concatenate([residues[:0], *(self._residues.atoms[k] for k in residues)])

    def places_of(self, rows: Ints) -> Floats:
        """(k, 2) the contacts of these atoms' residues."""
        chosen = np.isin(self._pairs, self._residues.of_atom[rows]).any(axis=1)
        return self._cells[chosen].astype(np.float64)

    def _mark_bonds(self, figure: Any, axes: Any) -> None:
        """Each kind has a corner of the cell, so that the cell's colour still shows."""
        from matplotlib.collections import PolyCollection
        from matplotlib.lines import Line2D

        cell_of = dict(zip(map(tuple, self._pairs.tolist()), self._cells, strict=True))
        keys = []
        for label, (kinds, colour, corner) in _MARKS.items():
            atoms = np.concatenate([getattr(self._found, kind).atoms for kind in kinds])
            pairs = sorted(set(map(tuple, self._residues.of_atom[atoms].tolist())))
            wedge = _WEDGE * corner
            marks = [cell_of[pair] + wedge for pair in pairs if pair in cell_of]
            if marks:
                drawn = PolyCollection(marks, facecolors=colour, edgecolors="white", linewidths=0.3)
                axes.add_collection(drawn)
                symbol = (wedge - wedge.mean(axis=0))[[0, 1, 2, 0]] * (1, -1)  # y runs down
                keys.append(Line2D([], [], color=colour, marker=symbol, ms=9, ls="", label=label))
        if keys:
            columns = min(len(keys), 2 if self.size[0] < 6 else 4)
            figure.legend(handles=keys, loc="outside upper center", ncols=columns, frameon=False)

    def _label(self, axis: Any, rule: Any, residues: Ints, rotation: int) -> None:
        units = self._residues.unit[residues]
        present, starts, counts = np.unique(units, return_index=True, return_counts=True)
        names = [self._names[unit] for unit in present]
        for start in starts[1:]:
            rule(start - 0.5, color="#555555", linewidth=0.6)
        if len(residues) <= _MOST_LABELS:
            labels = self._residues.labels[residues].tolist()
            axis.set_ticks(range(len(labels)), labels, size=7, rotation=rotation, parse_math=False)
            axis.set_label_text(" | ".join(names), parse_math=False)
        else:
            axis.set_ticks(starts + counts / 2 - 0.5, names, parse_math=False)
            axis.set_label_text("Interface residues, by unit")
