"""Between PyMOL's atoms and a Reading."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from pymol import CmdException, setting

from molpeel import Atoms, InputError
from molpeel.arrays import Floats, Ints
from molpeel.atoms.distinct import each_distinct
from molpeel.atoms.radii import BONDI
from molpeel.atoms.whole import Unwrapper, is_wrapped, with_joined_molecules
from molpeel_host.reading import Columns, Reading, reading
from molpeel_host.states import OnDemand
from molpeel_pymol.cell import box_of, with_cell
from molpeel_pymol.names import is_ours
from molpeel_pymol.syntax import ALL_STATES, CURRENT_STATE

_SURFACE_COLOUR = f"s[{setting.index_dict['surface_color']}]"  # Much quicker than by its name.
_FIELDS = (
    "index, vdw, elem, name, resn, resv, resi, chain, segi, b, partial_charge, alt, q, rank, "
    f"type == 'HETATM', color if {_SURFACE_COLOUR} in (None, -1) else {_SURFACE_COLOUR}"
)
_FIELD_COUNT = 16
_OTHER_RADII = (0.5, 1.73, 1.8, 1.85)  # Å; of lone pairs, manganese, most metals and boron
_SAMPLE = 24  # atoms
_RAMP_COLOUR = (0.75, 0.75, 0.75)  # A ramp has no one colour.


def read(cmd: Any, selection: str, state: int, water: bool) -> Sequence[Reading]:
    """The atoms where they stand in the scene, in one state or in each."""
    models = [name for name in _objects(cmd, selection) if not is_ours(cmd, name)]
    sizes = {name: cmd.count_atoms(f"%{name}") for name in models}
    last = max((cmd.count_states(f"%{name}") for name in models), default=1)
    if models and not CURRENT_STATE <= state <= last:
        raise InputError(f"state is {state}; give 1 to {last}, 0 for all or -1 for the current one")
    # PyMOL's own get_area and surface take a selection in the setting of its whole object.
    rest = f"(byobject ({selection})) and not (solvent or ({selection}))"
    unselected = cmd.count_atoms(rest, state=1 if state == ALL_STATES else state) if models else 0

    def reading_of(asked: int) -> Reading:
        parts = [_columns(cmd, selection, model, state_of(cmd, model, asked)) for model in models]
        joined = partial(_joined, cmd, selection, models[0], asked) if len(models) == 1 else None
        found = reading([part for part in parts if part], sizes, "PyMOL", water, joined)
        if unselected:
            left_out = (*found.atoms.left_out, f"{unselected:,} unselected, as if they were gone")
            found = replace(found, atoms=found.atoms.replace(left_out=left_out))
        if len(models) > 1:
            return found
        shown = state_of(cmd, models[0], asked)
        return replace(found, atoms=with_cell(cmd, found.atoms, models[0], shown))

    first = reading_of(1 if state == ALL_STATES else state)
    whole = _unwrapper(cmd, first, selection)
    if state != ALL_STATES or last == 1:
        return [whole(first)]
    if (xyz := _coordinates(cmd, first, range(1, last + 1))) is None:
        readings = [first, *map(reading_of, range(2, last + 1))]
        return [_unwrapper(cmd, each, selection)(each) for each in readings]
    has_box = first.atoms.box is not None
    boxes = [box_of(cmd, models[0], each + 1) if has_box else None for each in range(last)]
    return OnDemand(last, lambda frame: whole(_placed(first, xyz[frame], box=boxes[frame])))


def moved(cmd: Any, found: Reading, selection: str, state: int) -> Reading | None:
    """The same atoms in their new places, if they have moved since they were read."""
    if (xyz := _coordinates(cmd, found, [state])) is None:
        return None
    now = _placed(found, xyz[0])
    now = _unwrapper(cmd, now, selection)(now)
    return None if np.array_equal(now.atoms.xyz, found.atoms.xyz) else now


def _unwrapper(cmd: Any, first: Reading, selection: str) -> Callable[[Reading], Reading]:
    """Makes a simulation's frames whole, as the shell does. Pieces of a chain stay as they lie."""
    if not _can_unwrap(cmd, first.atoms, selection):
        return lambda frame: frame
    unwrap = Unwrapper(first.atoms)
    return lambda frame: replace(frame, atoms=unwrap(frame.atoms))


def _joined(cmd: Any, selection: str, model: str, asked: int, atoms: Atoms) -> Floats:
    atoms = with_cell(cmd, atoms, model, state_of(cmd, model, asked))
    return (with_joined_molecules(atoms) if _can_unwrap(cmd, atoms, selection) else atoms).xyz


def _can_unwrap(cmd: Any, atoms: Atoms, selection: str) -> bool:
    """PyMOL's own `bychain` would take seconds on a long chain, such as a simulation's water."""

    def chains(part: str) -> set[tuple[str, str, str]]:
        found: set[tuple[str, str, str]] = set()
        cmd.iterate(part, "add((model, segi, chain))", space={"add": found.add})
        return found

    if not is_wrapped(atoms):
        return False
    cut = chains(f"(byobject ({selection})) and polymer and name CA+C+N+P and not ({selection})")
    return not cut or cut.isdisjoint(chains(f"({selection})"))


def places(cmd: Any, selection: str) -> dict[str, Ints]:
    """The indices of the selected atoms, by object."""
    found: dict[str, list[int]] = {}
    try:
        for model, index in cmd.index(f"({selection})"):
            found.setdefault(model, []).append(index)
    except CmdException as error:
        cause = str(error.message).strip().partition("\n")[0].rstrip(".") or "Invalid selection"
        raise InputError(f"{cause}; check the selection {selection!r}") from None
    return {model: np.array(indices) for model, indices in found.items()}


def _objects(cmd: Any, selection: str) -> list[str]:
    """Those that hold a selected atom. Only the slower `places` says what is wrong with a text."""
    try:
        return list(cmd.get_object_list(f"({selection})") or places(cmd, selection))
    except CmdException:
        return list(places(cmd, selection))


def select(cmd: Any, name: str, chosen: dict[str, Ints], enable: bool) -> None:
    part = cmd.get_unused_name("_part")
    cmd.select(name, "none", enable=0)
    for model, indices in chosen.items():
        cmd.select_list(part, model, indices.tolist(), state=0, mode="index")
        cmd.select(name, part, enable=0, merge=1)
    cmd.delete(part)
    if enable:
        cmd.enable(name)


def changed_model(cmd: Any, found: Reading) -> str | None:
    """An object that is gone, or no longer has the atoms that were read in their places.

    A sample tells, since adding or removing an atom shifts all those after it.
    """
    for model in found.sizes:
        rows = np.flatnonzero(found.model == model)
        if not len(rows):
            continue
        rows = rows[np.unique(np.linspace(0, len(rows) - 1, _SAMPLE).astype(int))]
        then = zip(
            found.index[rows].tolist(),
            found.atoms.name[rows].tolist(),
            found.atoms.residue_number[rows].tolist(),
            strict=True,
        )
        now: set[tuple[int, str, int]] = set()
        sample = f"?{model} and index {'+'.join(map(str, found.index[rows]))}"
        cmd.iterate(sample, "add((index, name, resv))", space={"add": now.add})
        if now != set(then):
            return model
    return None


def check_unchanged(cmd: Any, found: Reading) -> None:
    if model := changed_model(cmd, found):
        raise InputError(f"{model} has changed since it was measured; run the command again")


def state_of(cmd: Any, model: str, asked: int) -> int:
    """The object's state that is shown when that one is asked for."""
    if cmd.count_states(f"%{model}") == 1 and cmd.get_setting_boolean("static_singletons", model):
        return 1
    return asked if asked > 0 else int(cmd.get_setting_int("state", model))


def _coordinates(cmd: Any, found: Reading, states: Sequence[int]) -> Any:
    """(states, n, 3) of the atoms that were read. None unless every state has every atom."""
    xyz = np.empty((len(states), len(found.atoms), 3), np.float32)
    for model, size in found.sizes.items():
        rows = found.model == model
        for frame, state in enumerate(states):
            whole = cmd.get_coords(f"%{model}", state_of(cmd, model, state))
            if whole is None or len(whole) != size:
                return None
            xyz[frame, rows] = whole[found.index[rows] - 1]
    return xyz


def _placed(found: Reading, xyz: Floats, **facts: Any) -> Reading:
    return replace(found, atoms=found.atoms.replace(xyz=xyz, **facts))


def _columns(cmd: Any, selection: str, model: str, state: int) -> Columns | None:
    part = f"({selection}) and %{model}"
    cells: list[Any] = []  # A tuple kept for each atom would keep the garbage collector busy.
    cmd.iterate(f"{part} and state {state}", f"add(({_FIELDS}))", space={"add": cells.extend})
    if not cells:
        return None
    *columns, rank, hetero, colours = (cells[k::_FIELD_COUNT] for k in range(_FIELD_COUNT))
    index, vdw, elem, name, resn, resv, resi, chain, segi, b, charge, alt, q = map(
        np.array, columns
    )
    numbers = {colour: number for number, colour in enumerate(set(colours))}
    palette = np.array([_rgb(cmd, colour) for colour in numbers])
    return Columns(
        model=np.full(len(index), model),
        index=index,
        xyz=cmd.get_coords(part, state),  # Unlike iterate_state, this follows a moved object.
        radii=vdw,
        element=elem,
        name=name,
        residue_name=resn,
        residue_number=resv,
        insertion_code=np.char.lstrip(resi, "-0123456789"),
        chain=chain,
        segment=segi,
        b_factor=b,
        charge=charge,
        conformer=alt,
        occupancy=q,
        colours=palette[[numbers[colour] for colour in colours]],
        rank=np.array(rank),
        hetero=np.array(hetero),
        radius_is_set=each_distinct(_is_altered, elem, vdw),
    )


def _is_altered(element: str, radius: float) -> bool:
    """Whether a radius is other than those that PyMOL gives by element."""
    usual = (BONDI.get(element.capitalize(), 0), *_OTHER_RADII)
    return all(abs(radius - each) > 1e-3 for each in usual)


def _rgb(cmd: Any, colour: Any) -> Any:
    """An atom's colour is a number, and its object's surface_color is already three."""
    if isinstance(colour, tuple):
        return colour
    return cmd.get_color_tuple(colour) if colour >= 0 else _RAMP_COLOUR
