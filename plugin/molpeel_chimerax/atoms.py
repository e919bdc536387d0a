"""From ChimeraX's atoms to a Reading. An object is known by its model number, such as #1."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np
from chimerax.atomic import Atoms, AtomsArg, all_structures, concatenate

from molpeel import InputError
from molpeel.arrays import Bools, Floats
from molpeel_host.reading import Columns, Reading, reading
from molpeel_host.states import OnDemand

from .header import with_header
from .results import is_result


@dataclass(frozen=True)
class SceneReading(Reading):
    """A Reading that keeps hold of the atoms, since model numbers pass to other models."""

    found: Any = None  # ChimeraX's atoms, one for each row; deleted ones drop out
    positions: dict[Any, Any] = field(default_factory=dict)  # where each structure was
    coordset: tuple[Any, int] | None = None  # the structure and its set, if read from among many

    @property
    def structure(self) -> Any:
        """The one that holds the results."""
        return next(iter(self.positions))

    @property
    def is_open(self) -> bool:
        return len(self.found) == len(self.atoms)


class SelectedThen(str):
    """The spec "sel", with the atoms of that moment: a slider runs a command again much later."""

    atoms: Any


def still_open(found: Reading) -> SceneReading:
    assert isinstance(found, SceneReading)
    if not found.is_open:
        raise InputError("the atoms were closed or deleted after they were read; run it again")
    return found


def own_structures(session: Any) -> list[Any]:
    """The user's structures, without those that molpeel drew."""
    return sorted(each for each in all_structures(session) if not is_result(each))


def specified(session: Any, spec: Any) -> Any:
    """The atoms of an atom spec. Atoms stand for themselves."""
    if isinstance(spec, Atoms):
        return spec
    if isinstance(spec, SelectedThen):
        return spec.atoms
    if spec == "all":
        return concatenate([structure.atoms for structure in own_structures(session)], Atoms)
    try:
        atoms, _, rest = AtomsArg.parse(spec, session)
    except ValueError:
        rest = spec
    if rest.strip() or not spec.strip():
        raise InputError(f"{spec!r} is no atom spec; give one such as #1/A")
    return atoms


def read(session: Any, spec: Any, water: bool, in_crystal: bool = False) -> SceneReading:
    """The atoms where they stand in the scene. Each is in its current alternate location.

    A crystal's symmetry is about its origin, so `in_crystal` undoes a model's shift in the scene.
    """
    parts = sorted(specified(session, spec).by_structure, key=lambda pair: pair[0].id)
    # A spec such as "protein" also finds the crystal neighbours that molpeel drew.
    parts = [part for part in parts if not is_result(part[0])] or parts
    structures = {_number(structure): structure for structure, _ in parts}
    sizes = {number: structure.num_atoms for number, structure in structures.items()}
    places = {structure: structure.scene_position for structure, _ in parts}
    if in_crystal:
        if len(places) > 1:
            raise InputError("a crystal is one model, and these atoms are in several; choose one")
        places = {structure: place.zero_translation() for structure, place in places.items()}
    columns = [_columns(structure, atoms, places[structure]) for structure, atoms in parts]
    plain = reading(columns, sizes, "ChimeraX", water)

    numbers, model = np.unique(plain.model, return_inverse=True)
    places = {each: places[each] for number, each in structures.items() if number in numbers}
    if len(places) == 1:
        plain = replace(plain, atoms=with_header(plain.atoms, *next(iter(places.items()))))
    starts = np.cumsum([0, *(sizes[number] for number in numbers)])
    everything = concatenate([structures[number].atoms for number in numbers], Atoms)
    return SceneReading(
        **{each.name: getattr(plain, each.name) for each in fields(plain)},
        found=everything[(starts[model] + plain.index).astype(np.int32)],
        positions=places,
    )


def in_every_coordset(shown: SceneReading) -> Sequence[SceneReading]:
    """The coordinates are copied now, for another thread to read."""
    moving = [structure for structure in shown.positions if structure.num_coordsets > 1]
    if not moving:
        return [shown]
    if len(moving) > 1:
        raise InputError("several of these models have coordinate sets; choose one of them")
    (structure,) = moving
    rows = shown.found.mask(structure.atoms) & (shown.found.num_alt_locs == 0)
    index, place = shown.found[rows].coord_indices, shown.positions[structure]
    numbers = structure.coordset_ids.tolist()
    sets = [structure.coordset(number).xyzs[index] for number in numbers]

    def frame(count: int) -> SceneReading:
        xyz = shown.atoms.xyz.copy()
        xyz[rows] = place * sets[count]
        atoms = shown.atoms.replace(xyz=xyz)
        return replace(shown, atoms=atoms, coordset=(structure, numbers[count]))

    return OnDemand(len(numbers), frame)


def _columns(structure: Any, selected: Any, place: Any) -> Columns:
    index = np.unique(structure.atoms.indices(selected)).astype(np.int32)
    atoms = structure.atoms[index]
    residues = atoms.residues
    blank = np.full(len(atoms), "")
    return Columns(
        model=np.full(len(atoms), _number(structure)),
        index=index,
        xyz=place * atoms.coords,
        radii=atoms.radii,
        element=atoms.element_names.astype(str),
        name=atoms.names.astype(str),
        residue_name=residues.names.astype(str),
        residue_number=residues.numbers,
        insertion_code=np.char.strip(residues.insertion_codes.astype(str)),
        chain=np.char.strip(residues.chain_ids.astype(str)),
        segment=blank,
        b_factor=atoms.bfactors,
        charge=_charges(structure, atoms),
        conformer=blank,
        occupancy=atoms.occupancies,
        after_ter=_after_breaks(structure, residues),
        radius_is_set=atoms.radii != atoms.default_radii,
        colours=atoms.colors[:, :3] / 255,
    )


def _after_breaks(structure: Any, residues: Any) -> Bools:
    """ChimeraX keeps neither segments nor TER records, but it ends a polymer at each TER."""
    everywhere, polymer = structure.residues, np.full(structure.num_residues, -1)
    for number, (members, _) in enumerate(structure.polymers()):
        polymer[everywhere.indices(members)] = number
    own = polymer[everywhere.indices(residues)]
    return np.asarray(np.diff(own, prepend=own[0]) != 0)


def _charges(structure: Any, atoms: Any) -> Floats:
    """Those that addcharge or a PQR file assigned. Most structures have none to look through."""
    if getattr(structure.atoms[0], "charge", None) is None:
        return np.full(len(atoms), np.nan)
    return np.array([getattr(atom, "charge", None) for atom in atoms], float)


def _number(model: Any) -> str:
    return f"#{model.id_string}"
