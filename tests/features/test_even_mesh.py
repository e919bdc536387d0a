"""Even meshes, measured by tests/lattice/oracles.py, which shares no code with them."""

import pickle

import numpy as np
import pytest
from pytest import approx

import molpeel
from lattice.oracles import distance_from_surface, least_angles, piercings
from molpeel.mesh.checks import defects, euler_characteristic, pieces
from support import shared, shared_spheres


def mean_edge(mesh):
    corners = mesh.vertices[mesh.triangles]
    return np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).mean()


def check(mesh, edge):
    angles = least_angles(mesh)
    assert not defects(mesh)
    assert mean_edge(mesh) == approx(edge, rel=0.15)
    assert mesh.edge == approx(mean_edge(mesh))
    assert angles.min() >= 10
    assert np.mean(angles >= 30) >= 0.99
    assert piercings(mesh) == 0
    assert mesh.volume > 0


@pytest.mark.parametrize(
    ("edge", "volume_error"), [(0.8, 0.005), (1.5, 0.01), (2.5, 0.03), (4, 0.1)]
)
def test_a_protein(protein, edge, volume_error):
    mesh = molpeel.even_mesh(protein, edge)
    check(mesh, edge)
    assert mesh.volume == approx(molpeel.surface(protein).volume, rel=volume_error)
    assert not molpeel.accessible(protein, mesh.vertices - 1e-4 * mesh.normals).mean() > 0.001
    assert molpeel.accessible(protein, mesh.vertices + 1e-4 * mesh.normals).all()


@pytest.mark.parametrize("seed", range(16))
def test_random_clusters_have_their_vertices_on_the_surface(seed):
    random = np.random.default_rng(seed)
    count = random.integers(5, 14)
    atoms = molpeel.Atoms(random.uniform(0, 8, (count, 3)), random.uniform(1.3, 2.2, count))
    edge, probe = random.uniform(0.3, 1.2), [1.4, 0.7, 0, 2.5][seed % 4]
    mesh = molpeel.even_mesh(atoms, edge, probe)
    check(mesh, edge)
    assert distance_from_surface(atoms, probe, mesh.vertices).max() < 1e-4


def test_it_counts_what_is_too_small():
    cage = shared_spheres("c60")
    fine, coarse = molpeel.even_mesh(cage, 1), molpeel.even_mesh(cage, 3.6)
    assert (fine.dropped, fine.closed, pieces(fine).max()) == (0, 0, 1)
    assert (coarse.dropped, coarse.closed, pieces(coarse).max()) == (1, 0, 0)

    # Probes from both sides just meet in the middle of this ring, and leave a pinhole.
    turns = np.arange(8) * np.pi / 4
    ring = molpeel.Atoms(
        np.sqrt(3.1**2 - 1.39**2) * np.c_[np.cos(turns), np.sin(turns), 0 * turns], 1.7
    )
    assert euler_characteristic(molpeel.surface(ring).mesh()) == 0
    mesh = molpeel.even_mesh(ring, 1.2)
    assert (mesh.dropped, mesh.closed, euler_characteristic(mesh)) == (0, 1, 2)


def test_it_is_the_same_on_any_number_of_threads_and_can_be_pickled(protein):
    with molpeel.threads(1):
        one = molpeel.even_mesh(protein, 2)
    with molpeel.threads(3):
        three = pickle.loads(pickle.dumps(molpeel.even_mesh(protein, 2)))
    assert np.array_equal(one.vertices, three.vertices)
    assert (one.dropped, one.closed) == (three.dropped, three.closed)


@pytest.mark.parametrize(
    ("radius", "edge", "cause"),
    [
        (1.5, 4, "shorter edge"),
        (1.5, 0, "edge is 0"),
        (1.5, 1e-5, "fit in memory"),
        (0, 1, "radius"),
    ],
)
def test_what_cannot_be_meshed_is_refused(radius, edge, cause):
    with pytest.raises(molpeel.InputError, match=cause):
        molpeel.even_mesh(molpeel.Atoms([[0, 0, 0]], radius), edge)


@pytest.mark.parametrize(("entry", "edge"), [("3ie7", 1.5), ("2i53", 4)])
def test_survey_proteins(entry, edge):
    check(molpeel.even_mesh(molpeel.read(shared(f"structures/survey/{entry}.pdb.gz")), edge), edge)
