"""An interface in words and tables."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.commands.common.outcome import Table, conditions
from molpeel.interfaces.interface import Interface

_MOST_PAIR_LINES = 60


def totals(found: Interface, with_sc: bool) -> dict[str, Any]:
    """The same keys for every structure. Sc and the contact surface belong to exactly two units."""
    return {
        "units": len(found.names),
        "pairs": len(found.pairs),
        **_measures(found, with_sc and len(found.names) == 2),
        "cavities": len(found.cavities),
        "cavity_volume": float(sum(cavity.volume for cavity in found.cavities)),
    }


def summary(found: Interface, with_sc: bool) -> str:
    if not found.touches:
        lines = [f"The {len(found.names)} units do not touch: a probe passes between them."]
    else:
        trapped = f"{sum(cavity.volume for cavity in found.cavities):,.1f} Å³"
        lines = [
            f"Buried area {found.buried_area:,.1f} Å² (all sides, not halved): "
            f"{found.polar_area:,.1f} polar, {found.apolar_area:,.1f} apolar",
            f"Sheet {found.sheet_area:,.1f} Å²: {len(found.contacts):,} contacts between atoms, "
            f"{len(found.residue_contacts):,} between residues",
            f"Cavities between units: {len(found.cavities)}, {trapped}",
        ]
        if len(found.names) > 2:
            lines.append(f"Pairs that touch, each taken alone: {len(found.pairs)}")
        pairs = list(found.pairs.values())
        lines += [_pair_line(pair, with_sc) for pair in pairs[:_MOST_PAIR_LINES]]
        if len(pairs) > _MOST_PAIR_LINES:
            lines.append(f"... and {len(pairs) - _MOST_PAIR_LINES:,} more, in the table of pairs")
        lines.append(
            "Sc and the contact surface use their own radii and probe 1.7 Å"
            if with_sc
            else "Sc was not computed; set sc to on for it"
        )
    return "\n".join([*lines, conditions(found.atoms, found.probe)])


def tables(found: Interface, with_sc: bool) -> list[Table]:
    return [
        _contacts(found),
        _pairs(found, with_sc),
        _units(found),
        _residues(found),
        _cavities(found),
    ]


def _measures(found: Interface, with_sc: bool) -> dict[str, Any]:
    sc, (on_a, on_b) = math.nan, (None, None)
    if with_sc:
        sc, (on_a, on_b) = found.complementarity, found.contact_surface.tolist()
    return {
        "buried_area": found.buried_area,
        "polar_area": found.polar_area,
        "apolar_area": found.apolar_area,
        "sheet_area": found.sheet_area,
        "contacts": len(found.contacts),
        "sc": None if math.isnan(sc) else sc,
        "contact_surface_a": on_a,
        "contact_surface_b": on_b,
    }


def _pair_line(pair: Interface, with_sc: bool) -> str:
    (a, b), (of_a, of_b) = pair.names, pair.unit_buried_area
    line = f"{a} with {b}: buried {of_a:,.1f} + {of_b:,.1f} Å², sheet {pair.sheet_area:,.1f} Å²"
    if not with_sc:
        return line
    sc = "none (all rim)" if math.isnan(pair.complementarity) else f"{pair.complementarity:.3f}"
    on_a, on_b = pair.contact_surface
    return f"{line}, Sc {sc}, contact surface {on_a:,.1f} and {on_b:,.1f} Å²"


def _contacts(found: Interface) -> Table:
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
    return Table("contacts", columns, atoms)


def _pairs(found: Interface, with_sc: bool) -> Table:
    pairs = found.pairs
    rows = [
        {"unit_a": a, "unit_b": b, **_measures(pair, with_sc)} for (a, b), pair in pairs.items()
    ]
    names = ("unit_a", "unit_b", *_measures(found, False))
    atoms = [found.residues.whole(pair.interface_atoms) for pair in pairs.values()]
    return Table("pairs", {name: [row[name] for row in rows] for name in names}, atoms)


def _units(found: Interface) -> Table:
    rows = np.flatnonzero(found.in_interface_residue)
    atoms = [rows[found.atom_unit[rows] == unit] for unit in range(len(found.names))]
    polar = np.array([found.atom_polar_area[own].sum() for own in atoms])
    return Table("units", {"unit": found.names, **_areas(found.unit_buried_area, polar)}, atoms)


def _residues(found: Interface) -> Table:
    residues = found.residues
    chosen = np.unique(residues.of_atom[found.in_interface_residue])
    columns = {
        "unit": [found.names[unit] for unit in residues.unit[chosen]],
        "residue": residues.labels[chosen].tolist(),
        **_areas(found.residue_buried_area[chosen], residues.sums(found.atom_polar_area)[chosen]),
    }
    return Table("residues", columns, [residues.atoms[residue] for residue in chosen])


def _areas(buried: Floats, polar: Floats) -> Mapping[str, Sequence[float]]:
    return {
        "buried_area": buried.tolist(),
        "polar_area": polar.tolist(),
        "apolar_area": np.maximum(buried - polar, 0).tolist(),
    }


def _cavities(found: Interface) -> Table:
    cavities = found.cavities
    lining = [np.unique(found.atom_unit[cavity.atoms]) for cavity in cavities]
    columns: dict[str, Sequence[Any]] = {
        "cavity": list(range(1, len(cavities) + 1)),
        "volume": [cavity.volume for cavity in cavities],
        "area": [cavity.area for cavity in cavities],
        "units": [", ".join(found.names[unit] for unit in units) for units in lining],
    }
    return Table("cavities", columns, [cavity.atoms for cavity in cavities])
