"""Bringing whole molecules together: a complex by its contacts, and the rest as near as they go."""

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms.whole.forest import Forest
from molpeel.atoms.whole.images import NEIGHBOUR_CELLS, periodic_pairs, shortening_shifts
from molpeel.atoms.whole.molecules import Molecules

# Every fourth heavy atom stands for its molecule, and two such samples touch within 8 Å.
_ATOMS_PER_SAMPLE = 4
TOUCHING = 8.0
_FIRM_CONTACT = 20  # pairs of samples
_SMALLEST_SOLUTE, _SMALLEST_CHAIN = 4, 150  # heavy atoms


class Gatherer:
    """Decides from one frame, with whole molecules, which of them to place by their contacts.

    Those are all but water and ions. Where they run on through the box, as a membrane does, their
    contacts give no one answer. Then only the chains are placed so, if there are any.
    """

    def __init__(self, molecules: Molecules, xyz: Floats, box: Floats) -> None:
        self._sizes = np.bincount(molecules.of_atom, molecules.heavy)
        self._rows = _samples(molecules)
        self._owner = molecules.of_atom[self._rows]
        self._in_complex = self._sizes >= _SMALLEST_SOLUTE
        if self._runs_through(xyz[self._rows], box):
            self._in_complex = self._sizes >= _SMALLEST_CHAIN

    def shifts(self, xyz: Floats, box: Floats) -> Ints:
        """(molecules, 3) for any frame with whole molecules. The largest molecule stays."""
        shifts: Ints = np.zeros((len(self._sizes), 3), np.int64)
        if len(self._sizes) == 1 or not self._in_complex.any():
            return shifts
        points, largest = xyz[self._rows], self._sizes.argmax()
        cluster: Ints = np.arange(len(self._sizes))
        if self._in_complex.sum() > 1:
            cluster, shifts = _clusters(len(self._sizes), *self._contacts(points, box))
            shifts[cluster == cluster[largest]] -= shifts[largest]
        points = points + shifts[self._owner] @ box
        others = cluster[self._owner] != cluster[largest]
        if others.any():
            nearest = _nearest_shifts(
                points[~others], points[others], cluster[self._owner[others]], box
            )
            moved = cluster != cluster[largest]
            shifts[moved] += nearest[cluster[moved]]
        return shifts

    def _contacts(self, points: Floats, box: Floats) -> tuple[Ints, Ints, Ints]:
        """For two samples of the complex that touch: their molecules, and the second's shift."""
        chosen = self._in_complex[self._owner]
        a, b, shifts = periodic_pairs(points[chosen], box, TOUCHING)
        return self._owner[chosen][a], self._owner[chosen][b], shifts

    def _runs_through(self, points: Floats, box: Floats) -> bool:
        if self._in_complex.sum() < 2:
            return False
        a, b, needed = self._contacts(points, box)
        _, shifts = _clusters(len(self._sizes), a, b, needed)
        return bool((shifts[b] - shifts[a] != needed).any())


def _samples(molecules: Molecules) -> Ints:
    """Rows, molecule by molecule, with at least one for each."""
    rows = np.lexsort((~molecules.heavy, molecules.of_atom))
    owner = molecules.of_atom[rows]
    rank = np.arange(len(rows)) - np.searchsorted(owner, owner)
    taken = (rank % _ATOMS_PER_SAMPLE == 0) & (molecules.heavy[rows] | (rank == 0))
    return np.asarray(rows[taken])


def _clusters(count: int, a: Ints, b: Ints, shifts: Ints) -> tuple[Ints, Ints]:
    """Each molecule's cluster, and the shift that gives it its largest contacts in the cluster."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import minimum_spanning_tree

    contacts, sizes = _distinct_rows(np.column_stack([a, b, shifts])[a != b])
    # A firm contact that needs no shift wins: once a trajectory has been fitted, its box no longer
    # says where the images are.
    as_it_lies: Bools = ~contacts[:, 2:].any(axis=1) & (sizes >= _FIRM_CONTACT)
    ranked = contacts[np.lexsort((-sizes, ~as_it_lies))]
    pairs, rank = np.unique(ranked[:, 0] * count + ranked[:, 1], return_index=True)
    ranks = csr_matrix((rank + 1.0, (pairs // count, pairs % count)), shape=(count, count))
    chosen = ranked[minimum_spanning_tree(ranks).data.astype(np.int64) - 1]
    a, b, shifts = chosen[:, 0], chosen[:, 1], chosen[:, 2:]
    forest, steps = Forest(count, a, b), np.zeros((count, 3), np.int64)
    b_is_child = forest.parent[b] == a
    steps[np.where(b_is_child, b, a)] = np.where(b_is_child[:, None], shifts, -shifts)
    return forest.tree, forest.sums_from_roots(steps)


def _distinct_rows(rows: Ints) -> tuple[Ints, Ints]:
    """The distinct rows and their counts. np.unique is ten times slower along an axis."""
    rows = rows[np.lexsort(rows.T)]
    is_new = np.ones(len(rows), bool)
    is_new[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    starts = np.flatnonzero(is_new)
    return rows[starts], np.diff(starts, append=len(rows))


def _nearest_shifts(fixed: Floats, points: Floats, group: Ints, box: Floats) -> Ints:
    """(groups, 3) the shift that takes each group of points nearest to the fixed points.

    A group that touches them stays.
    """
    from scipy.spatial import KDTree

    tree = KDTree(fixed, balanced_tree=False)
    count = int(group.max()) + 1

    def least(distances: Floats) -> Floats:
        found = np.full((count, *distances.shape[1:]), np.inf)
        np.minimum.at(found, group, distances)
        return found

    centres = np.zeros((count, 3))
    np.add.at(centres, group, points / np.bincount(group)[group, None])
    central = shortening_shifts(centres - (tree.mins + tree.maxes) / 2, box)
    images = (points + central[group] @ box)[:, None] + NEIGHBOUR_CELLS @ box
    distances = np.full(images.shape[:2], np.inf)
    distances[:, 0] = tree.query(images[:, 0])[0]
    # Most other images are further from even the fixed points' bounds.
    to_bounds = np.linalg.norm(images - np.clip(images, tree.mins, tree.maxes), axis=2)
    hopeful = to_bounds < least(distances[:, 0])[group, None]
    distances[hopeful] = tree.query(images[hopeful])[0]
    shifts: Ints = central + NEIGHBOUR_CELLS[least(distances).argmin(axis=1)]
    shifts[np.isfinite(least(tree.query(points, distance_upper_bound=TOUCHING)[0]))] = 0
    return shifts
