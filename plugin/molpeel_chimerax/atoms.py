"""Between ChimeraX's atoms and a Reading. An object is known by its model number, such as #1."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from chimerax.atomic import Atom, Atoms, AtomsArg, Residue, all_atoms, all_structures, concatenate

from molpeel import InputError
from molpeel.arrays import Floats, Ints
from molpeel.atoms.residues import WATER
from molpeel_host.reading import Columns, Reading, reading

from .results import is_result


def specified(session: Any, spec: str) -> Any:
    if spec == "all":
        return all_atoms(session)
    try:
        atoms, _, rest = AtomsArg.parse(spec, session)
    except ValueError:
        rest = spec
    if rest.strip() or not spec.strip():
        raise InputError(f"{spec!r} is no atom spec; give one such as #1/A")
    return atoms


def read(session: Any, spec: str, water: bool) -> Reading:
    """The atoms where they stand in the scene. Each is in its current alternate location."""
    found = [(s, atoms) for s, atoms in specified(session, spec).by_structure if not is_result(s)]
    found.sort(key=lambda pair: pair[0].id)
    sizes = {_number(structure): structure.num_atoms for structure, _ in found}
    return reading([_columns(*pair) for pair in found], sizes, "ChimeraX", water)


def places(atoms: Any) -> dict[str, Ints]:
    return {_number(s): s.atoms.indices(part) for s, part in atoms.by_structure}


def structures(session: Any, found: Reading) -> dict[str, Any]:
    """The structures that were read, provided that they still have the same atoms."""
    by_number = {_number(structure): structure for structure in all_structures(session)}
    for number, size in found.sizes.items():
        if number not in by_number or by_number[number].num_atoms != size:
            raise InputError(f"{number} has changed since it was measured; run the command again")
    return {number: by_number[number] for number in found.sizes}


def atoms_of(session: Any, found: Reading, rows: Ints) -> Any:
    """In the order of the rows, if they ascend."""
    owners = structures(session, found)
    parts = [owners[number].atoms[index] for number, index in found.places(rows).items()]
    return concatenate(parts, Atoms)


def set_attributes(session: Any, found: Reading, quantity: str, values: Floats) -> None:
    """A residue gets the sum of its atoms' areas, and the mean of anything else."""
    atoms = atoms_of(session, found, np.arange(len(values)))
    is_known = np.isfinite(values)
    sums = found.atoms.sum_by_residue(np.where(is_known, values, 0))
    counts = found.atoms.sum_by_residue(is_known)
    with np.errstate(invalid="ignore"):
        by_residue = sums if re.search("area|surface", quantity) else sums / counts
    residues = atoms[found.atoms.residue_first_atom].residues
    name = f"peel_{quantity}"
    for kind, items, numbers in ((Atom, atoms, values), (Residue, residues, by_residue)):
        kind.register_attr(session, name, "molpeel", attr_type=float, can_return_none=True)
        for item, number in zip(items, np.asarray(numbers, float).tolist(), strict=True):
            setattr(item, name, None if np.isnan(number) else number)
        session.change_tracker.add_modified(items, f"{name} changed")


def _number(model: Any) -> str:
    return f"#{model.id_string}"


def _columns(structure: Any, selected: Any) -> Columns:
    index = np.unique(structure.atoms.indices(selected)).astype(np.int32)
    atoms = structure.atoms[index]
    residues = atoms.residues
    names = residues.names.astype(str)
    blank = np.full(len(atoms), "")
    return Columns(
        model=np.full(len(atoms), _number(structure)),
        index=index,
        xyz=atoms.scene_coords,
        radii=atoms.radii,
        element=atoms.element_names.astype(str),
        name=atoms.names.astype(str),
        residue_name=names,
        residue_number=residues.numbers,
        insertion_code=np.char.strip(residues.insertion_codes.astype(str)),
        chain=np.char.strip(residues.chain_ids.astype(str)),
        segment=blank,
        b_factor=atoms.bfactors,
        charge=_charges(structure, atoms),
        conformer=blank,
        occupancy=atoms.occupancies,
        is_water=np.isin(names, list(WATER)),
        colours=atoms.colors[:, :3] / 255,
    )


def _charges(structure: Any, atoms: Any) -> Floats:
    """Those that addcharge or a PQR file assigned. Most structures have none to look through."""
    if getattr(structure.atoms[0], "charge", None) is None:
        return np.full(len(atoms), np.nan)
    return np.array([getattr(atom, "charge", None) for atom in atoms], float)
