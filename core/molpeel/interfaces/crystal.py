"""The interfaces that units make with their neighbours in a crystal."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.residues import in_polymer, is_water
from molpeel.errors import InputError, not_negative, of_type
from molpeel.interfaces.interface import Interface
from molpeel.interfaces.nearest import Nearest
from molpeel.interfaces.units import Units, refuse_shared_atoms, unit_rows

IDENTITY = "X,Y,Z"
COPY_MARK = "*"  # after the names of a neighbour's unit and chains

_SAME_PLACE = 1.5  # Å between centres; nearer than any two atoms that are not bonded
_MOST_OVERLAP = 0.02  # of the atoms, or else they do not fit the cell
_LEAST_VOLUME_PER_ATOM = 2.0  # Å³; in a real crystal it is 10 or more
_MOST_CELLS = 10_000


@dataclass(frozen=True)
class CrystalContact:
    """One distinct interface in a crystal: unit `a` where it is, and a copy of unit `b`.

    Attributes
    ----------
    a, b : str
        The units' names. They may be the same.
    operator : str
        What makes the copy of `b`, in fractional coordinates, such as "-X+1/2,Y-1/2,-Z".
        It is "X,Y,Z" within the asymmetric unit.
    inverse : str
        The operator that makes the same contact from `a`, with `b` where it is.
    interface : Interface
        Of the two alone. A moved copy has "*" after its unit's name and its chains'.
    rows : (n,) array of int
        For each of the interface's atoms, the given atom that it is, or is a copy of.
    """

    a: str
    b: str
    operator: str
    inverse: str
    interface: Interface
    rows: Ints


def crystal_contacts(
    atoms: Atoms, units: Mapping[str, Bools | Ints] | None = None, probe: float = 1.4
) -> list[CrystalContact]:
    """Each distinct interface between units in the crystal, once. This needs gemmi.

    Parameters
    ----------
    atoms : Atoms
        The asymmetric unit, with the `box` and `space_group` of its file.
    units : dict, optional
        A mask or row numbers for each of one or more names. By default, each chain's polymer and
        each ligand, without water.
    probe : float
        Its radius, in Å. Two units are in contact if it cannot pass between them.

    Returns
    -------
    list of CrystalContact
        Largest buried area first. Those within the asymmetric unit are included.

    Raises
    ------
    InputError
        If the atoms have no real cell, or no longer lie where the cell has them.

    References
    ----------
    Krissinel and Henrick, J. Mol. Biol. 372, 774 (2007).
    """
    of_type(atoms, Atoms, "Atoms, from molpeel.read(path)")
    probe = not_negative("probe", probe)
    operations = _operations(atoms)
    chosen = Units(atoms, unit_rows(atoms, units or _molecules(atoms)))
    refuse_shared_atoms(chosen)
    contacts = []
    for operator, touching in _touching_copies(chosen, operations, probe):
        for a, b in touching:
            # Each contact is found from both its sides.
            if a < b or (a == b and _rank(operator) <= _rank(operator.inverse())):
                contacts.append(_contact(chosen, a, b, operator, probe))
    contacts = [contact for contact in contacts if contact.interface.buried_area > 0]
    return sorted(contacts, key=lambda contact: -contact.interface.buried_area)


def _operations(atoms: Atoms) -> list[Any]:
    if atoms.box is None or not atoms.space_group:
        raise InputError(
            "these atoms have no crystal cell and space group, as is usual for NMR, cryo-EM, "
            "predictions, simulations and assemblies; give a crystal structure as deposited"
        )
    try:
        import gemmi
    except ImportError:
        raise InputError("crystal contacts need gemmi; pip install gemmi") from None
    a, b, c = atoms.box / np.linalg.norm(atoms.box, axis=1, keepdims=True)
    alpha, gamma = np.degrees(np.arccos([b @ c, a @ b])).tolist()
    # The angles tell the two settings of a rhombohedral group apart.
    group = gemmi.find_spacegroup_by_name(atoms.space_group, alpha, gamma)
    if group is None:
        raise InputError(f"the space group {atoms.space_group!r} is not known; mend it in the file")
    operations = list(group.operations())
    for operation in operations:
        turn = _cartesian(operation, atoms.box)[0]
        if not np.allclose(turn @ turn.T, np.eye(3), atol=0.01):
            raise InputError(f"the cell does not fit space group {group.hm}; mend it in the file")
    if abs(np.linalg.det(atoms.box)) < _LEAST_VOLUME_PER_ATOM * len(atoms):
        raise InputError("the cell is too small for these atoms; give a real crystal structure")
    return operations


def _molecules(atoms: Atoms) -> dict[str, Bools]:
    polymer = in_polymer(atoms)
    chains = dict.fromkeys(atoms.chain[polymer].tolist())
    found = {chain or "blank": polymer & (atoms.chain == chain) for chain in chains}
    for residue in np.unique(atoms.residue_index[~polymer & ~is_water(atoms)]):
        found[str(atoms.residue_labels[residue])] = atoms.residue_index == residue
    if not found:
        raise InputError("these atoms are all water; name the units")
    return found


def _touching_copies(
    units: Units, operations: list[Any], probe: float
) -> Iterator[tuple[Any, list[tuple[int, int]]]]:
    """Each operator, with the units a and b such that its copy of b touches a."""
    from scipy.spatial import KDTree

    box, reach = units.atoms.box, 2 * (probe + units.radii.max(initial=0))
    assert box is not None
    everything, tree = Nearest(units.xyz), KDTree(units.xyz)
    sizes, overlapping = np.bincount(units.unit), np.zeros(len(units.rows), bool)
    for operator in _operators_near(units.xyz, box, operations, reach):
        turn, shift = _cartesian(operator, box)
        moved = units.xyz @ turn + shift
        near = np.flatnonzero(everything.find(moved, limit=reach)[0] >= 0)
        pairs = tree.sparse_distance_matrix(KDTree(moved[near]), reach, output_type="ndarray")
        own, other = pairs["i"], near[pairs["j"]]
        a, b = units.unit[own], units.unit[other]
        touches = pairs["v"] < units.radii[own] + units.radii[other] + 2 * probe
        # A unit that lies on a symmetry axis is its own copy.
        coincide = pairs["v"] < _SAME_PLACE
        on_itself = np.unique(own[coincide & (a == b)])
        is_own_copy = 2 * np.bincount(units.unit[on_itself], minlength=len(sizes)) > sizes
        if _triplet(operator) == IDENTITY:
            touches &= a != b
        else:
            touches &= ~is_own_copy[a] & ~is_own_copy[b]
            overlapping[own[coincide & touches]] = True
        yield operator, sorted(set(zip(a[touches].tolist(), b[touches].tolist(), strict=True)))
    if overlapping.sum() > max(_MOST_OVERLAP * len(overlapping), 10):
        raise InputError(
            f"{overlapping.sum():,} atoms lie on those of their neighbours in the crystal, so they "
            "were moved or are more than the asymmetric unit; give the structure as deposited"
        )


def _operators_near(xyz: Floats, box: Floats, operations: list[Any], reach: float) -> Iterator[Any]:
    """The operations, with each whole translation that may bring a copy within `reach`."""
    to_fractions = np.linalg.inv(box)
    fractions, margin = xyz @ to_fractions, reach * np.linalg.norm(to_fractions, axis=0)
    for operation in operations:
        turn, shift = _cartesian(operation, box)
        moved = (xyz @ turn + shift) @ to_fractions
        least = np.ceil(fractions.min(axis=0) - moved.max(axis=0) - margin)
        most = np.floor(fractions.max(axis=0) - moved.min(axis=0) + margin)
        if np.maximum(most - least + 1, 0).prod() > _MOST_CELLS:
            raise InputError("the atoms or the probe span too many cells; check the file's cell")
        steps = [range(int(low), int(high) + 1) for low, high in zip(least, most, strict=True)]
        for cells in itertools.product(*steps):
            yield operation.translated([operation.DEN * count for count in cells])


def _contact(units: Units, a: int, b: int, operator: Any, probe: float) -> CrystalContact:
    names, atoms = (units.names[a], units.names[b]), units.atoms
    own, other = (atoms[units.rows_of[name]] for name in names)
    name_of_copy = names[1]
    if _triplet(operator) != IDENTITY:
        assert atoms.box is not None
        turn, shift = _cartesian(operator, atoms.box)
        chains = np.char.add(other.chain, COPY_MARK)
        other = other.replace(xyz=other.xyz @ turn + shift, chain=chains)
        name_of_copy += COPY_MARK
    rows = {names[0]: np.arange(len(own)), name_of_copy: len(own) + np.arange(len(other))}
    found = Interface(Units(Atoms.join([own, other]), rows), probe, 1.0, None)
    sources = np.concatenate([units.rows_of[name] for name in names])
    return CrystalContact(*names, _triplet(operator), _triplet(operator.inverse()), found, sources)


def _cartesian(operator: Any, box: Floats) -> tuple[Floats, Floats]:
    """The operator as `xyz @ turn + shift`."""
    turn, shift = np.array(operator.rot).T / operator.DEN, np.array(operator.tran) / operator.DEN
    return np.linalg.inv(box) @ turn @ box, shift @ box


def _rank(operator: Any) -> tuple[Any, ...]:
    return operator.rot, operator.tran


def _triplet(operator: Any) -> str:
    return str(operator.triplet()).upper()
