"""What the other records of a PDB file say: the cell, the method and the assemblies."""

import re
from bisect import bisect
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.files.cells import number_or_nan
from molpeel.files.structures.assemblies import UNAPPLIED_SYMMETRY, Assemblies, assemblies_of_gemmi
from molpeel.files.structures.unit_cells import (
    box_of_cell,
    crystal_group,
    is_periodic,
    oriented,
    time_in,
)
from molpeel.files.text import Text

_MATRIX_RECORDS = ("SCALE1", "SCALE2", "SCALE3", "MTRIX1", "MTRIX2", "MTRIX3")
HEADER_RECORDS = ("CRYST1", "TITLE", "EXPDTA", *_MATRIX_RECORDS)

_CELL_COLUMNS = ((6, 15), (15, 24), (24, 33), (33, 40), (40, 47), (47, 54))
_NUMBER = re.compile(r"-?\d*\.\d+")
_PREDICTOR = re.compile("ALPHAFOLD|ESMFOLD|COLABFOLD|OPENFOLD|OMEGAFOLD|PLDDT")
_SIMULATOR = re.compile("SIMULATION BOX|TRJCONV|OPENMM")
_MEASURED = re.compile("DIFFRACTION|MICROSCOPY|CRYSTALLOGRAPHY")
_FIRST_LINES = 40  # where a program signs its file


class Header:
    """`marks` has the lines of each of HEADER_RECORDS."""

    def __init__(self, text: Text, marks: dict[str, list[int]]) -> None:
        self._lines, self._marks = text.lines, marks
        self._method = " ".join(self._records("EXPDTA")).upper()
        self._signature = " ".join(text.lines[:_FIRST_LINES]).upper()
        self._boxes: dict[str, Floats | None] = {}

    def box(self, line: int) -> Floats | None:
        """The cell that holds for an atom on that line."""
        if not (record := self._before("CRYST1", line)) or not is_periodic(self._method):
            return None
        if record not in self._boxes:
            cell = box_of_cell(_cell(record)[0])
            self._boxes[record] = oriented(cell, self._matrices("SCALE")[:3])
        return self._boxes[record]

    def time(self, line: int) -> float | None:
        """In ps, of the frame that has an atom on that line."""
        return time_in(self._before("TITLE", line))

    def facts(self, b_factors: Floats) -> dict[str, Any]:
        """Arguments for `Atoms`."""
        facts: dict[str, Any] = {}
        if measured := bool(_MEASURED.search(self._method)):
            facts["b_factor_kind"] = "experimental"
        elif _PREDICTOR.search(self._signature):
            facts["b_factor_kind"] = "plddt"
        if self.box(0) is not None and not _SIMULATOR.search(self._signature):
            stated = _cell(self._before("CRYST1", 0))[1]
            facts["space_group"] = crystal_group(stated, measured, b_factors)
        return facts

    def left_out(self) -> tuple[str, ...]:
        """MTRIX records have a 1 at their end if the copy's atoms are in the file."""
        absent = [not record[55:60].strip() for record in self._records("MTRIX1")]
        matrices = self._matrices("MTRIX")
        if not any(absent) or matrices.shape != (3 * len(absent), 4):
            return ()
        moves = np.abs(matrices.reshape(-1, 3, 4)[absent] - np.eye(3, 4)).max() > 1e-3
        return (UNAPPLIED_SYMMETRY,) if moves else ()

    def _records(self, name: str) -> list[str]:
        return [self._lines[index].lstrip() for index in self._marks[name]]

    def _before(self, name: str, line: int) -> str:
        """The last such record before the line, or else the first."""
        if not (lines := self._marks[name]):
            return ""
        return self._lines[lines[max(bisect(lines, line) - 1, 0)]].lstrip()

    def _matrices(self, name: str) -> Floats:
        lines = sorted(index for row in "123" for index in self._marks[name + row])
        rows = [_NUMBER.findall(self._lines[index])[:4] for index in lines]
        return np.array([row for row in rows if len(row) == 4], np.float64)


def assemblies_of(text: Text) -> Assemblies:
    """Those that REMARK 350 defines, by name."""
    import gemmi

    remarks = [line.expandtabs()[:72] for line in text.lines if line.startswith("REMARK 350")]
    try:
        found = gemmi.read_pdb_string("\n".join(remarks) + "\n").assemblies
    except (RuntimeError, ValueError) as error:
        raise text.error(None, f"REMARK 350 is damaged ({error}); mend it") from None
    return assemblies_of_gemmi(found)


def _cell(record: str) -> tuple[list[float], str]:
    """The six numbers and the space group of a CRYST1 record, in its columns or out of them."""
    numbers = [number_or_nan(record[start:stop]) for start, stop in _CELL_COLUMNS]
    if record[11:12] == record[51:52] == "." and not np.isnan(numbers).any():
        return numbers, record[55:66].strip()
    words = record[6:].split()
    group = words[6:]
    if len(group) > 2 and group[-1].isdecimal():
        group.pop()  # the number of molecules in the cell
    return [number_or_nan(word) for word in words[:6]], " ".join(group)
