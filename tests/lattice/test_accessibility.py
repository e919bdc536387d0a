import numpy as np
import pytest

import molpeel
from lattice.oracles import CAGE, TWO_ATOMS, cluster, depth
from molpeel.surfaces.accessibility import Verdict, verdicts
from molpeel.surfaces.solvent import Solvent
from support import shared, shared_spheres


def grid_points(grid):
    return grid.origin + np.indices(grid.values.shape).reshape(3, -1).T @ grid.steps


@pytest.mark.parametrize("seed", range(16))
def test_points_agree_with_a_search_of_every_probe_place(seed):
    atoms, probe = cluster(seed), [1.4, 0.5, 3.0, 1.4, 1.0][seed % 5]
    random = np.random.default_rng(seed)
    # Round coordinates fall on the planes and axes of symmetry of the gridded clusters.
    points = np.vstack([random.uniform(-2, 9, (1500, 3)), random.integers(-2, 16, (700, 3)) / 2])
    expected = depth(atoms, probe, points)
    clear = np.abs(expected) > 1e-6
    assert (molpeel.accessible(atoms, points, probe) == (expected < 0))[clear].all()
    found = Solvent(molpeel.surface(atoms, probe)).depth(points, within=0.5)
    assert found == pytest.approx(np.clip(expected, -0.5, 0.5), abs=1e-6)


def test_points_a_hair_to_each_side_of_a_protein_surface_are_told_apart():
    atoms = shared_spheres("1ubq")
    dots = molpeel.dots(molpeel.surface(atoms), 5)
    assert molpeel.accessible(atoms, dots.points + 1.1e-6 * dots.normals).all()
    assert not molpeel.accessible(atoms, dots.points - 1.1e-6 * dots.normals).any()


def test_the_small_cavity_that_the_paper_misses_is_found():
    middle = [[0.3, 0.02, 0.0]]
    assert verdicts(CAGE, middle)[0] == Verdict.D_COVERED
    assert molpeel.accessible(CAGE, middle)[0]
    assert not molpeel.accessible(CAGE, middle, probe=1.51)[0]


def test_each_criterion_settles_the_points_that_it_should():
    points = [[1, 0, 0], [-4, 0, 0], [-2, 0, 0], [2, 0.3, 0], [2, 1.3, 0]]
    assert verdicts(TWO_ATOMS, points).tolist() == [
        Verdict.IN_ATOM, Verdict.BEYOND_SHELL, Verdict.A, Verdict.B, Verdict.C
    ]  # fmt: skip


def test_on_crambin_the_cheap_criteria_settle_nine_points_in_ten():
    atoms = molpeel.read(shared("structures/1ejg.pdb.gz"), hydrogens=True)
    found = verdicts(atoms, grid_points(molpeel.solvent_mask(atoms, spacing=0.8)))
    shell = found[found >= Verdict.A]
    assert np.mean(shell == Verdict.C) < 0.01
    assert np.mean(shell <= Verdict.B) > 0.9


@pytest.mark.parametrize("probe", [0, 1.4, 4])
def test_the_mask_is_the_test_on_a_grid_and_holds_the_volume(probe):
    atoms = cluster(2, count=25)
    mask = molpeel.solvent_mask(atoms, probe, spacing=0.37)
    assert (mask.values.ravel() == molpeel.accessible(atoms, grid_points(mask), probe)).all()
    volume = (~mask.values).sum() * 0.37**3
    assert volume == pytest.approx(molpeel.surface(atoms, probe).volume, rel=0.01)


def test_without_cavities_the_mask_fills_even_a_large_one():
    turns = np.arange(400)
    height = 1 - (2 * turns + 1) / 400
    width = np.sqrt(1 - height**2)
    shell = 14 * np.column_stack([width * np.cos(2.4 * turns), width * np.sin(2.4 * turns), height])
    atoms = molpeel.Atoms(shell, 1.8)
    hollow = molpeel.solvent_mask(atoms, spacing=0.7)
    filled = molpeel.solvent_mask(atoms, spacing=0.7, cavities=False)
    within = np.linalg.norm(grid_points(filled), axis=1) < 14
    assert hollow.values.ravel()[within].mean() > 0.5
    assert (filled.values.ravel() == (hollow.values.ravel() & ~within)).all()


def test_an_atom_of_no_size_blocks_nothing_and_no_points_give_no_answers():
    assert molpeel.accessible(molpeel.Atoms([[0, 0, 0]], 0), [[0, 0, 0]]).tolist() == [True]
    assert molpeel.accessible(TWO_ATOMS, []).shape == (0,)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: molpeel.accessible(TWO_ATOMS, [[0, 0]]), "shape"),
        (lambda: molpeel.accessible(TWO_ATOMS, [[0, 0, np.nan]]), "not finite"),
        (lambda: molpeel.accessible(TWO_ATOMS, [[0, 0, 0]], probe=-1), "probe"),
        (lambda: molpeel.accessible("1crn.pdb", [[0, 0, 0]]), "give Atoms"),
        (lambda: molpeel.solvent_mask(TWO_ATOMS, spacing=0), "above 0"),
        (lambda: molpeel.solvent_mask(TWO_ATOMS, spacing=1e-4), "memory"),
        (lambda: molpeel.solvent_mask(TWO_ATOMS, spacing=1e-320), "memory"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(molpeel.InputError, match=words):
        call()
