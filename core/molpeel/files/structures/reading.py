"""Reading atoms from a structure file."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from molpeel.atoms import Atoms
from molpeel.errors import InputError
from molpeel.files.structures.binary_cif import binary_blocks, is_binary_cif
from molpeel.files.structures.choosing import Choices, Radii, chosen_atoms
from molpeel.files.structures.gro import looks_like_gro, parse_gro
from molpeel.files.structures.mmcif import parse_mmcif, records_of
from molpeel.files.structures.pdb import ASSEMBLY_SUFFIX, parse_pdb, parse_pdbqt, parse_pqr
from molpeel.files.structures.records import Records
from molpeel.files.structures.small_molecules import parse_mol2, parse_sdf, parse_xyz
from molpeel.files.structures.spheres import parse_xyzr
from molpeel.files.text import PathLike, Text, as_path, read_bytes, suffix_of, text_of
from molpeel.files.trajectories.formats import TOPOLOGIES, is_trajectory_name

_PARSERS: dict[str, Callable[[Text], Records]] = {
    ".pdb": parse_pdb,
    ".ent": parse_pdb,
    ".cif": parse_mmcif,
    ".mmcif": parse_mmcif,
    ".bcif": parse_mmcif,  # Its content tells a binary one.
    ".pqr": parse_pqr,
    ".pdbqt": parse_pdbqt,
    ".gro": parse_gro,
    ".xyzr": parse_xyzr,
    ".xyzrn": parse_xyzr,
    ".xyz": parse_xyz,
    ".mol2": parse_mol2,
    ".sdf": parse_sdf,
    ".mol": parse_sdf,
}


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
    whole: bool = True,
) -> Atoms:
    """Read the atoms of a structure file.

    Chains, water, elements and virtual sites are told from the chemistry as well as the names.
    The result's `left_out` and `notes` say what was dropped and what was guessed.

    Parameters
    ----------
    path : str or path
        A PDB, mmCIF, BinaryCIF, PQR, PDBQT, GRO, XYZR, XYZRN, XYZ, MOL2 or SDF file. It may be
        packed by gzip, bzip2 or xz.
    model : int, optional
        Which model, frame, pose or molecule, counted from 1.
    chains : str or sequence of str, optional
        The chains to keep, as "A,B" or a list. By default, all.
    hydrogens, water : bool, optional
        By default left out, unless the file gives radii. ProtOr's radii include the hydrogens, so
        those are then left out too.
    ligands : bool, optional
        False keeps only the polymers, and water if asked for.
    assembly : str or int, optional
        The name of a biological assembly to build. Copies of chain A are A-2, A-3 and so on.
    radii : str, path or mapping, optional
        "bondi", "protor", "file", or a table of radii in Å with keys such as "ALA CB", "* CB",
        "C" and "*". By default the file's own, or else Bondi's.
    whole : bool, optional
        Make whole, and bring together, the molecules that a simulation's box splits. A crystal's
        cell never moves an atom.

    Returns
    -------
    Atoms
        One conformer of each residue, with coordinates in Å.

    Raises
    ------
    InputError
        If the file is missing or damaged, an option does not fit it, or it holds coarse-grained
        beads and no radii are given.

    References
    ----------
    Bondi, J. Phys. Chem. 68, 441 (1964). Mantina and others, J. Phys. Chem. A 113, 5806 (2009).
    ProtOr: Tsai and others, J. Mol. Biol. 290, 253 (1999).
    """
    choices = Choices(chains, hydrogens, water, ligands, assembly, radii, whole)
    return chosen_atoms(read_records(path), path, model, choices)[0]


def read_models(path: PathLike, **options: Any) -> Iterator[Atoms]:
    """Read each model of a structure file in turn.

    Parameters
    ----------
    path : str or path
        Any file that `read` takes.
    **options
        Those of `read`, without `model`.

    Returns
    -------
    iterator of Atoms
        The models, frames, poses or molecules, in the file's order.
    """
    records, choices = read_records(path), Choices(**options)
    models = range(1, records.model_count + 1)
    return (chosen_atoms(records, path, model, choices)[0] for model in models)


def read_records(path: PathLike) -> Records:
    """All that a structure file holds, in the format that its name or its content shows."""
    if suffix_of(as_path(path)) in TOPOLOGIES:
        raise InputError(f"{path}: this is a simulation's topology; give its trajectory too")
    if is_trajectory_name(path):
        raise InputError(f"{path}: this is a trajectory; read it as frames, with its topology")
    if is_binary_cif(data := read_bytes(path)):
        return records_of(binary_blocks(path, data))
    text = text_of(path, data)
    del data  # A large file would otherwise be held twice.
    return (_parser_by_name(path) or _parser_by_content(text))(text)


def is_structure_name(path: PathLike) -> bool:
    """Whether the suffix is that of a format that `read` takes."""
    return _parser_by_name(path) is not None


def _parser_by_name(path: PathLike) -> Callable[[Text], Records] | None:
    suffix = suffix_of(path)
    return _PARSERS.get(".pdb" if ASSEMBLY_SUFFIX.fullmatch(suffix) else suffix)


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
    if looks_like_gro(text):
        return parse_gro
    raise text.error(None, f"its name does not tell its format; end it in {', '.join(_PARSERS)}")
