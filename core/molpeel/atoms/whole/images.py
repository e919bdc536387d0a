"""The periodic images of points. A shift counts cell vectors: it moves by `shift @ box`."""

from itertools import product

import numpy as np

from molpeel.arrays import Floats, Ints

NEIGHBOUR_CELLS = np.array(list(product((0, -1, 1), repeat=3)), np.int64)  # its own cell first


def heights(box: Floats) -> Floats:
    """(3,) the distances between the box's opposite faces."""
    return np.asarray(1 / np.linalg.norm(np.linalg.inv(box), axis=0))


def shortening_shifts(vectors: Floats, box: Floats) -> Ints:
    """(n, 3) the shifts that make vectors shortest, if that is under half of the box's heights."""
    return np.rint(vectors @ -np.linalg.inv(box)).astype(np.int64)


def periodic_pairs(xyz: Floats, box: Floats, reach: float) -> tuple[Ints, Ints, Ints]:
    """Rows `a` <= `b`, and the shifts that bring `b` within `reach` of `a`.

    A point that reaches its own image is paired with itself. The box is at least `reach` high.
    """
    from scipy.spatial import KDTree

    fractions = xyz @ np.linalg.inv(box)
    shifts = -np.floor(fractions).astype(np.int64)
    rows = np.arange(len(xyz))
    # Each axis adds images of the points near its faces, those of earlier axes' images too.
    for axis, margin in enumerate(reach / heights(box)):
        inside = fractions[rows, axis] + shifts[:, axis]
        low, high, step = inside < margin, inside > 1 - margin, np.eye(3, dtype=np.int64)[axis]
        rows = np.concatenate([rows, rows[low], rows[high]])
        shifts = np.concatenate([shifts, shifts[low] + step, shifts[high] - step])
    tree = KDTree(xyz[rows] + shifts @ box, balanced_tree=False, compact_nodes=False)
    first, second = tree.query_pairs(reach, output_type="ndarray").T
    # A pair across a face is found from both of its points. The lower row's finding is kept.
    kept = (first < len(xyz)) & (rows[first] <= rows[second])
    first, second = first[kept], second[kept]
    return rows[first], rows[second], shifts[second] - shifts[first]
