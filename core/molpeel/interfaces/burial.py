"""What binding does to the interface's residues and polar atoms."""

import numpy as np

from molpeel.arrays import Bools, Floats, Ints, Texts
from molpeel.atoms.covalent import NO_ATOM
from molpeel.atoms.exposure import relative_exposure
from molpeel.interfaces.bonds import LONGEST_HYDROGEN_BOND, are_hydrogen_bonds
from molpeel.interfaces.residues import Residues
from molpeel.interfaces.units import Units
from molpeel.kernels import surface as kernel
from molpeel.surfaces.exact import sasa

REGIONS = ("core", "rim", "support")

_EXPOSED = 0.25  # relative exposure
_ROUNDING = 1e-9  # Å²


def areas_in_complex(units: Units, chosen: Bools, probe: float) -> Floats:
    """(n,) the accessible areas in the complex of the `chosen` atoms, and 0 for the rest."""
    areas, wanted = np.zeros(len(units.rows)), chosen[units.rows]
    if wanted.any():
        needed = np.flatnonzero(kernel.overlapping(units.xyz, units.radii, probe, wanted))
        areas[needed] = kernel.sasa(units.xyz[needed], units.radii[needed], probe)
    return units.per_atom(np.where(wanted, areas, 0))


def regions(
    units: Units, residues: Residues, chosen: Bools, bound: Floats, buried: Floats, probe: float
) -> Texts:
    """(r,) the region of each residue of the `chosen` atoms, and "" for the other residues.

    `bound` holds each atom's accessible area in the complex, and `buried` what it has lost.
    """
    found = np.full(len(residues), "", "U7")
    inner = np.unique(residues.of_atom[chosen])
    if not len(inner):
        return found
    # A residue's greatest exposure is measured between the backbones of its neighbours.
    measured = np.intersect1d(inner + np.array([[-1], [0], [1]]), np.arange(len(residues)))
    rows = np.flatnonzero(np.isin(residues.of_atom, measured))
    rows = rows[np.argsort(residues.of_atom[rows], kind="stable")]
    atoms = units.atoms[rows].replace(residue_number=residues.of_atom[rows])
    alone = relative_exposure(atoms, (bound + buried)[rows], probe, sasa)[np.isin(measured, inner)]
    left, before = residues.sums(bound)[inner], residues.sums(bound + buried)[inner]
    in_complex = alone * left / np.maximum(before, _ROUNDING)
    found[inner] = np.select([alone < _EXPOSED, in_complex > _EXPOSED], ["support", "rim"], "core")
    return found


def unsatisfied(units: Units, bound: Floats, buried: Floats) -> Ints:
    """The donors and acceptors, N and O, that lose all their area and have no hydrogen bond."""
    from scipy.spatial import KDTree

    types, atoms = units.types, units.atoms
    # A hydrogen's area counts as its donor's.
    owner = np.where(types.parent == NO_ATOM, np.arange(len(atoms)), types.parent)
    left, lost = (np.bincount(owner, areas, len(atoms)) for areas in (bound, buried))
    is_polar = types.donor | types.acceptor
    # Sulfur and the oxygens of ethers and esters lose little without a partner.
    is_weak = (atoms.element == "S") | ((atoms.element == "O") & (types.degree > 1))
    is_candidate = is_polar & ~is_weak & ~types.on_metal
    hidden = np.flatnonzero(is_candidate & (lost > 0) & (left <= _ROUNDING))
    partners = units.rows[is_polar[units.rows]]
    near = KDTree(atoms.xyz[hidden]).sparse_distance_matrix(
        KDTree(atoms.xyz[partners], balanced_tree=False),
        LONGEST_HYDROGEN_BOND,
        output_type="ndarray",
    )
    pairs = np.column_stack([hidden[near["i"]], partners[near["j"]]])
    return np.setdiff1d(hidden, pairs[are_hydrogen_bonds(types, pairs), 0])
