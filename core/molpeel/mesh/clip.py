"""Cutting a smooth surface's mesh along a level of a function of position."""

from collections.abc import Callable

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.mesh import Mesh, topology

_CLOSE_ENOUGH = 1e-7  # of the function, which is a length in Å
_MOST_STEPS = 60


def clip(
    mesh: Mesh, values: Floats, level: float, function: Callable[[Floats], Floats] | None = None
) -> Mesh:
    """The part of `mesh` where `function` is under `level`. `values` is it at the vertices.

    With no `function`, the values change linearly along each edge.
    """
    inside = values < level - _CLOSE_ENOUGH
    corners_inside = inside[mesh.triangles]
    count = corners_inside.sum(axis=1)
    crossed = np.flatnonzero((count == 1) | (count == 2))
    tip = count[crossed] == 1

    # Turn each crossed triangle so that its corner `a` is alone on its side of the cut.
    alone = np.argmax(corners_inside[crossed] == tip[:, None], axis=1)
    a, b, c = (mesh.triangles[crossed, (alone + k) % 3].astype(np.int64) for k in range(3))
    ends = np.column_stack([np.tile(a, 2), np.concatenate([b, c])])
    ends = np.where(np.tile(tip, 2)[:, None], ends, ends[:, ::-1])
    cut, edge = topology.distinct_pairs(*ends.T)
    edges = _Edges(mesh, *cut.T)
    if function is None:
        share = (level - values[edges.inner]) / (values[edges.outer] - values[edges.inner])
    else:
        share = _crossings(edges, values - level, lambda points: function(points) - level)
    # Where the cut passes through a vertex, that vertex serves all its edges.
    on_ab, on_ac = np.split(
        np.where(share < 1, len(values) + np.arange(len(cut)), edges.outer)[edge], 2
    )

    triangles = np.concatenate(
        [
            mesh.triangles[count == 3],
            np.column_stack([a, on_ab, on_ac])[tip],
            np.column_stack([on_ab, b, c])[~tip],
            np.column_stack([on_ab, c, on_ac])[~tip],
        ]
    )
    source = np.concatenate([np.flatnonzero(count == 3), crossed[tip], *[crossed[~tip]] * 2])
    points, normals = edges.at(share, np.arange(len(cut)))
    whole = Mesh(
        np.concatenate([mesh.vertices, points]),
        triangles,
        normals=np.concatenate([mesh.normals, normals]),
        atom=np.concatenate(
            [mesh.atom, mesh.atom[np.where(share < 0.5, edges.inner, edges.outer)]]
        ),
        kind=mesh.kind[source],
        crease=np.concatenate([mesh.crease, mesh.crease[edges.inner] & mesh.crease[edges.outer]]),
    )
    return whole.part(triangles[:, 0] != triangles[:, 2])


class _Edges:
    """Edges from an inner to an outer vertex, bent to follow the surface between them."""

    def __init__(self, mesh: Mesh, inner: Ints, outer: Ints) -> None:
        self.inner, self.outer = inner, outer
        self._start = mesh.vertices[inner]
        self._chord = mesh.vertices[outer] - self._start
        first, last = mesh.normals[inner], mesh.normals[outer]
        # A crease's normal may be that of its other side. Mirror the smooth end's instead.
        first = np.where(mesh.crease[inner, None], self._mirrored(last), first)
        last = np.where(mesh.crease[outer, None], self._mirrored(first), last)
        self._normal, self._turn = first, last - first
        along_crease = mesh.crease[inner] & mesh.crease[outer]
        self._bend = np.where(along_crease, 0, np.einsum("ij,ij->i", self._turn, self._chord))

    def at(self, share: Floats, which: Ints) -> tuple[Floats, Floats]:
        """The points, and the normals, at a share of the way along the chosen edges."""
        t = share[:, None]
        normal = self._normal[which] + t * self._turn[which]
        length = np.maximum(np.linalg.norm(normal, axis=1, keepdims=True), 1e-300)
        # This is the height of a sphere above its chord, exactly.
        height = t * (1 - t) * self._bend[which, None] / (1 + length)
        normal /= length
        return self._start[which] + t * self._chord[which] + height * normal, normal

    def _mirrored(self, normals: Floats) -> Floats:
        along = np.einsum("ij,ij->i", normals, self._chord) / (self._chord**2).sum(axis=1)
        return np.asarray(normals - 2 * along[:, None] * self._chord)


def _crossings(edges: _Edges, values: Floats, function: Callable[[Floats], Floats]) -> Floats:
    """The share of each edge at which `function` is 0, by the Illinois rule of false position."""
    shares = np.ones(len(edges.inner))
    active = np.flatnonzero(values[edges.outer] > _CLOSE_ENOUGH)
    old, old_value = np.zeros(len(active)), values[edges.inner[active]]
    new, new_value = np.ones(len(active)), values[edges.outer[active]]
    for _ in range(_MOST_STEPS):
        if not len(active):
            break
        shares[active] = share = (old * new_value - new * old_value) / (new_value - old_value)
        value = function(edges.at(share, active)[0])
        passed = (value > 0) != (new_value > 0)
        old, old_value = np.where(passed, new, old), np.where(passed, new_value, old_value / 2)
        far = np.abs(value) > _CLOSE_ENOUGH
        active, old, old_value = active[far], old[far], old_value[far]
        new, new_value = share[far], value[far]
    return shares
