"""A boundary-element solve on even meshes converges to the Born and Kirkwood energies."""

import numpy as np
import pytest
from scipy.linalg import lu_factor, lu_solve
from scipy.spatial.distance import cdist

import molpeel

INSIDE, OUTSIDE, RADIUS = 2.0, 80.0, 4.0


class Solver:
    """The charge induced on each flat triangle, by collocation at its centroid."""

    def __init__(self, mesh):
        self.centres, self.areas = mesh.vertices[mesh.triangles].mean(axis=1), mesh.triangle_areas
        self.normals = mesh.area_vectors() / self.areas[:, None]
        coupling = self.normal_field(self.centres) * self.areas
        np.fill_diagonal(coupling, 0)
        # By Gauss's law, half of each triangle's flux passes through the surface.
        np.fill_diagonal(coupling, 2 * np.pi - self.areas @ coupling / self.areas)
        factor = 2 * np.pi * (INSIDE + OUTSIDE) / (INSIDE - OUTSIDE)
        self.factors = lu_factor(factor * np.eye(len(self.areas)) - coupling)

    def normal_field(self, sources):
        heights = (self.centres * self.normals).sum(axis=1)[:, None] - self.normals @ sources.T
        return heights / np.maximum(cdist(self.centres, sources), 1e-6) ** 3

    def energy(self, charges, places):
        """Of solvation, in e²/Å."""
        induced = lu_solve(self.factors, self.normal_field(places) @ charges / INSIDE)
        return charges @ (1 / cdist(places, self.centres)) @ (induced * self.areas) / 2


@pytest.fixture(scope="module")
def solvers():
    sphere = molpeel.Atoms([[0, 0, 0]], RADIUS)
    return [Solver(molpeel.even_mesh(sphere, edge)) for edge in (1.6, 0.8, 0.4)]


def kirkwood_energy(charges, places):
    """Kirkwood's series (1934). For one charge in the middle it is Born's formula."""
    n = np.arange(60)
    weights = (n + 1) * (INSIDE - OUTSIDE) / (INSIDE * ((n + 1) * OUTSIDE + n * INSIDE))
    energy = 0.0
    for q, a in zip(charges, places, strict=True):
        for p, b in zip(charges, places, strict=True):
            reach = np.linalg.norm(a) * np.linalg.norm(b)
            terms = weights * (reach / RADIUS**2) ** n
            energy += q * p * np.polynomial.legendre.legval(a @ b / (reach or 1), terms)
    return energy / (2 * RADIUS)


def test_the_series_gives_born():
    born = (1 / OUTSIDE - 1 / INSIDE) / (2 * RADIUS)
    assert kirkwood_energy([1], np.zeros((1, 3))) == pytest.approx(born)


@pytest.mark.parametrize(
    ("charges", "places"),
    [([1], [[0, 0, 0]]), ([1], [[2, 0.5, 0]]), ([1, -1], [[1.5, 0, 0], [-1, 1, 1]])],
    ids=["born", "kirkwood", "dipole"],
)
def test_the_energy_converges(solvers, charges, places):
    charges, places = np.array(charges, float), np.array(places, float)
    energies = [solver.energy(charges, places) for solver in solvers]
    errors = np.abs(np.array(energies) / kirkwood_energy(charges, places) - 1)
    assert (errors[1:] < errors[:-1] / 2.5).all()
    assert errors[-1] < 0.01
