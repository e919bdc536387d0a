"""A structure predictor's confidence, which it writes in place of the B-factors."""

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms import Atoms

_LEAST_TYPICAL_PLDDT = 30.0
_NEIGHBOURHOOD = 10.0  # Å
_LEAST_RISE_WITH_BURIAL = 0.2  # a correlation


def plddt_values(atoms: Atoms) -> Floats:
    """(n,) the B-factors as pLDDT from 0 to 100. Some predictors write it from 0 to 1."""
    return atoms.b_factor * (100 if atoms.b_factor.max() <= 1 else 1)


def looks_like_plddt(atoms: Atoms) -> bool:
    """For a source that does not say what its B-factors are.

    Most predictors give each residue one value. The others' values rise where atoms are
    buried, and true B-factors fall there.
    """
    from scipy.spatial import KDTree

    heavy = atoms.element != "H"
    values = plddt_values(atoms)[heavy]
    if atoms.space_group or not len(values) or not 0 <= values.min() < values.max() <= 100:
        return False
    if np.median(values) < _LEAST_TYPICAL_PLDDT:
        return False
    _, first, residue = np.unique(
        atoms.residue_index[heavy], return_index=True, return_inverse=True
    )
    if len(first) < len(values) and np.mean(values == values[first][residue]) > 0.9:
        return True
    places = atoms.xyz[heavy][first]
    neighbours = KDTree(places).query_ball_point(places, _NEIGHBOURHOOD, return_length=True)
    means = np.bincount(residue, values) / np.bincount(residue)
    if not (np.ptp(neighbours) and np.ptp(means)):
        return False
    return bool(np.corrcoef(neighbours, means)[0, 1] > _LEAST_RISE_WITH_BURIAL)
