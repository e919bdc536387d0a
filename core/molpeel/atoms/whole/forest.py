"""Spanning trees, along which shifts add up."""

import numpy as np

from molpeel.arrays import Ints


class Forest:
    """A spanning tree for each connected part of the graph whose edges join `a` and `b`.

    tree (n,): each node's tree. parent (n,): a root, its tree's first node, is its own parent.
    """

    def __init__(self, count: int, a: Ints, b: Ints) -> None:
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import breadth_first_order, connected_components

        def graph(starts: Ints, ends: Ints, size: int) -> object:
            return csr_matrix((np.ones(len(starts)), (starts, ends)), shape=(size, size))

        self.tree: Ints = connected_components(graph(a, b, count), directed=False)[1]
        roots = np.unique(self.tree, return_index=True)[1]
        # One more node, joined to every root, lets a single search cover all the trees.
        joined = graph(np.append(a, roots), np.append(b, np.full(len(roots), count)), count + 1)
        self.parent: Ints = breadth_first_order(joined, count, directed=False)[1][:count]
        self.parent[roots] = roots

    def sums_from_roots(self, steps: Ints) -> Ints:
        """(n, 3) for each node, the sum of its own and its ancestors' steps. A root's is 0."""
        sums, ancestor = steps, self.parent
        # Each round doubles the length of the path that has been summed.
        while ((further := ancestor[ancestor]) != ancestor).any():
            sums, ancestor = sums + sums.take(ancestor, axis=0), further
        return sums
