"""Maps of one site, against the sphere's closed form, and their comparison."""

import pickle

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

import molpeel
from molpeel.commands import COMMANDS
from molpeel.commands.common.saving import save
from molpeel.mesh.checks import euler_characteristic
from support import pymol_file, shared_spheres


@pytest.fixture(scope="module")
def chains():
    atoms = molpeel.read(pymol_file("data/demo/1tii.pdb"))
    return [atoms[atoms.chain == name] for name in "DE"]


@pytest.fixture(scope="module")
def disc(chains):
    return molpeel.disc_map(*chains)


def check_one_to_one(disc):
    corners = disc.points[disc.mesh.triangles] @ [1, 1j]
    areas = (np.conj(corners[:, 1] - corners[:, 0]) * (corners[:, 2] - corners[:, 0])).imag / 2
    assert areas.min() > 0
    assert disc.flipped == 0
    assert euler_characteristic(disc.mesh, closed=False) == 1
    assert areas.sum() == approx(disc.mesh.area)
    assert areas.sum() == approx(np.pi * disc.radius**2, rel=0.01)


def test_a_cap_of_a_sphere_gets_lamberts_projection():
    disc = molpeel.disc_map(molpeel.Atoms([[0, 0, 0]], 10.0), [0.0, 0, 15], radius=12)
    check_one_to_one(disc)
    assert disc.mesh.area == approx(2 * np.pi * 100 * (1 - np.cos(1.2)), rel=0.005)
    chords = np.linalg.norm(disc.mesh.vertices - disc.centre, axis=1)
    assert np.linalg.norm(disc.points, axis=1) == approx(chords, abs=0.15)
    assert np.corrcoef(disc.points[:, 1], disc.mesh.vertices[:, 1])[0, 1] > 0.99


@pytest.mark.parametrize("seed", range(8))
def test_any_site_of_a_protein_is_one_to_one(chains, seed):
    random = np.random.default_rng(seed)
    disc = molpeel.disc_map(chains[0], [random.integers(700)], random.uniform(4, 20))
    check_one_to_one(disc)
    assert disc.true_to_area > 0.85


def test_the_site_is_in_the_middle_and_residues_are_found(chains, disc):
    assert disc.true_to_area > 0.98
    assert np.linalg.norm(chains[1].xyz - disc.centre, axis=1).min() < 4
    residue = disc.residue_at(3, -2)
    assert disc.residue_at(*disc.place_of(residue)) == residue
    assert disc.atom_at(disc.radius, 1) is None
    around = molpeel.disc_map(chains[0], "resi 23")
    assert around.residue_at(0, 0).endswith("23")
    assert np.array_equal(pickle.loads(pickle.dumps(disc)).grid().atom, disc.grid().atom)


def test_a_residue_at_the_rim_has_its_label_inside(disc):
    large = disc.atlas.residue_areas > 15
    places = disc.points[disc.atlas.label_vertices[large]]
    assert np.linalg.norm(places, axis=1).max() < disc.radius - 0.3


def test_a_deep_pocket_keeps_its_areas():
    atoms = molpeel.read(pymol_file("data/tut/1hpv.pdb"))
    is_drug = molpeel.select(atoms, "ligand")
    disc = molpeel.disc_map(atoms[~is_drug], atoms[is_drug])
    check_one_to_one(disc)
    assert disc.true_to_area > 0.98


def test_a_cavity_a_stalk_and_a_small_molecule():
    cage = shared_spheres("c60")
    inside = molpeel.disc_map(cage, cage.xyz.mean(axis=0))
    check_one_to_one(inside)
    assert inside.reach < 6
    assert np.linalg.norm(inside.mesh.vertices - cage.xyz.mean(axis=0), axis=1).max() < 2.5

    rod = molpeel.disc_map(molpeel.Atoms([[0, 0, z] for z in range(60)], 2.0), [30], 9)
    check_one_to_one(rod)
    assert rod.cuts == 1


def test_a_turned_copy_matches_and_another_site_does_not(chains, disc):
    axis = molpeel.mesh.measures.vertex_areas(disc.mesh) @ disc.mesh.normals
    turn = Rotation.from_rotvec(np.radians(70) * axis / np.linalg.norm(axis))
    turned = molpeel.disc_map(*(each.replace(xyz=turn.apply(each.xyz.copy())) for each in chains))
    found = disc.compare(turned)
    assert found.correlation > 0.95
    assert found.angle == approx(290, abs=5)
    assert disc.compare(molpeel.disc_map(chains[0], "resi 23")).correlation < 0.6


def test_mirroring_matches_a_face_with_its_cast():
    plate = molpeel.Atoms([[x, y, 0] for x in range(-12, 13) for y in range(-12, 13)], 1.7)
    top, bottom = (molpeel.disc_map(plate, [0.0, 0, z], 8) for z in (5, -5))

    def pattern(disc):
        x, y, _ = disc.mesh.vertices.T
        return np.exp(-((x - 4) ** 2 + y**2) / 4) - np.exp(-((x - 1) ** 2 + (y - 4) ** 2) / 4)

    pair = pattern(top), pattern(bottom)
    assert top.compare(bottom, pair, mirror=True).correlation > 0.97
    assert top.compare(bottom, pair).correlation < 0.7


def test_the_command(chains, disc, tmp_path):
    outcome = COMMANDS["map"](chains[0], compare=chains[1], mirror=True, morph=3)
    assert outcome.totals["mapped_area"] == disc.mesh.area
    assert "mirrored" in outcome.summary
    assert [shape.name for shape in outcome.shapes] == [
        "disc",
        "site",
        "borders",
        "labels",
        "morph",
    ]
    for name in ("a.svg", "a.npz", "a.csv"):
        save(outcome, tmp_path / name)
    assert "5 Å" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert np.isfinite(np.load(tmp_path / "a.npz")["values"]).mean() == approx(np.pi / 4, abs=0.05)


@pytest.mark.parametrize(
    ("site", "radius", "cause"),
    [([], 12, "none of the atoms"), ([500.0, 0, 0], 12, "no surface"), ([1], 0.5, "at least 2")],
)
def test_bad_sites(chains, site, radius, cause):
    with pytest.raises(molpeel.InputError, match=cause):
        molpeel.disc_map(chains[0], site, radius)
