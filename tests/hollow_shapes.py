"""Walls of close spheres around spaces of known size, and rigid motions of them."""

import numpy as np
from scipy.spatial.transform import Rotation

import molpeel

RADIUS = 1.5  # of the spheres in a wall


def ring(radius, z, spacing=0.7):
    angles = np.linspace(0, 2 * np.pi, max(int(2 * np.pi * radius / spacing), 1), endpoint=False)
    return np.column_stack([radius * np.cos(angles), radius * np.sin(angles), 0 * angles + z])


def shell(inner, spacing=0.7):
    """Around a ball of radius `inner` at the origin."""
    middle = inner + RADIUS
    tilts = np.linspace(0, np.pi, int(np.pi * middle / spacing))
    rings = [ring(middle * np.sin(tilt), middle * np.cos(tilt), spacing) for tilt in tilts]
    return molpeel.Atoms(np.vstack(rings), RADIUS)


def well(inner, height, spacing=0.7):
    """A cylinder with a floor. The centres of its rim are at z = 0, and of its floor at -height."""
    middle = inner + RADIUS
    wall = [ring(middle, z, spacing) for z in np.linspace(-height, 0, int(height / spacing))]
    floor = [ring(radius, -height, spacing) for radius in np.arange(0, middle - 0.3, spacing)]
    return molpeel.Atoms(np.vstack(wall + floor), RADIUS)


def tube(inner_radii, step=1.0):
    """Rings about the z axis, each around a ball of one of those radii. The middle one is at 0."""
    heights = step * (np.arange(len(inner_radii)) - len(inner_radii) // 2)
    rings = [ring(inner + RADIUS, z, 1.0) for inner, z in zip(inner_radii, heights, strict=True)]
    return molpeel.Atoms(np.vstack(rings), RADIUS)


def motion(seed):
    """A function that turns and moves points."""
    generator = np.random.default_rng(seed)
    turn, shift = Rotation.from_quat(generator.normal(size=4)), generator.uniform(-90, 90, 3)
    return lambda points: turn.apply(np.array(points, float)) + shift


def holds(mesh, points):
    """Whether each point is inside a closed mesh, by the solid angle of its triangles."""
    a, b, c = mesh.vertices[mesh.triangles.T][:, None] - np.reshape(points, (-1, 1, 3))
    a, b, c = (each / np.linalg.norm(each, axis=2, keepdims=True) for each in (a, b, c))
    halves = np.arctan2((a * np.cross(b, c)).sum(2), 1 + (a * b + b * c + c * a).sum(2))
    return np.abs(halves.sum(axis=1)) > np.pi
