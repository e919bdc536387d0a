"""Very many spheres and very large ones take other ways through the kernels, to the same end."""

import numpy as np
import pytest

import molpeel
from molpeel.mesh.checks import defects
from support import pymol_file


@pytest.mark.parametrize("radii", [[5], [60], [900], [9] * 30, [12] * 40])
def test_large_spheres_among_small_ones(radii):
    """A few atoms at a time are searched in the plain way, and give the areas to compare with."""
    random = np.random.default_rng(len(radii) + radii[0])
    small = molpeel.read(pymol_file("data/demo/il2.pdb"))
    away = random.normal(size=(len(radii), 3))
    away *= (np.array(radii) + 10)[:, None] / np.linalg.norm(away, axis=1)[:, None]
    xyz = np.vstack([small.xyz, small.xyz.mean(axis=0) + away])
    atoms = molpeel.Atoms(xyz, np.append(small.radii, radii))
    areas = molpeel.surface(atoms).atom_sas_area
    assert 0 < np.count_nonzero(areas[: len(small)]) < np.count_nonzero(molpeel.sasa(small))
    for row in random.choice(len(small), 200):
        gaps = np.linalg.norm(xyz - xyz[row], axis=1) - atoms.radii - atoms.radii[row]
        near = np.flatnonzero(gaps < 2.9)
        assert molpeel.sasa(atoms[near])[near == row][0] == pytest.approx(areas[row], abs=1e-5)


def test_a_surface_too_large_to_keep_its_creases():
    corners = np.array([[0, 0, 0], [5.1, 0, 0], [2.4, 4.3, 0]])  # two probes cut each other
    one = molpeel.surface(molpeel.Atoms(corners, 1.6))
    assert one.faces.arcs.crease.any()
    places = 20 * np.indices((33, 33, 31)).reshape(3, -1).T
    many = molpeel.surface(molpeel.Atoms((places[:, None] + corners).reshape(-1, 3), 1.6))
    assert len(many.atoms) > 100_000
    assert np.allclose(many.atom_area.reshape(-1, 3), one.atom_area, rtol=0, atol=1e-6)
    assert many.volume == pytest.approx(len(places) * one.volume)
    assert many.faces.arcs.crease.sum() == len(places) * one.faces.arcs.crease.sum()
    mesh = many.mesh(0.01)
    assert mesh.crease.any()
    first = mesh.part(mesh.atom[mesh.triangles[:, 0]] < 300)
    assert not defects(first)


def test_probes_on_four_atoms_are_shared_alike_in_every_run_of_faces():
    corners = np.array([[0, 0, 0], [3, 0, 0], [0, 3, 0], [3, 3, 0]])
    one = molpeel.surface(molpeel.Atoms(corners, 1.7))
    places = 16 * np.indices((21, 21, 20)).reshape(3, -1).T  # faces are measured 32,768 at a time
    many = molpeel.surface(molpeel.Atoms((places[:, None] + corners).reshape(-1, 3), 1.7))
    assert np.allclose(many.atom_area, one.area / 4, rtol=0, atol=1e-6)
