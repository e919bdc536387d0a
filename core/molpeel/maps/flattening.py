"""A mesh with one border and no handles, laid on the unit disc with its areas kept."""

from typing import Any

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.errors import InputError
from molpeel.kernels.job import report
from molpeel.maps.disc_energy import DiscEnergy
from molpeel.maps.harmonic import weight_matrix
from molpeel.mesh import Mesh, topology

_MOST_STEPS = 40
_LEAST_GAIN = 0.003  # of the energy, in a step


def flatten(mesh: Mesh, middle: int) -> Floats:
    """(v, 2) places with the border on the unit circle, and the vertex `middle` at the origin.

    The first map flips no triangle (Floater 2003), but shrinks bumps and hollows. Gauss–Newton
    steps then restore their areas, and none is taken that would flip one.
    """
    border = _border(mesh.triangles)
    places = _first_map(mesh, border)
    points = _centred(places, places[middle]) @ np.array([1, 1j])
    energy = DiscEnergy(mesh)
    inner = np.setdiff1d(np.arange(len(points)), [*border, middle])
    value = energy(points)
    if not np.isfinite(value):
        raise InputError("this site has too long a stalk to lay flat; give a smaller radius")
    for done in range(_MOST_STEPS):
        report("flattening", done / _MOST_STEPS)
        step, before = _newton_step(energy, points, inner, border), value
        for length in 0.5 ** np.arange(14):
            moved = points + length * step
            moved[border] /= np.abs(moved[border])
            in_order = (np.angle(moved[border] / np.roll(moved[border], 1)) > 0).all()
            if in_order and (trial := energy(moved)) < value:
                points, value = moved, trial
                break
        if value == before or (length > 0.2 and value > (1 - _LEAST_GAIN) * before):
            break
    return np.column_stack([points.real, points.imag])


def flat_areas(places: Floats, triangles: Ints) -> Floats:
    """(t,) negative where a triangle runs clockwise."""
    (ux, uy), (vx, vy) = ((places[triangles[:, k]] - places[triangles[:, 0]]).T for k in (1, 2))
    return np.asarray((ux * vy - uy * vx) / 2)


def _border(triangles: Ints) -> Ints:
    following = dict(topology.rim(triangles).tolist())
    loop = [min(following)]
    while len(loop) < len(following):
        loop.append(following[loop[-1]])
    return np.array(loop)


def _first_map(mesh: Mesh, border: Ints) -> Floats:
    """The border is on the circle, and each inner vertex is a positive blend of its neighbours."""
    from scipy.sparse.csgraph import laplacian
    from scipy.sparse.linalg import spsolve

    steps = np.linalg.norm(mesh.vertices[border] - mesh.vertices[np.roll(border, 1)], axis=1)
    angles = np.cumsum(steps + 0.2 * steps.mean())
    angles *= 2 * np.pi / angles[-1]
    places = np.zeros((len(mesh.vertices), 2))
    places[border] = np.column_stack([np.cos(angles), np.sin(angles)])
    inner = np.setdiff1d(np.arange(len(places)), border)
    weights = weight_matrix(mesh.vertices, mesh.triangles, "uniform")
    rows = laplacian(weights, use_out_degree=True).tocsr()[inner]
    places[inner] = spsolve(rows[:, inner].tocsc(), -rows[:, border] @ places[border])
    return places


def _centred(places: Floats, point: Floats) -> Floats:
    """Moved by the map of the disc onto itself that keeps lines straight, and so flips nothing."""
    along = places @ point
    root = np.sqrt(1 - point @ point)
    moved = root * places + (along / (1 + root) - 1)[:, None] * point
    return np.asarray(moved / (1 - along)[:, None])


def _newton_step(energy: DiscEnergy, points: Any, inner: Ints, border: Ints) -> Any:
    """(v,) complex. Inner vertices move freely, and those of the border along the circle."""
    from scipy.sparse import csr_matrix, diags
    from scipy.sparse.linalg import splu

    rows = np.concatenate([inner, inner, border])
    directions = np.concatenate([np.ones(len(inner)), np.full(len(inner), 1j), 1j * points[border]])
    moves = csr_matrix((directions, (rows, np.arange(len(rows)))), (len(points), len(rows)))
    residuals, slopes = energy.linearised(points)
    jacobian = (slopes @ moves).real
    normal = jacobian.T @ jacobian
    # A little damping, since turning the whole disc costs nothing.
    normal = (normal + diags(1e-9 * normal.diagonal())).tocsc()
    factors = splu(normal, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return moves @ factors.solve(-jacobian.T @ residuals)
