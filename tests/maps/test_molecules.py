"""Closing the handles of molecules, and their equal-area maps."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import molpeel
from molpeel import Atoms, InputError
from molpeel.maps.closing import closed_surface
from molpeel.mesh.checks import defects, euler_characteristic, pieces
from support import shared


def ring(radius, count):
    turn = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return Atoms(radius * np.column_stack([np.cos(turn), np.sin(turn), 0 * turn]), 1.7)


def assert_true_areas(globe, shares):
    true = globe.mesh.triangle_areas / globe.mesh.area
    assert true[(shares < 1.5 * true) & (true < 1.5 * shares)].sum() > 0.9
    octant = (globe.points[globe.mesh.triangles].mean(axis=1) > 0) @ [4, 2, 1]
    assert np.sqrt(np.mean((np.bincount(octant, true) - 0.125) ** 2)) < 0.01


def test_a_protein_is_mapped_with_true_areas(globe, assert_one_to_one):
    assert_true_areas(globe, assert_one_to_one(globe))


def test_a_survey_protein_is_mapped_with_true_areas(assert_one_to_one):
    globe = molpeel.sphere_map(molpeel.read(shared("structures/survey/2cvi.pdb.gz")))
    assert_true_areas(globe, assert_one_to_one(globe))


def test_a_long_tail_is_mapped_with_true_areas(peptide, assert_one_to_one):
    along = peptide.xyz[peptide.xyz[:, 0].argmax()] + np.arange(30)[:, None] * [1.5, 0, 0]
    globe = molpeel.sphere_map(Atoms.join([peptide, Atoms(along, 2.5)]), spacing=1.2)
    assert_true_areas(globe, assert_one_to_one(globe))


def test_only_the_caps_leave_the_exact_surface(globe, protein):
    mesh, own = globe.mesh, globe.mesh.atom >= 0
    exact = molpeel.surface(protein, cavities=False)
    assert mesh.area == pytest.approx(exact.area, rel=0.06)
    assert mesh.volume == pytest.approx(exact.volume, rel=0.02)
    # A probe that stands on a vertex touches the vertex's atom, and overlaps none.
    probes = (mesh.vertices + 1.4 * mesh.normals)[own][::7]
    gaps = np.linalg.norm(probes[:, None] - protein.xyz, axis=2) - protein.radii - 1.4
    assert gaps.min() > -1e-4
    assert np.abs(gaps[np.arange(len(gaps)), mesh.atom[own][::7]]).max() < 1e-4
    assert mesh.triangle_areas[globe.caps].sum() == pytest.approx(globe.closing.cap_area)
    assert globe.closing.cap_area < 0.02 * mesh.area


def test_a_ring_is_closed_by_one_flat_membrane():
    mesh, closing = closed_surface(ring(8, 34), 1.4, 0.7)
    assert (closing.handles, closing.pieces, closing.caps) == (1, 1, 2)
    assert closing.cap_area == pytest.approx(2 * np.pi * 6.4**2, rel=0.2)
    assert np.abs(mesh.vertices[mesh.atom < 0, 2]).max() < 1.2


@pytest.mark.parametrize("waist", [6, 15])
def test_a_tunnel_is_closed_where_it_is_narrowest(waist):
    rings = [ring(4.5 + 0.3 * abs(z - waist), 30) for z in np.arange(0, 21, 1.5)]
    funnel = Atoms.join(
        [one.replace(xyz=one.xyz + np.array([0, 0, 1.5 * k])) for k, one in enumerate(rings)]
    )
    mesh, closing = closed_surface(funnel, 1.4, 0.8)
    assert closing.handles == 1
    assert np.abs(mesh.vertices[mesh.atom < 0, 2] - waist).max() < 3


def test_separate_pieces_are_joined_and_keep_their_shares(assert_one_to_one):
    globe = molpeel.sphere_map(Atoms([[0, 0, 0], [12, 0, 0]], [3, 2]), spacing=0.5)
    assert (globe.closing.pieces, globe.closing.handles, globe.closing.caps) == (2, 0, 1)
    shares = assert_one_to_one(globe)
    atom = globe.mesh.atom[globe.mesh.triangles[:, 0]]
    assert shares[atom == 0].sum() / shares[atom == 1].sum() == pytest.approx(9 / 4, rel=0.2)


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(1, 120), st.sampled_from([0, 0.5, 1.4]))
def test_any_cloud_of_atoms_becomes_a_sphere(seed, count, probe):
    random = np.random.default_rng(seed)
    atoms = Atoms(random.uniform(0, 16, (count, 3)), random.uniform(1, 2, count))
    mesh, _ = closed_surface(atoms, probe, 1.2)
    assert (defects(mesh), euler_characteristic(mesh), pieces(mesh).max()) == ([], 2, 0)


def test_a_mesh_large_enough_for_a_draft_is_mapped_as_well():
    dumbbell = Atoms([[0, 0, 0], [5, 0, 0], [10, 0, 0]], [4, 1.5, 4])
    globe = molpeel.sphere_map(dumbbell, spacing=0.17)
    assert len(globe.points) > 80_000
    assert (globe.quality.flipped, globe.quality.true_to_area > 0.99) == (0, True)


def test_threads_do_not_change_the_map(peptide):
    found = []
    for count in (1, 3):
        with molpeel.threads(count):
            found.append(molpeel.sphere_map(peptide, spacing=1).points)
    assert len(found[0]) > 8192  # several blocks
    np.testing.assert_array_equal(*found)


def test_the_last_bits_of_lapack_do_not_change_the_map(peptide, monkeypatch):
    here = molpeel.sphere_map(peptide, spacing=2)
    eigh = np.linalg.eigh
    monkeypatch.setattr(np.linalg, "eigh", lambda a: [np.nextafter(part, 0) for part in eigh(a)])
    elsewhere = molpeel.sphere_map(peptide, spacing=2)
    np.testing.assert_array_equal(elsewhere.mesh.vertices, here.mesh.vertices)
    np.testing.assert_array_equal(elsewhere.points, here.points)


@pytest.mark.parametrize(
    ("atoms", "options", "cause"),
    [
        (Atoms([[0, 0, 0]], 0), {}, "no atom with a radius"),
        (ring(3, 9), {"spacing": 0}, "spacing is 0"),
        (ring(3, 9), {"spacing": 1e-3}, "give a larger spacing"),
        (ring(3, 9), {"probe": -1}, "probe is -1"),
        (ring(3, 9), {"method": "conformal"}, "choose one of equal-area"),
        (Atoms([[0, 0, 0], [20, 0, 0]], [5, 0.05]), {}, "misses 1 of the atoms"),
        (Atoms(np.eye(4, 3) * 5000, 1.7), {}, "map the pieces one by one"),
    ],
)
def test_bad_input_is_refused(atoms, options, cause):
    with pytest.raises(InputError, match=cause):
        molpeel.sphere_map(atoms, **options)
