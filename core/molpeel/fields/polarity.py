"""Which atoms make a surface apolar."""

import numpy as np

from molpeel.arrays import Bools, Floats, Texts

_APOLAR, _HYDROGEN = ("C", "S", "Se", "SE"), ("H", "D")


def is_apolar(element: Texts, xyz: Floats) -> Bools:
    """(n,) carbon, sulfur, selenium, and the hydrogens on them."""
    hydrogen = np.isin(element, _HYDROGEN)
    apolar = np.isin(element, _APOLAR) | hydrogen
    if hydrogen.any() and not hydrogen.all():
        from scipy.spatial import KDTree

        _, bonded = KDTree(xyz[~hydrogen], balanced_tree=False).query(xyz[hydrogen])
        apolar[hydrogen] = apolar[~hydrogen][bonded]
    return apolar
