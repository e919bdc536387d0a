"""How likely a ligand is to lie at each place in the hollows: a logistic model of a few terms."""

import numpy as np

from molpeel.arrays import Bools, Floats
from molpeel.atoms import Atoms
from molpeel.atoms.properties import parent_names
from molpeel.fields.polarity import is_apolar
from molpeel.voids.balls import fading_sums
from molpeel.voids.hollows import Hollows

# `python -m benchmarks.fit_pocket_score` gives these.
WEIGHTS = {
    "constant": 0.84,
    "log of room": 1.82,
    "density within 18 Å": 8.92,
    "density within 11 Å": -6.57,
    "radius": -3.15,
    "1 / radius": -16.9,
    "tryptophan": 3.81,
    "glycine": 6.52,
    "apolar side chain": 2.73,
    "Lys, Glu or Gln": -2.03,
    "backbone O": -19.1,
    "backbone NH": 18.06,
}

_ATOMS_PER_VOLUME = 0.058  # per Å³, in a protein's core, without hydrogens
_FADING_VOLUME = 32 * np.pi / 105  # of the weights of `fading_sums`, for a reach of 1
_CHEMISTRY_REACH = 9.0  # Å
_WIDEST = 5.0  # Å; the proteins of the fit have too few wider places to say more


def ligand_chance(hollows: Hollows) -> Floats:
    """For each node, the chance that a ligand's atom lies within 2 Å of it."""
    log_odds = np.sum([WEIGHTS[name] * term for name, term in terms(hollows).items()], axis=0)
    return np.asarray(1 / (1 + np.exp(np.minimum(-log_odds, 50))))


def terms(hollows: Hollows) -> dict[str, Floats]:
    """The model's terms at each node. Those of chemistry are shares of the atoms around it."""
    atoms, places = hollows.atoms, hollows.centres
    heavy = (atoms.radii > 0) & ~np.isin(atoms.element, ("H", "D"))
    xyz, ones = atoms.xyz[heavy], np.ones(heavy.sum())

    def density(reach: float) -> Floats:
        """As a share of that in a protein's core."""
        core = _ATOMS_PER_VOLUME * _FADING_VOLUME * reach**3
        return np.asarray(np.minimum(fading_sums(places, xyz, ones, reach) / core, 1))

    kinds = _kinds(atoms)
    members = np.column_stack([ones, *(kind[heavy] for kind in kinds.values())])
    around, *counts = fading_sums(places, xyz, members, _CHEMISTRY_REACH).T
    radius = np.minimum(hollows.nodes[:, 3], _WIDEST)
    return {
        "constant": np.ones(len(places)),
        "log of room": np.log1p(hollows.room),
        "density within 18 Å": density(18),
        "density within 11 Å": density(11),
        "radius": radius,
        "1 / radius": 1 / radius,
    } | {name: count / (around + 1) for name, count in zip(kinds, counts, strict=True)}


def _kinds(atoms: Atoms) -> dict[str, Bools]:
    residue = np.array(parent_names(atoms), np.str_)[atoms.residue_index]
    side_chain = ~np.isin(atoms.name, ("N", "CA", "C", "O"))
    return {
        "tryptophan": side_chain & (residue == "TRP"),
        "glycine": residue == "GLY",
        "apolar side chain": side_chain & is_apolar(atoms.element, atoms.xyz),
        "Lys, Glu or Gln": side_chain & np.isin(residue, ("LYS", "GLU", "GLN")),
        "backbone O": atoms.name == "O",
        "backbone NH": (atoms.name == "N") & (residue != "PRO"),
    }
