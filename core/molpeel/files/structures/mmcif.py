"""mmCIF and BinaryCIF files."""

import math
import re
from functools import reduce
from itertools import product
from typing import Any

import numpy as np

from molpeel.arrays import Floats, Texts
from molpeel.atoms import Atoms
from molpeel.atoms.elements import symbol
from molpeel.atoms.identify.ensembles import unmarked_models
from molpeel.errors import counted
from molpeel.files.cells import each_distinct, number_or_nan, numbers_or_nan
from molpeel.files.structures.assemblies import UNAPPLIED_SYMMETRY, Assemblies, Copy
from molpeel.files.structures.cif_blocks import Block, text_blocks
from molpeel.files.structures.records import Records
from molpeel.files.structures.unit_cells import box_of_cell, crystal_group, is_periodic, oriented
from molpeel.files.text import Text

_CELL = ("length_a", "length_b", "length_c", "angle_alpha", "angle_beta", "angle_gamma")
_SPACE_GROUP = ("_symmetry.space_group_name_H-M", "_space_group.name_H-M_alt")
_CONFIDENCE = ("_ma_qa_metric.id", "_ma_qa_metric_local.metric_value")
_MOST_COPIES = 1_000_000


def parse_mmcif(text: Text) -> Records:
    """The atoms of the first data block that has any."""
    return records_of(text_blocks(text))


def records_of(blocks: list[Block]) -> Records:
    """The first block's atoms, under the author's names and numbers."""
    block, *others = blocks
    xyz = block.points()

    def column(*tags: str) -> Texts:
        """Each atom's value for the first of the tags that gives one."""
        cells = np.full(len(xyz), "")
        for tag in tags:
            if (cells == "").any() and len(found := block.texts(f"_atom_site.{tag}")) == len(xyz):
                cells = np.where(cells == "", found, cells)
        return cells

    def numbers(default: float, *tags: str) -> Any:
        values = numbers_or_nan(column(*tags).tolist())
        return np.where(np.abs(values) < 1e15, values, default)

    b_factor = numbers(0.0, "B_iso_or_equiv")
    left_out, notes = list(unapplied_symmetry(block)), []
    if others:
        left_out.append(counted(len(others), "other data block"))
        notes.append(f"only the first of the file's {len(blocks)} data blocks was read")
    atoms = Atoms(
        xyz,
        0.0,
        element=each_distinct(
            lambda kind: symbol(kind.rstrip("+-0123456789")), column("type_symbol")
        ),
        name=column("auth_atom_id", "label_atom_id"),
        residue_name=column("auth_comp_id", "label_comp_id"),
        residue_number=numbers(0, "auth_seq_id", "label_seq_id"),
        insertion_code=column("pdbx_PDB_ins_code"),
        chain=column("auth_asym_id", "label_asym_id"),
        b_factor=b_factor,
        left_out=left_out,
        notes=notes,
        **stated_facts(block, b_factor),
    )
    conformer, part = column("label_alt_id"), column("label_asym_id", "auth_asym_id")
    model = np.unique(numbers(1, "pdbx_PDB_model_num"), return_inverse=True)[1]
    return Records(
        atoms,
        model=model if model.any() else unmarked_models(atoms, conformer),
        conformer=conformer,
        occupancy=numbers(1.0, "occupancy"),
        hetero=column("group_PDB") == "HETATM",
        after_ter=np.append(False, part[1:] != part[:-1]),
        part=part,
        assemblies=lambda: _assemblies(block),
    )


def stated_facts(block: Block, b_factor: Floats) -> dict[str, Any]:
    """The cell and the kind of B-factor, as arguments for `Atoms`."""
    method = " ".join(block.texts("_exptl.method")).upper()
    measured = bool(re.search("DIFFRACTION|MICROSCOPY|CRYSTALLOGRAPHY", method))
    facts: dict[str, Any] = {"b_factor_kind": "experimental" if measured else ""}
    if not measured and any(len(block.texts(tag)) for tag in _CONFIDENCE):
        facts["b_factor_kind"] = "plddt"
    cell = [number_or_nan("".join(block.texts(f"_cell.{tag}"))) for tag in _CELL]
    box = box_of_cell(cell) if is_periodic(method) else None
    for matrix in _matrices(block, "_atom_sites.fract_transf_")[:1]:
        box = oriented(box, matrix[:3])
    if box is not None:
        stated = next((str(name) for tag in _SPACE_GROUP for name in block.texts(tag) if name), "")
        facts |= {"box": box, "space_group": crystal_group(stated, measured, b_factor)}
    return facts


def unapplied_symmetry(block: Block) -> tuple[str, ...]:
    absent = block.texts("_struct_ncs_oper.code") == "generate"
    if not absent.any() or len(matrices := _matrices(block, "_struct_ncs_oper.")) != len(absent):
        return ()
    return (UNAPPLIED_SYMMETRY,) if np.abs(matrices[absent] - np.eye(4)).max() > 1e-3 else ()


def _matrices(block: Block, prefix: str) -> Floats:
    """(k, 4, 4) a table's transformations. None of them, if a value is missing."""
    tags = [
        f"{prefix}matrix[{row}][{column}]" if column < 4 else f"{prefix}vector[{row}]"
        for row, column in product((1, 2, 3), (1, 2, 3, 4))
    ]
    columns = [[number_or_nan(cell) for cell in block.texts(tag).tolist()] for tag in tags]
    if len(set(map(len, columns))) > 1 or not np.isfinite(columns).all():
        return np.empty((0, 4, 4))
    matrices = np.tile(np.eye(4), (len(columns[0]), 1, 1))
    matrices[:, :3] = np.transpose(columns).reshape(-1, 3, 4)
    return matrices


def _assemblies(block: Block) -> Assemblies:
    """gemmi's would lack the products of operators."""
    names = block.texts("_pdbx_struct_oper_list.id").tolist()
    operators = dict(zip(names, _matrices(block, "_pdbx_struct_oper_list."), strict=False))
    tags = ("assembly_id", "oper_expression", "asym_id_list")
    columns = [block.texts(f"_pdbx_struct_assembly_gen.{tag}").tolist() for tag in tags]
    assemblies: Assemblies = {}
    for name, expression, listed in zip(*columns, strict=False):
        parts = tuple(re.findall(r"[^,\s]+", listed))
        factors = [_operator_names(text) for text in re.findall(r"[^()]*[^()\s][^()]*", expression)]
        if math.prod(map(len, factors)) > _MOST_COPIES or not all(
            operators.keys() >= set(factor) for factor in factors or [[""]]
        ):
            raise block.error(
                f"its assemblies are damaged (the operators {expression[:40]!r} are not all "
                "defined, or too many); mend them"
            )
        # The rightmost operator of a product moves the atoms first.
        for chosen in product(*factors):
            matrix = reduce(np.matmul, (operators[each] for each in chosen))
            assemblies.setdefault(name, []).append(Copy(parts, matrix[:3, :3], matrix[:3, 3]))
    return assemblies


def _operator_names(listed: str) -> list[str]:
    """From such as "1,3-5,X0"."""
    names: list[str] = []
    for item in "".join(listed.split()).split(","):
        if span := re.fullmatch(r"([0-9]{1,6})-([0-9]{1,6})", item):
            names += map(str, range(int(span[1]), int(span[2]) + 1))
        elif item:
            names.append(item)
    return names
