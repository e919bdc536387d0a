"""From another library's atoms to ours."""

from collections.abc import Callable
from typing import Any

import numpy as np

from molpeel.atoms import Atoms
from molpeel.atoms.residues import WATER
from molpeel.atoms.whole import with_box_explained
from molpeel.errors import InputError, counted
from molpeel.files.libraries.model import Model, records_of
from molpeel.files.libraries.simulations import from_mdanalysis, from_mdtraj
from molpeel.files.libraries.structures import from_biopython, from_biotite, from_gemmi, from_rdkit
from molpeel.files.structures.choosing import Choices, chosen_atoms

# By package: its name, how to read its objects, and the classes of those that hold atoms.
_LIBRARIES: dict[str, tuple[str, Callable[[Any, int], Model], str]] = {
    "MDAnalysis": ("MDAnalysis", from_mdanalysis, "Universe GroupBase Residue Segment"),
    "mdtraj": ("MDTraj", from_mdtraj, "Trajectory"),
    "biotite": ("Biotite", from_biotite, "AtomArray AtomArrayStack"),
    "Bio": ("Biopython", from_biopython, "Entity Atom DisorderedAtom DisorderedResidue"),
    "gemmi": ("gemmi", from_gemmi, "Structure Model Chain ResidueSpan Residue"),
    "rdkit": ("RDKit", from_rdkit, "Mol"),
}


def atoms_from(source: Any, *, model: int = 1, **options: Any) -> Atoms:
    """The atoms of another library's object, chosen and sized by the rules of `read`.

    Parameters
    ----------
    source
        A Universe or group of MDAnalysis, in its current frame; a Trajectory of MDTraj; an
        AtomArray or AtomArrayStack of Biotite; a Structure, Model, Chain or Residue of Biopython
        or gemmi; a list of Biopython's atoms; or a Mol of RDKit.
    model : int
        Which model, frame or conformer, counted from 1.
    **options
        Those of `read`. So water and hydrogens are left out unless they are asked for, and a
        simulation's molecules are made whole.

    Returns
    -------
    Atoms
        In the source's order, and in Å also where the source is in nm.
    """
    if isinstance(source, Atoms) and model == 1 and not options:
        return source
    name, convert = _library_of(source)
    found = convert(source, model)
    records = records_of(found)
    if records.atoms.box is not None and found.space_group is None:
        records.atoms = _with_likely_space_group(records.atoms)
    atoms, _ = chosen_atoms(records, f"the {name} object", 1, Choices(**options))
    if found.count > 1:
        return atoms.replace(left_out=(counted(found.count - 1, "other model"), *atoms.left_out))
    return atoms


def _library_of(source: Any) -> tuple[str, Callable[[Any, int], Model]]:
    is_list = isinstance(source, list | tuple) and len(source) > 0
    for kind in type(source[0] if is_list else source).__mro__:
        package = kind.__module__.partition(".")[0]
        if package in _LIBRARIES and (package == "Bio" or not is_list):
            name, convert, classes = _LIBRARIES[package]
            if kind.__name__ in classes.split():
                return name, convert
    names = ", ".join(name for name, _, _ in _LIBRARIES.values())
    raise InputError(
        f"{type(source).__name__} does not fit here; give the atoms or a structure of {names}, "
        "or use read for a file"
    )


def _with_likely_space_group(atoms: Atoms) -> Atoms:
    """Most libraries drop the space group, so the atoms must say whether they are a crystal's.

    A simulation has hydrogens, on its water too, and no B-factors.
    """
    has_b_factors = len(np.unique(atoms.b_factor)) > 2
    hydrogen = np.char.lstrip(atoms.name, "0123456789").astype("U1") == "H"
    water = np.isin(atoms.residue_name, list(WATER))
    bare_water = water.any() and hydrogen[water].mean() < 0.1
    if hydrogen.mean() > 0.1 and not has_b_factors and not bare_water:
        return atoms
    atoms = with_box_explained(atoms.replace(space_group="unknown"))
    if has_b_factors or not atoms.space_group:
        return atoms
    return atoms.replace(notes=("the box was taken for a crystal's cell, and moved no atom",))
