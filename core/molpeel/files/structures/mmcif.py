"""mmCIF files, parsed by gemmi."""

import re
from typing import Any

import numpy as np

from molpeel.arrays import Texts
from molpeel.atoms import Atoms
from molpeel.atoms.elements import element_from_name, symbol
from molpeel.errors import counted
from molpeel.files.cells import each_distinct, number_or_nan
from molpeel.files.structures.records import Assemblies, Records, assemblies_of
from molpeel.files.text import Text

_AXES = ("Cartn_x", "Cartn_y", "Cartn_z")


def parse_mmcif(text: Text) -> Records:
    import gemmi

    block, *others = _blocks(text)
    count = len(block.find_values("_atom_site.Cartn_x"))

    def column(*tags: str) -> Texts:
        """Each atom's value for the first of the tags that gives one."""
        cells = np.full(count, "")
        for tag in tags:
            if (cells == "").any() and len(
                found := block.find_values(f"_atom_site.{tag}")
            ) == count:
                values = each_distinct(gemmi.cif.as_string, np.array(list(found)))
                cells = np.where(cells == "", values, cells)
        return cells

    def numbers(default: float, *tags: str) -> Any:
        values = each_distinct(number_or_nan, column(*tags))
        return np.where(np.abs(values) < 1e15, values, default)

    axes = [list(block.find_values(f"_atom_site.{tag}")) for tag in _AXES]
    if any(len(cells) != count for cells in axes):
        raise text.error(None, "_atom_site lacks Cartn_y or Cartn_z; get the whole file")
    name, residue_name = (
        column("auth_atom_id", "label_atom_id"),
        column("auth_comp_id", "label_comp_id"),
    )
    atoms = Atoms(
        text.points(axes, _RowLines(text)),
        0.0,
        element=each_distinct(_element, column("type_symbol"), name, residue_name),
        name=name,
        residue_name=residue_name,
        residue_number=numbers(0, "auth_seq_id", "label_seq_id"),
        insertion_code=column("pdbx_PDB_ins_code"),
        chain=column("auth_asym_id", "label_asym_id"),
        b_factor=numbers(0.0, "B_iso_or_equiv"),
        left_out=(counted(len(others), "other data block"),) if others else (),
    )
    return Records(
        atoms,
        model=np.unique(numbers(1, "pdbx_PDB_model_num"), return_inverse=True)[1],
        conformer=column("label_alt_id"),
        occupancy=numbers(1.0, "occupancy"),
        hetero=column("group_PDB") == "HETATM",
        part=column("label_asym_id", "auth_asym_id"),
        assemblies=lambda: _assemblies(text, block),
    )


def _blocks(text: Text) -> list[Any]:
    """Those that hold atoms."""
    import gemmi

    try:
        document = gemmi.cif.read_string(text.content)
    except (RuntimeError, ValueError) as error:
        place = re.match(r"\w*:(\d+)\S*(?: in \S+)? (.*)", str(error))
        line, cause = (int(place[1]) - 1, place[2]) if place else (None, str(error))
        cause = " ".join(cause.split())[:120]
        raise text.error(
            line, f"the mmCIF is cut short or damaged ({cause}); get it again"
        ) from None
    if blocks := [block for block in document if len(block.find_values("_atom_site.Cartn_x"))]:
        return blocks
    raise text.error(None, "it has no _atom_site.Cartn_x; give an mmCIF file of coordinates")


def _element(stated: str, name: str, residue_name: str) -> str:
    return symbol(stated.rstrip("+-0123456789")) or element_from_name(name, residue_name)


def _assemblies(text: Text, block: Any) -> Assemblies:
    import gemmi

    try:
        return assemblies_of(gemmi.make_structure_from_block(block).assemblies)
    except (RuntimeError, ValueError, IndexError) as error:
        raise text.error(None, f"its assemblies are damaged ({error}); mend them") from None


class _RowLines:
    """The line of each row of _atom_site. It is sought only to word an error."""

    def __init__(self, text: Text) -> None:
        self.text = text

    def __getitem__(self, row: int) -> int | None:
        lines = self.text.data_lines()
        tags = [k for k, (_, line) in enumerate(lines) if line.lower().startswith("_atom_site.")]
        if not tags:
            return None
        rows = lines[tags[-1] + 1 :]
        cells = np.cumsum([len(line.split()) for _, line in rows])
        place = np.searchsorted(cells, row * len(tags), "right")
        return rows[place][0] if place < len(rows) else None
