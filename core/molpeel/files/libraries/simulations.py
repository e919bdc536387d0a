"""The atoms of MDAnalysis and MDTraj."""

from typing import Any

import numpy as np

from molpeel.atoms.distinct import each_distinct
from molpeel.atoms.elements import name_letters, symbol
from molpeel.errors import InputError
from molpeel.files.libraries.model import Model, by_column, index_of
from molpeel.files.structures.unit_cells import box_of_cell
from molpeel.files.trajectories.coordinates import ANGSTROMS_IN_A_NM, shortest_decimal
from molpeel.files.trajectories.mdanalysis import time_of

_MDANALYSIS_COLUMNS = {
    "name": "names",
    "element": "elements",
    "residue_name": "resnames",
    "residue_number": "resids",
    "insertion_code": "icodes",
    "chain": "chainIDs",
    "segment": "segids",
    "b_factor": "tempfactors",
    "charge": "charges",
    "radii": "radii",
    "conformer": "altLocs",
    "occupancy": "occupancies",
}
_SAME_MASS = 0.02  # Da
_MAY_HOLD_A_CRYSTAL = ("PDB", "ENT", "XPDB", "PDBQT", "PQR", "CIF", "MMCIF", "MMTF", "MOL2")


def from_mdanalysis(source: Any, model: int) -> Model:
    """A Universe or any group, in its current frame."""
    if model != 1:
        raise InputError("MDAnalysis gives its current frame; move its trajectory, and drop model")
    group = source.atoms
    if not hasattr(group.universe, "trajectory"):
        raise InputError("this Universe has no coordinates; load a trajectory into it")
    trajectory = group.universe.trajectory
    formats = np.atleast_1d(getattr(trajectory, "format", ""))
    is_simulation = not np.isin(formats, [*_MAY_HOLD_A_CRYSTAL, "MEMORY"]).any()
    return Model(
        mdanalysis_columns(group) | {"xyz": group.positions},
        box=box_of_cell(group.dimensions),
        space_group="" if is_simulation else None,
        time=time_of(trajectory.ts),
    )


def mdanalysis_columns(group: Any) -> dict[str, Any]:
    """All but the coordinates. What MDAnalysis has only guessed is left out."""
    topology = group.universe._topology
    stated = {attribute.attrname for attribute in topology.read_attributes}
    names = _MDANALYSIS_COLUMNS | {"mass": "masses"}
    columns = {ours: getattr(group, theirs) for ours, theirs in names.items() if theirs in stated}
    if "element" not in columns and {"name", "mass"} <= columns.keys():
        columns["element"] = each_distinct(_weighed, columns["name"].astype(str), columns["mass"])
    if "record_types" in stated:
        columns["hetero"] = group.record_types == "HETATM"
    if "moltypes" in stated:
        # A TPR's segments and chains are kinds of molecule, which several chains may share.
        del columns["segment"]
        chains = np.asarray(columns.pop("chain", ""), str)
        columns["chain"] = np.where(np.char.str_len(chains) == 1, chains, "")
    elif "segment" in columns and (columns["segment"] == "SYSTEM").all():
        del columns["segment"]
    return columns


def _weighed(name: str, mass: float) -> str:
    """The element that both starts the name and has that mass, or "" if there is none."""
    import gemmi

    letters = name_letters(name)
    symbols = filter(None, (symbol(letters[:2]), symbol(letters[:1])))
    return next((s for s in symbols if abs(gemmi.Element(s).weight - mass) < _SAME_MASS), "")


def from_mdtraj(source: Any, model: int) -> Model:
    """One frame of a Trajectory."""
    frame = index_of(model, source.n_frames)
    rows = [
        (
            atom.name,
            getattr(atom.element, "symbol", ""),
            atom.residue.name,
            atom.residue.resSeq,
            getattr(atom.residue.chain, "chain_id", None) or "",
            atom.segment_id,
        )
        for atom in source.topology.atoms
    ]
    columns = by_column("name element residue_name residue_number chain segment", rows)
    boxes, time = source.unitcell_vectors, shortest_decimal(source.time[frame])
    # For a file with no times, MDTraj counts the frames, in whole numbers.
    is_timed = source.time.dtype.kind == "f" and source.time.any()
    is_breathing = boxes is not None and (boxes != boxes[0]).any()
    return Model(
        columns | {"xyz": source.xyz[frame] * ANGSTROMS_IN_A_NM},
        count=source.n_frames,
        box=None if boxes is None else boxes[frame] * ANGSTROMS_IN_A_NM,
        space_group="" if is_timed or is_breathing else None,
        time=time if source.time.dtype.kind == "f" else None,
    )
