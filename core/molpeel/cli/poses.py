"""A receptor in one file, and its ligand or the ligand's poses in others."""

import os
from argparse import Namespace
from functools import lru_cache
from typing import Any

import numpy as np

from molpeel.arrays import Bools
from molpeel.atoms import Atoms
from molpeel.atoms.residues import in_polymer
from molpeel.errors import InputError
from molpeel.files.structures.reading import read, read_models
from molpeel.files.text import as_path, stamp_of, suffix_of

RECEPTOR_ONLY = ("chains", "ligands", "assembly")  # of the options of `read`
_ANY_RADIUS = {"*": 1.0}


def settle_receptor(arguments: Namespace) -> None:
    """Take a file as the receptor where it plainly is one, and then default to every pose."""
    if arguments.receptor is None and arguments.given["units"] is None:
        arguments.receptor = _receptor_among(arguments.files)
        if arguments.receptor:
            arguments.files.remove(arguments.receptor)
    if arguments.receptor and arguments.model is None:
        first, *others = arguments.files
        if others or not _has_one_model(first):
            arguments.model = "all"


def read_receptor(path: str, options: dict[str, Any]) -> Atoms:
    """Each process reads it once for all the poses."""
    table = options.get("radii")
    stamps = stamp_of(path), stamp_of(table) if table else ""
    return _cached_read(str(as_path(path).absolute()), stamps, **options)


def with_receptor(receptor: Atoms, pose: Atoms) -> Atoms:
    """The complex. No chain of the ligand has the name of one of the receptor's."""
    flexible = _flexible_side_chains(receptor, pose)
    taken = {*receptor.chain.tolist(), ""}
    names = {}
    for chain in dict.fromkeys(pose.chain[~flexible].tolist()):
        name, copy = chain or "ligand", 1
        while name in taken:
            copy += 1
            name = f"{chain or 'ligand'}-{copy}"
        taken.add(name)
        names[chain] = name
    ligand = pose[~flexible]
    ligand = ligand.replace(chain=[names[chain] for chain in ligand.chain.tolist()])
    return Atoms.join([receptor, pose[flexible], ligand])


@lru_cache(maxsize=1)
def _cached_read(path: str, _stamps: tuple[str, str], **options: Any) -> Atoms:
    return read(path, **options)


def _flexible_side_chains(receptor: Atoms, pose: Atoms) -> Bools:
    """Flexible docking cuts side chains from the receptor's file and writes them with each pose."""
    has_backbone = pose.sum_by_residue(np.isin(pose.name, ("N", "C"))) > 0
    has_side_chain = receptor.sum_by_residue(receptor.name == "CB") > 0
    cut = np.isin(pose.residue_labels, receptor.residue_labels[~has_side_chain])
    return np.asarray((cut & ~has_backbone)[pose.residue_index] & in_polymer(pose))


def _receptor_among(files: list[str]) -> str | None:
    """A polymer before small molecules or poses, or of two files the polymer or the first chain.

    Such ligands have no interface of their own, so a batch of complexes is never taken for them.
    """
    if len(set(files)) < 2 or not all(map(_is_file, files)):
        return None
    first, second = _content(files[0]), _content(files[1])
    is_docked = suffix_of(files[1]) == ".pdbqt" and second != "damaged"  # such as a peptide
    if first in ("chain", "complex") and is_docked:
        return files[0]
    if first in ("chain", "complex") and second == "small molecule":
        later = (_content(name) for name in files[2:])
        return None if "complex" in later else files[0]
    if len(files) == 2 and first == second == "chain":
        return files[0]
    if len(files) == 2 and first == "small molecule" and second in ("chain", "complex"):
        return files[1]
    return None


def _content(name: str) -> str:
    try:
        atoms = read(name, radii=_ANY_RADIUS)
    except InputError:
        return "damaged"
    if (atoms.chain != atoms.chain[0]).any():
        return "complex"
    return "chain" if in_polymer(atoms).any() else "small molecule"


def _is_file(name: str) -> bool:
    """A pipe can be read only once."""
    return os.path.isfile(as_path(name))  # noqa: PTH113 (Path's own raises for a long name)


def _has_one_model(name: str) -> bool:
    if not _is_file(name):
        return False
    models = read_models(name, radii=_ANY_RADIUS)
    return next(models, None) is not None and next(models, None) is None
