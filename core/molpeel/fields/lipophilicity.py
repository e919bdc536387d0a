"""The molecular lipophilic potential, from each atom's share of log P.

The shares are those of Ghose, Viswanadhan and Wendoloski, J. Phys. Chem. A 102, 3762 (1998), with
each hydrogen's added to the atom that bears it. X stands for any atom but carbon and hydrogen.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats
from molpeel.atoms import Atoms
from molpeel.atoms.atom_types import AtomTypes, atom_types
from molpeel.atoms.valence import State
from molpeel.errors import InputError
from molpeel.kernels import interfaces as kernel

_REACH = 5.0  # Å

# By the number of X on it, and then of hydrogens.
_TETRAHEDRAL_CARBON = np.array([
    [-0.3698, -0.6681, -1.0120, -1.5603, -1.5603],
    [-0.2849, -0.6805, -1.2486, -1.7880, -1.7880],
    [0.0200, -0.3858, -1.0305, -1.0305, -1.0305],
    [0.7894, 0.7555, 0.7555, 0.7555, 0.7555],
    [1.6422, 1.6422, 1.6422, 1.6422, 1.6422],
])  # fmt: skip
_ALKENE_CARBON = np.array([[0.0383, -0.3962, -0.7866], [-0.2129, -0.8051, -0.8051]])
# By the number of X beside it in the ring, and then by what it bears: H, carbon or X.
_AROMATIC_CARBON = np.array(
    [[-0.3251, 0.1492, 0.1539], [0.0005, 0.2361, 0.3514], [0.1814, 0.0901, 0.5142]]
)
_CARBONYL_CARBON = np.array([-0.2405, -0.2405, -0.1002, 0.4182, 0.4182])  # by the number of X
_ALKYNE_CARBON = 0.2952

_HYDROGEN_BY_OXIDATION = np.array([0.7341, 0.6301, 0.5180, -0.0371])  # of its carbon
_ALKYL_HYDROGEN = np.array([0.7341, 0.6666, 0.5372, 0.6338, 0.3620])  # by X on the next carbons
_ALPHA_HYDROGEN, _POLAR_HYDROGEN = 0.5234, -0.1036

_AMINE, _ARYL_AMINE = (-0.5427, -0.3168, 0.0132, -1.4439), (-0.3883, -0.0389, 0.1087, -1.4439)
_OXO, _OXIDE = -0.0233, -0.7941
# On a tetrahedral carbon, and on a planar one.
_HALOGENS = {"F": (0.4797, 0.3566), "Cl": (0.7443, 0.8155), "Br": (0.8888, 0.8995)}
_HALOGENS["I"] = (1.4201, 0.7293)
_TRIFLUOROMETHYL = 0.1029
_OTHERS = {"P": -0.1726, "Se": 0.6601, "Si": 1.5188, "B": 1.0255}


def lipophilicity(atoms: Atoms, points: Floats) -> Floats:
    """(p,) the lipophilic potential of the atoms at (p, 3) points."""
    if (atoms.element == "").all():
        raise InputError("lipophilicity needs the atoms' elements; give a PDB or mmCIF file")
    return lipophilic_potential(atoms.xyz, log_p_shares(atom_types(atoms)), points)


def lipophilic_potential(xyz: Floats, shares: Floats, points: Floats) -> Floats:
    """(p,) Σ 100 f exp(−d) over the atoms within 5 Å, with d in Å. It is positive where oily.

    `shares` holds each atom's f, from `log_p_shares`. The decay is Fauchère's (1988).
    """
    xyz, points = (np.ascontiguousarray(each, np.float64) for each in (xyz, points))
    return kernel.decaying_sums(xyz, 100 * shares, points, _REACH)


def log_p_shares(types: AtomTypes) -> Floats:
    """(n,) each heavy atom's share, with its hydrogens'. Metals and unknown elements have none."""
    element = types.atoms.element
    oxo = np.isin(element, ("O", "S")) & types.has(State.DOUBLE)
    on_planar = types.around(types.has(State.PLANAR) & (element == "C")) > 0
    polar = _POLAR_HYDROGEN * types.hydrogens
    shares = np.select(
        [element == each for each in "CNOS"],
        [
            _carbon(types, oxo),
            _nitrogen(types, oxo, on_planar) + polar,
            _oxygen(types, oxo, on_planar) + polar,
            _sulfur(types, oxo) + polar,
        ],
    )
    for halogen, (on_alkyl, on_aryl) in _HALOGENS.items():
        bonded = (element == halogen) & (types.degree > 0)
        shares[bonded] = np.where(on_planar[bonded], on_aryl, on_alkyl)
    fluorine = element == "F"
    shares[fluorine & (types.around(types.around(fluorine)) > 2)] = _TRIFLUOROMETHYL
    for other, share in _OTHERS.items():
        shares[element == other] = share
    return shares


def _carbon(types: AtomTypes, oxo: Bools) -> Floats:
    carbon, hydrogens = types.atoms.element == "C", np.minimum(types.hydrogens, 4)
    planar, aromatic, linear = map(types.has, (State.PLANAR, State.AROMATIC, State.TRIPLE))
    hetero, in_ring = types.around(~carbon), np.minimum(types.around(~carbon & aromatic), 2)
    carbonyl = planar & ((types.around(oxo) > 0) | (~aromatic & (hetero > 1)))
    borne = np.where(hetero > in_ring, 2, np.where(hydrogens > 0, 0, 1))
    own = np.select(
        [carbonyl, aromatic, planar, linear],
        [
            _CARBONYL_CARBON[hetero],
            _AROMATIC_CARBON[in_ring, borne],
            _ALKENE_CARBON[np.minimum(hetero, 1), np.minimum(hydrogens, 2)],
            _ALKYNE_CARBON,
        ],
        _TETRAHEDRAL_CARBON[hetero, hydrogens],
    )
    oxidation = np.minimum(hetero + planar + 2 * linear + carbonyl, 3)
    withdrawing = carbon & (carbonyl | (aromatic & (in_ring > 0)))
    of_hydrogen = np.select(
        [~planar & (hetero < 2) & (types.around(withdrawing) > 0), oxidation == 0],
        [_ALPHA_HYDROGEN, _ALKYL_HYDROGEN[np.minimum(types.around(hetero * carbon), 4)]],
        _HYDROGEN_BY_OXIDATION[oxidation],
    )
    return np.asarray(own + hydrogens * of_hydrogen)


def _nitrogen(types: AtomTypes, oxo: Bools, on_planar: Bools) -> Floats:
    oxygens, aromatic = types.around(oxo), types.has(State.AROMATIC)
    rank = np.clip(types.degree, 1, 4) - 1
    cases = (
        (oxygens > 1, -2.0585),  # nitro
        (aromatic & (types.acceptor | types.has(State.TAUTOMER)), -0.1624),  # as in pyridine
        (types.has(State.DOUBLE | State.TRIPLE), 0.1349),  # imine or nitrile
        (types.around(oxygens) > 0, -0.5113),  # amide or sulfonamide
        (aromatic, 0.1259),  # as in pyrrole
        (on_planar, np.take(_ARYL_AMINE, rank)),
    )
    return _first_that_holds(cases, np.take(_AMINE, rank))


def _oxygen(types: AtomTypes, oxo: Bools, on_planar: Bools) -> Floats:
    in_nitro = types.around((types.atoms.element == "N") & (types.around(oxo) > 1)) > 0
    cases = (
        (oxo & in_nitro, 1.0520),
        (oxo & (types.hydrogens == 0), _OXO - types.charge * (_OXIDE - _OXO)),
        (types.degree > 1, np.where(on_planar, 0.0324, -0.1541)),  # ether
    )
    return _first_that_holds(cases, np.where(on_planar, -0.0127, -0.3567))  # hydroxyl


def _sulfur(types: AtomTypes, oxo: Bools) -> Floats:
    oxygens = types.around(oxo)
    cases = (
        (oxygens > 1, -0.3786),  # sulfone
        (oxygens == 1, -0.4979),  # sulfoxide
        (oxo & ~types.standard, 0.8758),  # thione
        (types.degree > 1, 0.5906),
    )
    return _first_that_holds(cases, 0.6146)  # thiol


def _first_that_holds(cases: Sequence[tuple[Any, Any]], otherwise: Any) -> Floats:
    conditions, shares = zip(*cases, strict=True)
    return np.asarray(np.select(conditions, shares, otherwise))
