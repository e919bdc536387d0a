"""However a box cuts up a complex, it is put together as it was."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import molpeel
from molpeel.atoms.whole import Unwrapper, made_whole
from molpeel.atoms.whole.images import heights, periodic_pairs
from molpeel.atoms.whole.unwrapping import CONTINUOUS, GATHERED, JOINED
from support import pymol_file

SHAPES = {
    "brick": np.eye(3),
    "dodecahedron": np.array([[1, 0, 0], [0, 1, 0], [0.5, 0.5, 0.5**0.5]]),
    "octahedron": np.array([[3, 0, 0], [1, 8**0.5, 0], [-1, 2**0.5, 6**0.5]]) / 3,
}
quick = settings(max_examples=15, deadline=None, derandomize=True, database=None)


def unboxed(name, **options):
    return molpeel.read(pymol_file(name), **options).replace(box=None, space_group="")


PROTEASE = unboxed("data/tut/1hpv.pdb")  # two chains and a ligand
TOXIN = unboxed("data/demo/1tii.pdb")  # seven chains


def box_around(atoms, shape, gap=12):
    if shape == "brick":
        return np.diag(np.ptp(atoms.xyz, axis=0) + gap)
    return SHAPES[shape] * (2 * np.linalg.norm(atoms.xyz - atoms.xyz.mean(0), axis=1).max() + gap)


def wrapped(atoms, box, seed):
    fractions = atoms.xyz @ np.linalg.inv(box) + np.random.default_rng(seed).random(3)
    return atoms.replace(xyz=fractions % 1 @ box, box=box)


def assert_same_but_for_a_shift(found, atoms):
    assert np.ptp(found.xyz - atoms.xyz, axis=0).max() < 1e-9


def rods(starts, direction, length=12):
    """One straight molecule of carbons from each start."""
    xyz = np.asarray(starts)[:, None] + 1.5 * np.arange(length)[:, None] * direction
    numbers = np.arange(len(xyz)).repeat(length)
    return molpeel.Atoms(xyz.reshape(-1, 3), 1.7, element="C", residue_number=numbers)


@quick
@given(st.sampled_from([PROTEASE, TOXIN]), st.sampled_from(list(SHAPES)), st.integers(0, 999))
def test_a_complex_comes_together_in_any_frame(atoms, shape, seed):
    box = box_around(atoms, shape)
    unwrapper = Unwrapper(wrapped(atoms, box, seed))
    for later in (seed, seed + 1):
        frame = wrapped(atoms, box * 1.01, later)
        found = unwrapper(frame)
        assert_same_but_for_a_shift(found, atoms)
        assert bool(found.notes) == (found.xyz != frame.xyz).any()
        assert CONTINUOUS not in found.notes


@pytest.mark.parametrize("names", [["CA"], ["N", "CA", "C", "O"], ["CA", "CB", "CG"]])
def test_parts_of_residues_need_no_bonds(names):
    atoms = TOXIN[np.isin(TOXIN.name, names)]
    found = made_whole(wrapped(atoms, box_around(atoms, "dodecahedron"), 1))
    assert_same_but_for_a_shift(found, atoms)


def test_whole_chains_in_far_cells_come_together():
    box = box_around(TOXIN, "octahedron")
    chain = np.unique(TOXIN.chain, return_inverse=True)[1]
    shifts = np.random.default_rng(0).integers(-4, 5, (chain.max() + 1, 3))
    found = made_whole(TOXIN.replace(xyz=TOXIN.xyz + shifts[chain] @ box, box=box))
    assert_same_but_for_a_shift(found, TOXIN)
    assert (GATHERED in found.notes, JOINED in found.notes) == (True, False)


def test_a_ligand_stays_at_the_end_of_a_lopsided_molecule():
    """It is nearer to the centre of the next image than to that of its own partner."""
    stalk = rods([[0, 0, 0]], [1, 0, 0], 60).xyz
    head = np.array(list(product(*[np.arange(-4, 4) * 1.5] * 3)))
    xyz = np.vstack([head, stalk[3:], stalk[-1] + [4, 0, 0]])
    atoms = molpeel.Atoms(xyz, 1.7, element="C", residue_number=np.arange(len(xyz)) == len(xyz) - 1)
    for seed in range(4):
        assert_same_but_for_a_shift(made_whole(wrapped(atoms, np.diag([115, 40, 40]), seed)), atoms)


@quick
@given(st.integers(0, 999))
def test_a_free_ion_goes_to_its_nearest_image(seed):
    box = box_around(PROTEASE, "dodecahedron", 40)
    ions = np.random.default_rng(seed).uniform(-2, 2, (12, 3)) @ box
    free = molpeel.Atoms(ions, 2.27, element="Na", residue_name="NA", residue_number=range(12))
    found = made_whole(molpeel.Atoms.join([PROTEASE, free]).replace(box=box))
    images = np.array(list(product(range(-1, 2), repeat=3))) @ box
    for ion in found.xyz[-12:]:
        gaps = np.linalg.norm((ion + images)[:, None] - PROTEASE.xyz, axis=2).min(axis=1)
        assert gaps[13] < gaps.min() + 4  # Only every fourth atom is looked at.


def test_a_bundle_of_small_molecules_comes_together():
    atoms = rods([[4.5 * x, 4.5 * y, 0] for x in range(7) for y in range(7)], [0, 0, 1])
    assert_same_but_for_a_shift(made_whole(wrapped(atoms, 45 * np.eye(3), 2)), atoms)


def test_a_membrane_is_made_whole_and_said_to_be_periodic():
    atoms = rods([[4.5 * x, 4.5 * y, 0] for x in range(7) for y in range(7)], [0.6, 0, 0.8])
    found = made_whole(wrapped(atoms, np.diag([31.5, 31.5, 60]), 3))
    steps = np.diff(found.xyz.reshape(49, 12, 3), axis=1)
    assert np.linalg.norm(steps, axis=2) == pytest.approx(1.5)
    assert CONTINUOUS in found.notes


def test_an_endless_network_never_moves():
    xyz = [point for point in product(range(8), repeat=3) if sum(x % 4 == 0 for x in point) > 1]
    network = molpeel.Atoms(1.5 * np.array(xyz), 1.7, element="C", box=12 * np.eye(3))
    assert (made_whole(network).xyz == network.xyz).all()


def test_a_fitted_frame_is_left_alone():
    """It has turned and its box has not, so its chains seem to overlap their images."""
    box = box_around(TOXIN, "brick", 0) * 0.7
    for turn in Rotation.random(4, random_state=0):
        fitted = TOXIN.replace(xyz=turn.apply(np.array(TOXIN.xyz)), box=box)
        assert (made_whole(fitted).xyz == fitted.xyz).all()


def test_a_crystal_never_moves():
    split = wrapped(PROTEASE, box_around(PROTEASE, "brick"), 0).replace(space_group="P 1")
    assert made_whole(split) is split


@quick
@given(st.sampled_from(list(SHAPES)), st.integers(0, 999), st.floats(0.1, 0.99))
def test_periodic_pairs_are_those_of_a_search_through_all_images(shape, seed, share):
    box = 10 * SHAPES[shape]
    reach, xyz = (
        share * heights(box).min(),
        np.random.default_rng(seed).uniform(-1, 2, (9, 3)) @ box,
    )
    shifts = np.array(list(product(range(-4, 5), repeat=3)))
    near = np.linalg.norm(xyz[:, None] + shifts @ box - xyz[:, None, None], axis=3) < reach
    expected = {(a, b, *shifts[k]) for a, b, k in np.argwhere(near) if a < b}
    found = np.column_stack(periodic_pairs(xyz, box, reach)).tolist()
    assert sorted(map(tuple, found)) == sorted(expected)
