"""Degenerate input, invariance, limits and stopping."""

import signal

import numpy as np
import pytest
from pytest import approx

import clusters
import molpeel


@pytest.mark.parametrize("first", range(0, 600, 100))
def test_hard_clusters(first):
    for seed in range(first, first + 100):
        clusters.check(seed)


def test_area_lost_in_welding_counts_against_the_tolerance():
    clusters.check(73238)


def test_a_cavity_that_is_a_point_has_a_mesh():
    (cavity,) = clusters.check(27812).cavities
    assert cavity.area == approx(0, abs=1e-12)


@pytest.mark.parametrize("seed", range(60))
def test_order_and_rigid_motion_do_not_matter(seed):
    rng = np.random.default_rng(seed)
    xyz, radii = (clusters.scattered, clusters.gridded, clusters.symmetric)[seed % 3](rng)
    atoms, order = molpeel.Atoms(xyz, radii), rng.permutation(len(xyz))
    probe = rng.choice([0, 0.5, 1, 1.4])
    before, shuffled = molpeel.surface(atoms, probe), molpeel.surface(atoms[order], probe)
    assert np.array_equal(shuffled.atom_area, before.atom_area[order])
    moved = atoms.replace(xyz=xyz @ clusters.rotation(rng) + rng.uniform(-1000, 1000, 3))
    after = molpeel.surface(moved, probe)
    for name in ("area", "volume", "sas_area", "sas_volume"):
        assert getattr(after, name) == approx(getattr(before, name), rel=1e-6)
    assert len(after.cavities) == len(before.cavities)


def test_a_moved_protein_keeps_each_atoms_area(protein, protein_surface):
    xyz = protein.xyz @ clusters.rotation(np.random.default_rng(0)) + 1e5
    assert molpeel.surface(protein.replace(xyz=xyz)).atom_area == approx(
        protein_surface.atom_area, abs=1e-5
    )


def test_four_atoms_on_one_probe_share_it_equally():
    square = molpeel.Atoms([[0, 0, 0], [3, 0, 0], [3, 3, 0], [0, 3, 0]], 1.8)
    surface = molpeel.surface(square)
    assert surface.atom_area == approx([surface.area / 4] * 4)


def test_threads_change_nothing(protein):
    def results(count):
        with molpeel.threads(count):
            surface = molpeel.surface(protein)
            mesh = surface.mesh()
            volumes = [surface.volume, *(cavity.volume for cavity in surface.cavities)]
            return surface.atom_area, molpeel.sasa(protein), volumes, mesh.vertices, mesh.triangles

    for one, many in zip(results(1), results(7), strict=True):
        assert np.array_equal(one, many)


@pytest.mark.parametrize("distance", [100, 1_700, 50_000])
def test_a_far_copy_changes_nothing(protein, distance):
    """The farther the copy, the more layers of cells share a slab of the threaded sort."""
    xyz = np.vstack([protein.xyz, protein.xyz + np.array([0, 0, distance])])
    assert len(xyz) >= 1000
    both = molpeel.surface(molpeel.Atoms(xyz, np.tile(protein.radii, 2)))
    alone = molpeel.surface(protein)
    assert both.area == approx(2 * alone.area, rel=1e-6)
    assert both.volume == approx(2 * alone.volume, rel=1e-6)
    assert len(both.cavities) == 2 * len(alone.cavities) > 0


ONE = molpeel.Atoms([[0, 0, 0]], 1.5)
CROWD = molpeel.Atoms(np.random.default_rng(0).random((100_000, 3)) * 0.5, 1.5)


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        (lambda: molpeel.surface(ONE, probe=-1), "probe is -1"),
        (lambda: molpeel.surface(ONE, probe=np.nan), "probe is nan"),
        (lambda: molpeel.surface(ONE, probe=1e5), "limit of 10,000"),
        (lambda: molpeel.surface(ONE[[]]), "selection is empty"),
        (lambda: molpeel.surface(ONE, only=[False]), "partial surface is empty"),
        (lambda: molpeel.surface(ONE.xyz), "give Atoms"),
        (lambda: molpeel.dots(ONE), "give a Surface"),
        (lambda: molpeel.write_mesh("a.ply", molpeel.surface(ONE)), "then a Mesh"),
        (lambda: molpeel.surface(ONE.replace(xyz=[[1e9, 0, 0]])), "limit of 1e8"),
        (lambda: molpeel.surface(ONE.replace(radii=1e5)), "radius of atom 0"),
        (lambda: molpeel.surface(CROWD), "overlaps 99999 others"),
        (lambda: molpeel.sasa(CROWD), "overlaps 99999 others"),
        (lambda: molpeel.surface(ONE).mesh(0), "density is 0"),
        (lambda: molpeel.surface(ONE).mesh(1e6), "past the limits"),
        (lambda: molpeel.surface(ONE.replace(radii=5000)).mesh(3), "give at most 0.24"),
        (lambda: molpeel.surface(ONE).mesh(kind="smooth"), "excluded, accessible"),
    ],
)
def test_bad_input_names_its_cause(work, cause):
    with pytest.raises(molpeel.InputError, match=cause):
        work()


def test_ctrl_c_stops_a_kernel_that_reports_progress():
    many = molpeel.Atoms(np.random.default_rng(0).random((300_000, 3)) * 170, 1.7)
    heard = []

    def listener(stage, fraction):
        heard.append((stage, fraction))
        signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with molpeel.progress(listener), pytest.raises(KeyboardInterrupt):
            molpeel.surface(many)
    finally:
        signal.signal(signal.SIGINT, previous)
    ((stage, fraction),) = heard
    assert stage == "contours"
    assert fraction < 1
