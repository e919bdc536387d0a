"""Between PyMOL's atoms and a Reading."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from pymol import CmdException

from molpeel import InputError
from molpeel.arrays import Bools, Floats, Ints
from molpeel_host.reading import Columns, Reading, reading
from molpeel_pymol.names import is_ours
from molpeel_pymol.syntax import ALL_STATES, CURRENT_STATE

_FIELDS = "index, vdw, elem, name, resn, resv, resi, chain, segi, b, partial_charge, alt, q, color"
_RAMP_COLOUR = (0.75, 0.75, 0.75)  # A ramp has no one colour.


def read(cmd: Any, selection: str, state: int, water: bool) -> list[Reading]:
    """The atoms where they stand in the scene, in one state or in each."""
    models = [name for name in places(cmd, selection) if not is_ours(cmd, name)]
    counts = {name: cmd.count_states(f"%{name}") for name in models}
    sizes = {name: cmd.count_atoms(f"%{name}") for name in models}
    last = max(counts.values(), default=1)
    if models and not CURRENT_STATE <= state <= last:
        raise InputError(f"state is {state}; give 1 to {last}, 0 for all or -1 for the current one")

    def state_of(model: str, asked: int) -> int:
        if counts[model] == 1 and cmd.get_setting_boolean("static_singletons", model):
            return 1
        return asked if asked > 0 else int(cmd.get_setting_int("state", model))

    readings = []
    for asked in range(1, last + 1) if state == ALL_STATES else [state]:
        parts = [_columns(cmd, selection, model, state_of(model, asked)) for model in models]
        readings.append(reading([part for part in parts if part], sizes, "PyMOL", water))
    return readings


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


def select(cmd: Any, name: str, chosen: dict[str, Ints], enable: bool) -> None:
    part = cmd.get_unused_name("_part")
    cmd.select(name, "none", enable=0)
    for model, indices in chosen.items():
        cmd.select_list(part, model, indices.tolist(), state=0, mode="index")
        cmd.select(name, part, enable=0, merge=1)
    cmd.delete(part)
    if enable:
        cmd.enable(name)


def check_unchanged(cmd: Any, found: Reading) -> None:
    for model, size in found.sizes.items():
        if cmd.count_atoms(f"?{model}") != size:
            raise InputError(f"{model} has changed since it was measured; run the command again")


def check_store(cmd: Any, target: str) -> None:
    if not re.fullmatch(r"b|q|p\.[A-Za-z_]\w*", target, re.ASCII):
        raise InputError(f"store is {target!r}; give b, q or a property such as p.area")
    if target.startswith("p."):
        try:
            cmd.iterate("first all", target, space={})
        except CmdException:
            raise InputError("this PyMOL has no atom properties; give store=b or q") from None


def store(cmd: Any, target: str, states: list[tuple[Reading, Floats]]) -> None:
    """Write each atom's mean over the states. Atoms that have no value keep what they had."""
    for model, size in states[0][0].sizes.items():
        sums, counts = np.zeros(size + 1), np.zeros(size + 1)
        for found, values in states:
            rows: Bools = (found.model == model) & np.isfinite(values)
            sums[found.index[rows]] += values[rows]
            counts[found.index[rows]] += 1
        known = np.flatnonzero(counts)
        means = dict(zip(known.tolist(), (sums[known] / counts[known]).tolist(), strict=True))
        cmd.alter(f"%{model}", f"{target} = means.get(index, {target})", space={"means": means})


def _columns(cmd: Any, selection: str, model: str, state: int) -> Columns | None:
    part = f"({selection}) and %{model}"
    rows: list[tuple[Any, ...]] = []
    cmd.iterate_state(state, part, f"add(({_FIELDS}))", space={"add": rows.append})
    if not rows:
        return None
    index, vdw, elem, name, resn, resv, resi, chain, segi, b, charge, alt, q, colour = (
        np.array(column) for column in zip(*rows, strict=True)
    )
    used, which = np.unique(colour, return_inverse=True)
    palette = [cmd.get_color_tuple(i) if i >= 0 else _RAMP_COLOUR for i in used.tolist()]
    return Columns(
        model=np.full(len(rows), model),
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
        is_water=np.isin(index, [i for _, i in cmd.index(f"%{model} and solvent")]),
        colours=np.array(palette)[which],
    )
