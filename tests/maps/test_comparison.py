from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import molpeel
from molpeel import InputError
from molpeel.maps.sphere_grid import SphereGrid
from molpeel.maps.spherical import even_points
from support import pymol_file, shared

TURN = Rotation.from_rotvec([1.1, -2.0, 0.7]).as_matrix()


@pytest.fixture(scope="module")
def shortened(protein):
    """Turned, moved, and without its last residue, so that its lattice and mesh are its own."""
    part = protein[protein.residue_index < protein.residue_index.max()]
    return molpeel.sphere_map(part.replace(xyz=np.round(part.xyz @ TURN.T + 100, 3)), spacing=1.4)


@pytest.mark.parametrize("align", ["search", "superposition"])
def test_a_turned_copy_is_recognised(globe, shortened, align):
    found = globe.compare(shortened, align=align)
    assert found.correlation > 0.9
    assert np.degrees(Rotation.from_matrix(found.rotation @ TURN).magnitude()) < 8


def test_an_unrelated_protein_is_not(globe):
    other = molpeel.sphere_map(molpeel.read(pymol_file("data/tut/1hpv.pdb"), chains="A"), spacing=2)
    assert globe.compare(other).correlation < 0.6


def test_the_difference_map_finds_a_mutation(globe, protein):
    lysines = (protein.residue_name == "LYS")[protein.residue_first_atom]
    site = (globe.atlas.residue_areas * lysines).argmax()
    names = np.where(protein.residue_index == site, "ILE", protein.residue_name)
    mutant = replace(globe, atoms=protein.replace(residue_name=names))
    difference = globe.compare(mutant, align="frame", smoothing=1).difference.values
    assert globe.atlas.residue[np.nanargmin(difference)] == site
    assert np.nanmin(difference) == pytest.approx(-3.9 - 4.5, abs=0.2)
    assert np.nanmedian(np.abs(difference)) < 1e-6


def test_smoothing_shrinks_a_dipole_by_the_langevin_function(globe):
    dipole = SphereGrid.of(globe, globe.colouring(globe.points @ [0.6, 0, 0.8]))
    points, sharpness = even_points(300), 1 / 0.4**2
    expected = (1 / np.tanh(sharpness) - 1 / sharpness) * points @ [0.6, 0, 0.8]
    np.testing.assert_allclose(dipole.smoothed(0.4).at(points), expected, atol=0.01)


def test_what_cannot_be_compared_is_refused(globe, shortened):
    for options, cause in (
        ({"colour": "chain"}, "categories"),
        ({"colour": np.ones(len(globe.points))}, "does not vary"),
        ({"smoothing": -1}, "smoothing is -1"),
        ({"align": "magic"}, "choose one of search"),
    ):
        with pytest.raises(InputError, match=cause):
            globe.compare(globe, **options)
    with pytest.raises(InputError, match="hardly coincide"):
        globe.compare(shortened, align="frame", smoothing=0)


@pytest.mark.parametrize("seed", range(4))
def test_a_chamber_behind_a_narrow_mouth_keeps_its_longitudes(seed):
    shell = even_points(900) + np.random.default_rng(seed).normal(0, 0.01, (900, 3))
    flask = 16 * shell[shell[:, 2] < 0.96]
    globe = molpeel.sphere_map(molpeel.Atoms(flask, np.full(len(flask), 2.0)), spacing=1.4)
    in_space, on_globe = (points[:, :2] @ [1, 1j] for points in (globe.mesh.vertices, globe.points))
    inner = np.linalg.norm(globe.mesh.vertices, axis=1) < 16
    assert inner.mean() > 0.3
    turns = on_globe * in_space.conj()
    assert abs(np.degrees(np.angle(turns[inner].sum() / turns[~inner].sum()))) < 1


def test_rounding_does_not_turn_the_chamber_of_prolyl_oligopeptidase():
    atoms = molpeel.read(shared("structures/survey/1o6g.pdb.gz"))
    turned = Rotation.random(random_state=3).apply(atoms.xyz.copy())
    copy = molpeel.sphere_map(atoms.replace(xyz=np.round(turned, 3)))
    assert molpeel.sphere_map(atoms).compare(copy).correlation > 0.9
