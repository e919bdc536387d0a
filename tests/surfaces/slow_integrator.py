"""Areas and volume by numerical integration, sharing no code or method with molpeel.

Spheres are cut into thin slices, as Lee and Richards did. Tori get Gauss's rule. The volume is a
third of the flux of the position through the surface. Every triple of atoms is tried for a probe.
"""

from itertools import combinations

import numpy as np
from scipy.spatial.transform import Rotation

TURN = 2 * np.pi
TIE = 1e-8  # Å; spheres that miss or meet by less than this are tangent
_TILT = Rotation.from_rotvec([0.4, 0.9, 0.2]).as_matrix()  # no slice lies in a plane of symmetry


def integrate(xyz, radii, probe, slices):
    """A dict of the convex, saddle and concave areas, `area`, `volume` and `atom_sas_area`."""
    xyz = (xyz - xyz.mean(axis=0)) @ _TILT
    reach = radii + probe
    apart = np.linalg.norm(xyz[:, None] - xyz, axis=2)
    crossing = (apart < reach[:, None] + reach - TIE) & (apart > abs(reach[:, None] - reach) + TIE)
    swallowed = (apart + reach[:, None] < reach + TIE).sum(axis=1) > 1
    crossing[swallowed] = crossing[:, swallowed] = False

    angles, convex, saddle, concave = np.zeros(len(xyz)), np.zeros(2), np.zeros(2), np.zeros(2)
    for i in np.flatnonzero(~swallowed):
        caps = _caps(xyz[i], reach[i], xyz[crossing[i]], reach[crossing[i]])
        angles[i], moment = _uncovered(*caps, slices)
        convex += radii[i] ** 2 * np.array([angles[i], xyz[i] @ moment + radii[i] * angles[i]])
    for i, j in zip(*np.nonzero(np.triu(crossing)), strict=True):
        others = crossing[i] & crossing[j]
        saddle += _saddle(xyz[[i, j]], reach[[i, j]], xyz[others], reach[others], probe)
    centres = _resting_probes(xyz, reach, crossing) if probe else np.empty((0, 3))
    for centre in centres:
        angle, moment = _concave(centre, centres, xyz, reach, probe, slices)
        concave += probe**2 * np.array([angle, -centre @ moment - probe * angle])

    area, flux = convex + saddle + concave
    parts = {"convex": convex[0], "saddle": saddle[0], "concave": concave[0]}
    return parts | {"area": area, "volume": flux / 3, "atom_sas_area": angles * reach**2}


def _caps(centre, radius, others, other_radii):
    """The axes and heights of the caps that other balls cover, on the unit sphere."""
    distance = np.linalg.norm(others - centre, axis=1)
    heights = (distance**2 + radius**2 - other_radii**2) / (2 * distance * radius)
    return (others - centre) / distance[:, None], heights


def _gaps(x, y, level):
    """For each row, the ends of the intervals of angle where no x cos + y sin exceeds its level."""
    half = np.arccos(np.clip(level / np.maximum(np.hypot(x, y), 1e-300), -1, 1))
    start = (np.arctan2(y, x) - half) % TURN
    last = np.full((len(half), 1), TURN)
    starts = np.hstack([start - TURN, start, last])
    ends = np.hstack([start + 2 * half - TURN, start + 2 * half, last])
    order = starts.argsort(axis=1)
    starts, ends = np.take_along_axis(starts, order, 1), np.take_along_axis(ends, order, 1)
    covered_to = np.maximum.accumulate(np.hstack([0 * last, ends[:, :-1]]), axis=1).clip(max=TURN)
    return covered_to, np.maximum(starts, covered_to)


def _uncovered(axes, heights, slices):
    """The solid angle outside every cap, and the integral of the direction over it."""
    edges = np.cos(np.linspace(np.pi, 0, slices + 1))
    z, thickness = (edges[1:] + edges[:-1])[:, None] / 2, np.diff(edges)
    ring = np.sqrt(1 - z**2)
    start, end = _gaps(ring * axes[:, 0], ring * axes[:, 1], heights - z * axes[:, 2])
    parts = [
        end - start,
        ring * (np.sin(end) - np.sin(start)),
        ring * (np.cos(start) - np.cos(end)),
        z * (end - start),
    ]
    angle, *moment = (thickness @ part.sum(axis=1) for part in parts)
    return angle, np.array(moment)


def _saddle(pair, reach, others, other_reach, probe):
    """The area and flux of what a probe sweeps while it touches both atoms and no other."""
    length = np.linalg.norm(pair[1] - pair[0])
    axis = (pair[1] - pair[0]) / length
    along = (length**2 + reach[0] ** 2 - reach[1] ** 2) / (2 * length)
    centre, radius = pair[0] + along * axis, np.sqrt(reach[0] ** 2 - along**2)
    u, v = np.linalg.svd(axis[None])[2][1:]
    offsets = (others - centre)[None]
    level = ((offsets**2).sum(axis=2) + radius**2 - other_reach**2) / (2 * radius)
    start, end = _gaps(offsets @ u, offsets @ v, level)
    sweep = (end - start).sum()
    outward = (np.sin(end) - np.sin(start)).sum() * u + (np.cos(start) - np.cos(end)).sum() * v

    # The probe's arc between its contacts, by the angle from the direction of the axis.
    first, last = np.arctan2(-along, radius), np.arctan2(length - along, radius)
    cusp = np.arccos(radius / probe) if radius < probe else 0.0
    nodes, weights = np.polynomial.legendre.leggauss(20)
    area = flux = 0.0
    for low, high in ((first, min(last, -cusp)), (max(first, cusp), last)):
        angle = low + (high - low) * (nodes + 1) / 2
        out, up = radius - probe * np.cos(angle), probe * np.sin(angle)
        strip = out * probe * weights * max(high - low, 0) / 2
        area += sweep * strip.sum()
        flux += strip @ (
            np.cos(angle) * (centre @ outward + out * sweep)
            - np.sin(angle) * (centre @ axis + up) * sweep
        )
    return area, flux


def _resting_probes(xyz, reach, crossing):
    """(p, 3) the distinct places where a probe touches three atoms and overlaps none."""
    triples = [
        (i, j, k)
        for i, j in zip(*np.nonzero(np.triu(crossing)), strict=True)
        for k in np.flatnonzero(crossing[i] & crossing[j])
        if k > j
    ]
    i, j, k = np.array(triples, int).reshape(-1, 3).T
    normal = np.cross(xyz[j] - xyz[i], xyz[k] - xyz[i])
    planes = np.stack([xyz[j] - xyz[i], xyz[k] - xyz[i], normal], axis=1)
    levels = ((planes**2).sum(axis=2) + reach[i, None] ** 2 - reach[np.c_[j, k, k]] ** 2) / 2
    levels[:, 2] = 0
    bent = np.linalg.norm(normal, axis=1) > TIE
    foot = np.linalg.solve(planes[bent], levels[bent, :, None])[..., 0]
    square = reach[i[bent]] ** 2 - (foot**2).sum(axis=1)
    rise = normal[bent] * np.sqrt(abs(square) / (normal[bent] ** 2).sum(axis=1))[:, None]
    places = np.vstack([(xyz[i[bent]] + foot + side * rise)[square > 0] for side in (1, -1)])
    places = places[(np.linalg.norm(places[:, None] - xyz, axis=2) > reach - TIE).all(axis=1)]
    repeated = np.tril(np.linalg.norm(places[:, None] - places, axis=2) < 100 * TIE, -1)
    return places[~repeated.any(axis=1)]


def _concave(centre, centres, xyz, reach, probe, slices):
    """The part of a probe within the cone of its contacts, and outside all other probes."""
    contacts = (xyz - centre)[abs(np.linalg.norm(xyz - centre, axis=1) - reach) < 100 * TIE]
    sides = np.array([np.cross(a, b) for a, b in combinations(contacts, 2)])
    sides = np.vstack([sides, -sides])
    sides = sides[(sides @ contacts.T < TIE).all(axis=1) & (np.linalg.norm(sides, axis=1) > TIE)]
    distance = np.linalg.norm(centres - centre, axis=1)
    axes, heights = _caps(centre, probe, centres[(distance > 0) & (distance < 2 * probe)], probe)
    return _uncovered(np.vstack([sides, axes]), np.append(np.zeros(len(sides)), heights), slices)
