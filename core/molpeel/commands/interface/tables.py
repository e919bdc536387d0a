"""An interface as tables. The costly ones are filled when first read."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.commands.common.outcome import Deferred, DeferredList, Table
from molpeel.commands.interface.measures import BOND_KINDS, Wanted, chemistry, geometry
from molpeel.interfaces.interface import Interface

_Filling = tuple[Mapping[str, Sequence[Any]], Sequence[Ints]]  # the columns, and each row's atoms


def tables(found: Interface, wanted: Wanted) -> list[Table]:
    makers: dict[str, Callable[[Interface], _Filling]] = {
        "contacts": _contacts,
        "pairs": partial(_pairs, wanted=wanted),
        "units": _units,
        "residues": _residues,
        "cavities": _cavities,
        "bonds": _bonds,
        "unsatisfied": _unsatisfied,
    }
    return [_deferred(name, partial(make, found)) for name, make in makers.items()]


def _deferred(name: str, make: Callable[[], _Filling]) -> Table:
    made = cache(make)
    return Table(name, Deferred(lambda: made()[0]), DeferredList(lambda: made()[1]))


def _contacts(found: Interface) -> _Filling:
    residues = found.residues
    units, labels = np.array(found.names)[residues.unit], residues.labels
    a, b = residues.of_atom[found.residue_contacts.atoms].T
    columns = {
        "unit_a": units[a].tolist(),
        "residue_a": labels[a].tolist(),
        "unit_b": units[b].tolist(),
        "residue_b": labels[b].tolist(),
        "area": found.residue_contacts.area.tolist(),
    }
    atoms = [np.append(residues.atoms[i], residues.atoms[j]) for i, j in zip(a, b, strict=True)]
    return columns, atoms


def _pairs(found: Interface, wanted: Wanted) -> _Filling:
    def row(pair: Interface) -> dict[str, Any]:
        a, b = pair.names[:2]
        return {"unit_a": a, "unit_b": b, **geometry(pair, wanted), **chemistry(pair, wanted)}

    pairs = found.pairs.values()
    rows = [row(pair) for pair in pairs]
    names = rows[0] if rows else row(found)
    atoms = [found.residues.whole(pair.interface_atoms) for pair in pairs]
    return {name: [each[name] for each in rows] for name in names}, atoms


def _units(found: Interface) -> _Filling:
    rows = np.flatnonzero(found.in_interface_residue)
    atoms = [rows[found.atom_unit[rows] == unit] for unit in range(len(found.names))]
    polar = np.array([found.atom_polar_area[own].sum() for own in atoms])
    return {"unit": found.names, **_areas(found.unit_buried_area, polar)}, atoms


def _residues(found: Interface) -> _Filling:
    residues = found.residues
    chosen = np.unique(residues.of_atom[found.in_interface_residue])
    columns = {
        "unit": [found.names[unit] for unit in residues.unit[chosen]],
        "residue": residues.labels[chosen].tolist(),
        **_areas(found.residue_buried_area[chosen], residues.sums(found.atom_polar_area)[chosen]),
        "region": found.residue_region[chosen].tolist(),
    }
    return columns, [residues.atoms[residue] for residue in chosen]


def _areas(buried: Floats, polar: Floats) -> Mapping[str, Sequence[float]]:
    return {
        "buried_area": buried.tolist(),
        "polar_area": polar.tolist(),
        "apolar_area": np.maximum(buried - polar, 0).tolist(),
    }


def _cavities(found: Interface) -> _Filling:
    cavities = found.cavities
    lining = [np.unique(found.atom_unit[cavity.atoms]) for cavity in cavities]
    columns: dict[str, Sequence[Any]] = {
        "cavity": list(range(1, len(cavities) + 1)),
        "volume": [cavity.volume for cavity in cavities],
        "area": [cavity.area for cavity in cavities],
        "units": [", ".join(found.names[unit] for unit in units) for units in lining],
    }
    return columns, [cavity.atoms for cavity in cavities]


def _bonds(found: Interface) -> _Filling:
    kinds = {word: getattr(found, kind) for kind, word in BOND_KINDS.items()}
    pairs = np.concatenate([bonds.atoms for bonds in kinds.values()])
    columns = {
        "kind": [word for word, bonds in kinds.items() for _ in range(len(bonds))],
        **_naming(found, pairs[:, 0], "_a"),
        **_naming(found, pairs[:, 1], "_b"),
        "distance": np.concatenate([bonds.distance for bonds in kinds.values()]).tolist(),
    }
    return columns, [found.residues.whole(pair) for pair in pairs]


def _unsatisfied(found: Interface) -> _Filling:
    rows = found.unsatisfied
    columns = {**_naming(found, rows), "buried_area": found.atom_buried_area[rows].tolist()}
    return columns, list(rows[:, None])


def _naming(found: Interface, rows: Ints, ending: str = "") -> dict[str, Sequence[Any]]:
    return {
        f"unit{ending}": [found.names[unit] for unit in found.atom_unit[rows]],
        f"residue{ending}": found.residues.labels[found.residues.of_atom[rows]].tolist(),
        f"atom{ending}": found.atoms.name[rows].tolist(),
    }
