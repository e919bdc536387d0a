"""An interface's numbers, as one row of a table."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from molpeel.interfaces.burial import REGIONS
from molpeel.interfaces.confidence import plddt_values
from molpeel.interfaces.interface import Interface

# Each kind of bond, by its name in the library, and what one of them is called.
BOND_KINDS = {
    "hydrogen_bonds": "hydrogen bond",
    "salt_bridges": "salt bridge",
    "ion_pairs": "ion pair",
    "disulfides": "disulfide",
    "clashes": "clash",
}


@dataclass(frozen=True)
class Wanted:
    """Which of the measures that are costly, or that may not apply, to give."""

    sc: bool
    potentials: bool
    plddt: bool
    chemistry_in_summary: bool


def totals(found: Interface, wanted: Wanted) -> dict[str, Any]:
    """The same keys for every structure. What compares two sides needs exactly two units."""
    return {
        "units": len(found.names),
        "pairs": len(found.pairs),
        **geometry(found, wanted),
        "cavities": len(found.cavities),
        "cavity_volume": float(sum(cavity.volume for cavity in found.cavities)),
        **chemistry(found, wanted),
    }


def geometry(found: Interface, wanted: Wanted) -> dict[str, Any]:
    sc, (on_a, on_b) = math.nan, (None, None)
    if wanted.sc and len(found.names) == 2:
        sc, (on_a, on_b) = found.complementarity, found.contact_surface.tolist()
    return {
        "buried_area": found.buried_area,
        "polar_area": found.polar_area,
        "apolar_area": found.apolar_area,
        "sheet_area": found.sheet_area,
        "contacts": len(found.contacts),
        "sc": _known(sc),
        "contact_surface_a": on_a,
        "contact_surface_b": on_b,
    }


def chemistry(found: Interface, wanted: Wanted) -> dict[str, Any]:
    is_pair, regions = len(found.names) == 2, found.residue_region
    near_a, near_b = found.unit_near_residues.tolist() if is_pair else (None, None)
    electrostatic, source, lipophilic = math.nan, None, math.nan
    if wanted.potentials and is_pair and found.touches:
        electrostatic, source = found.electrostatic_complementarity, found.electrostatics
        lipophilic = found.lipophilic_complementarity
    classes = dict(found.contact_classes)
    classes["other_contacts"] = classes.pop("other")
    return {
        **{kind: len(getattr(found, kind)) for kind in BOND_KINDS},
        "unsatisfied": len(found.unsatisfied),
        "interface_residues": int((regions != "").sum()),
        **{f"{region}_residues": int((regions == region).sum()) for region in REGIONS},
        "near_residues_a": near_a,
        "near_residues_b": near_b,
        **classes,
        "estimated_dg": _known(found.estimated_dg) if is_pair else None,
        "electrostatic_complementarity": _known(electrostatic),
        "electrostatics": source,
        "lipophilic_complementarity": _known(lipophilic),
        "interface_plddt": mean_plddt(found) if wanted.plddt else None,
    }


def mean_plddt(found: Interface) -> float | None:
    """Over the interface residues, each the mean of its heavy atoms. Added hydrogens have none."""
    chosen = found.in_interface_residue & (found.atoms.element != "H")
    if not chosen.any():
        return None
    _, residue = np.unique(found.residues.of_atom[chosen], return_inverse=True)
    sums = np.bincount(residue, plddt_values(found.atoms)[chosen])
    return float(np.mean(sums / np.bincount(residue)))


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value
