import numpy as np
import pytest

import molpeel
from molpeel.mesh.checks import defects, euler_characteristic
from molpeel.surfaces.marching import march


def axes(count, half_width):
    line = np.linspace(-half_width, half_width, count)
    return np.meshgrid(line, line, line, indexing="ij")


@pytest.mark.parametrize("seed", range(12))
def test_any_labelling_gives_a_closed_manifold_with_one_vertex_on_each_cut_edge(seed):
    random = np.random.default_rng(seed)
    solid = random.random((*random.integers(1, 19, 3), 2)) < random.uniform(0.1, 0.9)
    marched = march(solid)
    mesh = molpeel.Mesh(marched.vertices, marched.triangles)
    assert defects(mesh) == []
    assert mesh.volume > 0
    assert solid.ravel()[marched.inner].all()
    assert not solid.ravel()[marched.outer[marched.outer >= 0]].any()
    assert len(np.unique(marched.triangles)) == len(np.unique(marched.vertices, axis=0))


def test_a_sphere_has_its_area_volume_and_place():
    x, y, z = axes(41, 2.0)
    mesh = molpeel.contour(-np.sqrt(x**2 + y**2 + z**2), -1.5, origin=(8, -2, -2), spacing=0.1)
    assert defects(mesh) == []
    assert mesh.area == pytest.approx(4 * np.pi * 1.5**2, rel=3e-3)
    assert mesh.volume == pytest.approx(4 / 3 * np.pi * 1.5**3, rel=5e-3)
    assert np.linalg.norm(mesh.vertices - (10, 0, 0), axis=1) == pytest.approx(1.5, abs=3e-3)


def test_a_torus_on_a_skew_mirrored_grid_keeps_its_handle_and_faces_outward():
    x, y, z = axes(49, 3.0)
    steps = np.array([[1, 0.3, 0], [0, -2, 0], [0, 0.2, 1]]) / 8
    mesh = molpeel.contour(-np.hypot(np.hypot(x, y) - 2, z), -0.8, spacing=steps)
    assert euler_characteristic(mesh) == 0
    assert mesh.volume == pytest.approx(2 * (2 * np.pi**2 * 2 * 0.8**2), rel=0.015)


def test_a_solid_that_fills_the_grid_is_closed_at_its_faces():
    mesh = molpeel.contour(np.full((3, 4, 9), 1e300), 0, spacing=(1, 2, 3))
    assert defects(mesh) == []
    assert mesh.volume == pytest.approx(2 * 6 * 24, rel=1e-3)


def test_values_exactly_at_the_level_give_no_degenerate_triangle():
    assert defects(molpeel.contour(np.random.default_rng(0).integers(0, 3, (9, 9, 9)), 1)) == []
    assert len(molpeel.contour(np.zeros((3, 3, 3)), 0).triangles) == 0


@pytest.mark.parametrize(
    ("values", "options", "words"),
    [
        (np.zeros((3, 3)), {}, "shape"),
        (np.full((3, 3, 3), np.nan), {}, "not finite"),
        ("text", {}, "numbers"),
        (np.zeros((3, 3, 3)), {"spacing": 0}, "above 0"),
        (np.zeros((3, 3, 3)), {"spacing": (1, 2)}, "three"),
        (np.zeros((3, 3, 3)), {"spacing": np.ones((3, 3))}, "one plane"),
        (np.zeros((3, 3, 3)), {"origin": (1, 2)}, "origin"),
    ],
)
def test_bad_grids_are_refused(values, options, words):
    with pytest.raises(molpeel.InputError, match=words):
        molpeel.contour(values, 0.5, **options)
