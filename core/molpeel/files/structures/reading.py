"""Reading atoms from a structure file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Texts
from molpeel.atoms import Atoms
from molpeel.atoms.properties import with_united_charges
from molpeel.atoms.radii import with_bondi_radii, with_protor_radii, with_table_radii
from molpeel.atoms.residues import in_polymer, is_marker, is_water
from molpeel.errors import InputError, counted
from molpeel.files.structures.chains import with_distinct_chains
from molpeel.files.structures.conformers import best_conformers
from molpeel.files.structures.mmcif import parse_mmcif
from molpeel.files.structures.pdb import parse_pdb, parse_pqr
from molpeel.files.structures.records import Records
from molpeel.files.structures.small_molecules import parse_mol2, parse_sdf, parse_xyz
from molpeel.files.structures.spheres import parse_xyzr
from molpeel.files.tables.radii import read_radii_table
from molpeel.files.text import PathLike, Text, as_path, read_text, suffix_of

Radii = PathLike | Mapping[str, float] | None

_PARSERS: dict[str, Callable[[Text], Records]] = {
    ".pdb": parse_pdb,
    ".ent": parse_pdb,
    ".cif": parse_mmcif,
    ".mmcif": parse_mmcif,
    ".pqr": parse_pqr,
    ".xyzr": parse_xyzr,
    ".xyzrn": parse_xyzr,
    ".xyz": parse_xyz,
    ".mol2": parse_mol2,
    ".sdf": parse_sdf,
    ".mol": parse_sdf,
}
_MOST_ASSEMBLY_ATOMS = 50_000_000


def read(
    path: PathLike,
    *,
    model: int = 1,
    chains: str | Sequence[str] | None = None,
    hydrogens: bool | None = None,
    water: bool | None = None,
    ligands: bool = True,
    assembly: str | int | None = None,
    radii: Radii = None,
) -> Atoms:
    """The atoms of a PDB, mmCIF, PQR, XYZR, XYZRN, XYZ, MOL2 or SDF file, gzipped or not.

    model: which model, frame or molecule, counted from 1.
    chains: the chains to keep, as "A,B" or a list. By default, all.
    hydrogens, water: by default left out, unless the file gives radii. ProtOr's radii include
        the hydrogens, so those are then left out too.
    ligands: false keeps only the polymers, and water if asked for.
    assembly: the name of a biological assembly to build. Copies of chain A are A-2, A-3, ...
    radii: "bondi", "protor", "file", or a table, as a file or a mapping.
        By default the file's own, or else Bondi's.
    """
    choices = _Choices(chains, hydrogens, water, ligands, assembly, radii)
    return _StructureFile(path).atoms(model, choices)


def read_models(path: PathLike, **options: Any) -> Iterator[Atoms]:
    """The atoms of each model in turn. The options are those of `read`, without `model`."""
    file, choices = _StructureFile(path), _Choices(**options)
    return (file.atoms(model + 1, choices) for model in range(file.records.model_count))


def is_structure_name(path: PathLike) -> bool:
    return _parser_by_name(path) is not None


@dataclass(frozen=True)
class _Choices:
    chains: str | Sequence[str] | None = None
    hydrogens: bool | None = None
    water: bool | None = None
    ligands: bool = True
    assembly: str | int | None = None
    radii: Radii = None


class _StructureFile:
    def __init__(self, path: PathLike) -> None:
        text = read_text(path)
        self.path = text.path
        self.records = (_parser_by_name(path) or _parser_by_content(text))(text)

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.path}: {cause}")

    def atoms(self, model: int, choices: _Choices) -> Atoms:
        records, count = self.records, self.records.model_count
        if model not in range(1, count + 1):
            every = ", or use read_models for all" * (str(model) == "all")
            raise self.error(f"it has no model {model!r}; choose from 1 to {count}{every}")
        rows = np.flatnonzero(records.model == model - 1)
        atoms = records.atoms[rows] if count > 1 else records.atoms
        left_out = [*atoms.left_out, *[counted(count - 1, "other model")] * (count > 1)]

        def drop(unwanted: Bools, what: str) -> None:
            nonlocal atoms, rows
            if unwanted.any():
                left_out.append(counted(int(unwanted.sum()), what))
                atoms, rows = atoms[~unwanted], rows[~unwanted]

        if not records.has_radii and not (marker := is_marker(atoms)).all():
            drop(marker, "dummy atom")
        atoms = with_distinct_chains(atoms, records.conformer[rows], records.after_ter[rows])
        if choices.chains is not None:
            drop(~self._in_chains(atoms, choices.chains), "other-chain atom")
        if not (records.has_radii if choices.water is None else choices.water):
            drop(is_water(atoms), "water atom")
        usual = records.has_radii and str(choices.radii).lower() != "protor"
        if not (usual if choices.hydrogens is None else choices.hydrogens):
            atoms = with_united_charges(atoms)
            drop(atoms.element == "H", "hydrogen")
        kept = best_conformers(atoms, records.conformer[rows], records.occupancy[rows])
        drop(~kept, "alternate position")
        if not choices.ligands and len(atoms):
            drop(~in_polymer(atoms, records.hetero[rows]) & ~is_water(atoms), "ligand atom")
        if not len(atoms):
            raise self.error(f"no atom is left without its {', '.join(left_out)}; keep some")
        atoms = self._with_radii(atoms, choices.radii).replace(left_out=left_out)
        if choices.assembly is None or choices.assembly is False:
            return atoms
        return self._assembled(atoms, records.part[rows], choices.assembly)

    def _in_chains(self, atoms: Atoms, chains: str | Sequence[str]) -> Bools:
        wanted = re.findall(r"[^,+\s]+", chains) if isinstance(chains, str) else list(chains)
        present = list(dict.fromkeys(atoms.chain.tolist()))
        for chain in wanted:
            if chain not in present:
                offered = ", ".join(map(repr, present[:30]))
                raise self.error(f"it has no chain {chain!r}; choose from {offered}")
        return np.isin(atoms.chain, wanted)

    def _with_radii(self, atoms: Atoms, radii: Radii) -> Atoms:
        if isinstance(radii, Mapping):
            return with_table_radii(atoms, radii, "your own")
        name = str(radii).lower() if radii else "file" if self.records.has_radii else "bondi"
        if name == "file":
            if not self.records.has_radii:
                raise self.error("it gives no radii; choose bondi, protor or a table")
            if not atoms.radii.any() and (atoms.element != "").any():
                raise self.error("every radius in it is 0; choose the radii bondi or protor")
            return atoms.replace(radii_source="the file's")
        if self.records.has_radii and (atoms.element == "").all():
            raise self.error("it gives no elements, so only its own radii fit; leave radii unset")
        if name in ("bondi", "protor"):
            return with_bondi_radii(atoms) if name == "bondi" else with_protor_radii(atoms)
        if not radii or not as_path(radii).exists():
            raise InputError(f"radii is {str(radii)!r}; give bondi, protor, file or a table's path")
        return with_table_radii(atoms, read_radii_table(radii), as_path(radii).name)

    def _assembled(self, atoms: Atoms, part: Texts, name: str | int) -> Atoms:
        assemblies = self.records.assemblies()
        copies = assemblies.get(next(iter(assemblies), "") if name is True else str(name))
        if not copies:
            remedy = f"choose from {', '.join(assemblies)}" if assemblies else "it defines none"
            raise self.error(f"it has no assembly {'1' if name is True else name}; {remedy}")
        members = {parts: atoms[np.isin(part, parts)] for parts in {c.parts for c in copies}}
        total = sum(len(members[copy.parts]) for copy in copies)
        if not 0 < total <= _MOST_ASSEMBLY_ATOMS:
            raise self.error(
                f"assembly {name} would have {total:,} of the chosen atoms; "
                f"choose chains that give from 1 to {_MOST_ASSEMBLY_ATOMS:,}"
            )
        seen: Counter[str] = Counter()
        moved = []
        for copy in copies:
            member = members[copy.parts]
            chains, index = np.unique(member.chain, return_inverse=True)
            seen.update(chains.tolist())
            names = np.array([c if seen[c] == 1 else f"{c}-{seen[c]}" for c in chains], str)
            xyz = member.xyz @ copy.rotation.T + copy.shift
            moved.append(member.replace(xyz=xyz, chain=names[index]))
        return Atoms.join(moved)


def _parser_by_name(path: PathLike) -> Callable[[Text], Records] | None:
    suffix = suffix_of(path)
    return _PARSERS.get(".pdb" if re.fullmatch(r"\.pdb\d+", suffix) else suffix)


def _parser_by_content(text: Text) -> Callable[[Text], Records]:
    """For a pipe or an odd name. Only formats that mark themselves can be told."""
    if re.search(r"^_atom_site\.", text.content, re.MULTILINE):
        return parse_mmcif
    if "@<TRIPOS>" in text.content:
        return parse_mol2
    if re.search(
        r"^(ATOM  |HETATM).{28}\..{7}\..{7}\..{6}\.\d\d[ \d]{3}\.\d\d\b", text.content, re.M
    ):
        return parse_pdb
    raise text.error(None, f"its name does not tell its format; end it in {', '.join(_PARSERS)}")
