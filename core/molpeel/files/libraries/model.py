"""One model of another library's atoms, as it reports them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.atoms.distinct import each_distinct
from molpeel.atoms.elements import symbol
from molpeel.errors import InputError
from molpeel.files.structures.assemblies import Assemblies
from molpeel.files.structures.records import Records
from molpeel.files.structures.unit_cells import usable_box

_MARKS = ("conformer", "occupancy", "hetero", "part", "segment", "mass")  # the columns of Records
_TEXTS = "element name residue_name insertion_code chain conformer part segment".split()  # noqa: SIM905


@dataclass(frozen=True)
class Model:
    # By the names that Atoms and Records give them: xyz, element, name, conformer, mass...
    columns: dict[str, Any]
    count: int = 1  # of the models that the object holds
    box: Floats | None = None
    # Empty for a simulation. None where the library does not say whether its box is a crystal's.
    space_group: str | None = None
    time: float | None = None
    assemblies: Callable[[], Assemblies] = field(default=dict)


def by_column(names: str, rows: Sequence[Sequence[Any]]) -> dict[str, Any]:
    if not rows:
        raise InputError("the selection is empty; choose at least one atom")
    return dict(zip(names.split(), map(list, zip(*rows, strict=True)), strict=True))


def index_of(model: int, count: int) -> int:
    if model not in range(1, count + 1):
        raise InputError(f"there is no model {model!r}; choose from 1 to {count}")
    return int(model) - 1


def records_of(model: Model) -> Records:
    columns = {name: _cleaned(name, values) for name, values in model.columns.items()}
    if not len(columns["xyz"]):
        raise InputError("the selection is empty; choose at least one atom")
    marks = {name: columns.pop(name) for name in _MARKS if name in columns}
    has_radii = "radii" in columns
    atoms = Atoms(
        radii=columns.pop("radii", 0.0),
        **columns,
        box=None if model.box is None else usable_box(model.box),
        time=model.time,
        space_group=model.space_group or "",
    )
    marks.setdefault("part", atoms.chain)
    return Records(atoms, has_radii=has_radii, assemblies=model.assemblies, **marks)


def _cleaned(name: str, values: Any) -> Any:
    array = np.asarray(values)
    if name not in _TEXTS:
        return array
    texts = np.char.strip(array.astype(str))
    return each_distinct(symbol, texts) if name == "element" and len(texts) else texts
