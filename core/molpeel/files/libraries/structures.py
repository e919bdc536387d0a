"""The atoms of Biotite, Biopython, gemmi and RDKit."""

from typing import Any

import numpy as np

from molpeel.errors import InputError
from molpeel.files.libraries.model import Model, by_column, index_of
from molpeel.files.structures.assemblies import assemblies_of_gemmi
from molpeel.files.structures.unit_cells import box_of_cell

_BIOTITE_COLUMNS = {
    "name": "atom_name",
    "element": "element",
    "residue_name": "res_name",
    "residue_number": "res_id",
    "insertion_code": "ins_code",
    "chain": "chain_id",
    "hetero": "hetero",
    "b_factor": "b_factor",
    "occupancy": "occupancy",
    "conformer": "altloc_id",
    "charge": "partial_charge",
}
_PDB_COLUMNS = (
    "xyz name element residue_name residue_number insertion_code chain "
    "hetero conformer occupancy b_factor"
)


def from_biotite(source: Any, model: int) -> Model:
    """An AtomArray, or one model of an AtomArrayStack."""
    is_stack = source.coord.ndim == 3
    count = len(source.coord) if is_stack else 1
    index = index_of(model, count)
    array = source[index] if is_stack else source
    held = array.get_annotation_categories()
    columns = {
        ours: array.get_annotation(theirs)
        for ours, theirs in _BIOTITE_COLUMNS.items()
        if theirs in held
    }
    if "conformer" in columns:
        columns["conformer"] = np.char.strip(columns["conformer"], " .?")
    return Model(columns | {"xyz": array.coord}, count, array.box)


def from_biopython(source: Any, model: int) -> Model:
    """A Structure, Model, Chain, Residue or Atom, or a list of them."""
    entities, count = (source if isinstance(source, list | tuple) else [source]), 1
    if getattr(source, "level", "") == "S":
        entities, count = [source.child_list[index_of(model, len(source))]], len(source)
    index_of(model, count)
    atoms = [atom for entity in entities for atom in _biopython_atoms(entity)]
    rows = []
    for atom in atoms:
        residue = atom.get_parent()
        flag, number, code = residue.id
        place = (residue.resname, number, code, residue.get_parent().id, flag != " ")
        rest = (atom.altloc, atom.occupancy or 0.0, atom.bfactor or 0.0, residue.segid)
        rows.append((atom.coord, atom.get_name(), atom.element, *place, *rest))
    columns = by_column(f"{_PDB_COLUMNS} segment", rows)
    if all(atom.radius is not None for atom in atoms):
        columns["radii"] = [atom.radius for atom in atoms]
        columns["charge"] = [atom.pqr_charge for atom in atoms]
    return Model(columns, count)


def _biopython_atoms(entity: Any) -> list[Any]:
    """With every conformer, so that the choice among them is the same as for a file."""
    if entity.level == "A":
        return [entity]
    children = entity.get_unpacked_list() if entity.level in "CR" else entity.child_list
    return [atom for child in children for atom in _biopython_atoms(child)]


def from_gemmi(source: Any, model: int) -> Model:
    """A Structure, Model, Chain or Residue."""
    kind = type(source).__name__
    if kind != "Structure":
        index_of(model, 1)
        return Model(_gemmi_columns(source))
    box = box_of_cell(source.cell.parameters)
    group = source.spacegroup_hm
    columns = _gemmi_columns(source[index_of(model, len(source))])
    if not any(each.subchains for found in source.assemblies for each in found.generators):
        del columns["part"]
    return Model(
        columns,
        len(source),
        box,
        None if group in ("", "P 1") else group,
        assemblies=lambda: assemblies_of_gemmi(source.assemblies),
    )


def _gemmi_columns(source: Any) -> dict[str, Any]:
    match type(source).__name__:
        case "Model":
            residues = [(chain.name, residue) for chain in source for residue in chain]
        case "Chain":
            residues = [(source.name, residue) for residue in source]
        case "Residue":
            residues = [("", source)]
        case _:
            residues = [("", residue) for residue in source]  # a span, such as a chain's polymer
    rows = [
        (
            *(atom.pos.tolist(), atom.name, atom.element.name),
            *(residue.name, residue.seqid.num or 0, residue.seqid.icode, chain),
            *(residue.het_flag == "H", atom.altloc.strip("\0"), atom.occ, atom.b_iso),
            *(residue.segment, residue.subchain),
        )
        for chain, residue in residues
        for atom in residue
    ]
    return by_column(f"{_PDB_COLUMNS} segment part", rows)


def from_rdkit(source: Any, model: int) -> Model:
    """One conformer of a Mol."""
    conformers = list(source.GetConformers())
    if not conformers:
        raise InputError("this molecule has no coordinates; give it some with EmbedMolecule")
    conformer = conformers[index_of(model, len(conformers))]
    xyz = conformer.GetPositions()
    if not conformer.Is3D() and not xyz[:, 2].any():
        raise InputError("this molecule is a 2D drawing; give it coordinates with EmbedMolecule")
    rows = [(place, *_rdkit_row(atom)) for place, atom in zip(xyz, source.GetAtoms(), strict=True)]
    return Model(by_column(f"{_PDB_COLUMNS} mass", rows), len(conformers))


def _rdkit_row(atom: Any) -> tuple[Any, ...]:
    symbol, mass = atom.GetSymbol(), atom.GetMass()
    if (info := atom.GetPDBResidueInfo()) is None:
        return f"{symbol}{atom.GetIdx() + 1}", symbol, "UNL", 1, "", "", True, "", 1.0, 0.0, mass
    return (
        *(info.GetName(), symbol, info.GetResidueName(), info.GetResidueNumber()),
        *(info.GetInsertionCode(), info.GetChainId(), info.GetIsHeteroAtom(), info.GetAltLoc()),
        *(info.GetOccupancy(), info.GetTempFactor(), mass),
    )
