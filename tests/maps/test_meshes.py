"""Maps of meshes that a user gives."""

import subprocess
import warnings

import numpy as np
import pytest
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import ConvexHull
from scipy.spatial.distance import pdist

import molpeel
from molpeel import InputError, Mesh
from molpeel.maps.harmonic import farthest_pair
from molpeel.maps.quality import measure
from support import real_msms, shared

BALL = trimesh.creation.icosphere(3)
SAFE = ["equal-area", "uniform", "mean-value"]


def mesh_of(*parts):
    joined = trimesh.util.concatenate(parts)
    return Mesh(joined.vertices, joined.faces)


@pytest.mark.parametrize("method", [*SAFE, "cotangent"])
def test_a_sphere_maps_nearly_onto_itself(method, assert_one_to_one):
    globe = molpeel.sphere_map(Mesh(7 * BALL.vertices + 100, BALL.faces), method)
    assert_one_to_one(globe)
    # The harmonic maps space the five neighbours of a pole by counting edges.
    limit = 0.02 if method == "equal-area" else 0.25
    assert np.linalg.norm(globe.points - BALL.vertices, axis=1).max() < limit


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(4, 150), st.sampled_from(SAFE))
def test_any_spiky_mesh_in_any_orientation_is_mapped(assert_one_to_one, seed, count, method):
    random = np.random.default_rng(seed)
    points = random.normal(size=(count, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    triangles = ConvexHull(points).simplices  # in no consistent orientation
    points *= random.uniform(0.3, 1, (count, 1)) * random.uniform(0.2, 1, 3)
    globe = molpeel.sphere_map(Mesh(points, triangles), method)
    assert_one_to_one(globe)
    assert globe.mesh.volume > 0
    assert globe.mesh.area == pytest.approx(Mesh(points, triangles).area)
    np.testing.assert_array_equal(globe.mesh.vertices[:count], points)


@pytest.mark.parametrize("method", SAFE)
def test_neighbouring_poles_and_dividing_edges_are_subdivided(method, assert_one_to_one):
    assert_one_to_one(molpeel.sphere_map(mesh_of(trimesh.creation.cone(1, 3, 12)), method))


@pytest.mark.parametrize("method", SAFE)
def test_triangles_of_no_area_are_mapped(method, assert_one_to_one):
    vertices = BALL.vertices.copy()
    vertices[BALL.faces[40]] = vertices[BALL.faces[40, 0]]
    assert_one_to_one(molpeel.sphere_map(Mesh(vertices, BALL.faces), method))


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(1, 400))
def test_a_mesh_full_of_narrow_necks_is_mapped(assert_one_to_one, seed, count):
    """Each new vertex goes into a triangle, whose sides become a neck that must not be pinched."""
    random = np.random.default_rng(seed)
    triangles = [(0, 1, 2), (0, 2, 3), (0, 3, 1), (1, 3, 2)]
    for new in range(4, 4 + count):
        a, b, c = triangles.pop(random.integers(len(triangles)))
        triangles += [(a, b, new), (b, c, new), (c, a, new)]
    assert_one_to_one(molpeel.sphere_map(Mesh(random.normal(size=(4 + count, 3)), triangles)))


def test_vertices_with_hundreds_of_neighbours_get_true_areas(assert_one_to_one):
    globe = molpeel.sphere_map(mesh_of(trimesh.creation.cylinder(100, 0.1, 200)))
    assert_one_to_one(globe)
    assert globe.quality.area_distortion < 0.03


def test_the_farthest_pair_is_found():
    points = np.random.default_rng(1).normal(size=(700, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    a, b = farthest_pair(points)
    assert np.linalg.norm(points[a] - points[b]) == pytest.approx(pdist(points).max(), rel=1e-12)


def test_cavities_are_dropped_whatever_their_genus():
    globe = molpeel.sphere_map(mesh_of(trimesh.creation.torus(0.4, 0.1), BALL))
    assert (len(globe.points), globe.closing.cavities) == (len(BALL.vertices), 1)


def test_quality_of_a_known_map():
    """Moving heights from z to (z + 1)² / 2 − 1 scales areas by z + 1."""
    ball = trimesh.creation.icosphere(5)
    x, y, z = ball.vertices.T
    height = (z + 1) ** 2 / 2 - 1
    ring = np.sqrt((1 - height**2).clip(0)) / np.maximum(np.hypot(x, y), 1e-12)
    quality = measure(mesh_of(ball), np.column_stack([ring * x, ring * y, height]))
    assert quality.true_to_area == pytest.approx((1.5 - 1 / 1.5) / 2, abs=0.005)
    assert quality.area_distortion == pytest.approx(0.5, abs=0.005)
    np.testing.assert_allclose(quality.octants[::2], 2**0.5 / 8, atol=0.003)
    mirrored = measure(mesh_of(BALL), -BALL.vertices)
    assert (mirrored.flipped, round(mirrored.angle_distortion, 6)) == (len(BALL.faces), 0)


def test_crambin_is_distorted_as_in_the_paper():
    atoms = molpeel.read(shared("structures/1ejg.pdb.gz"))
    uniform = molpeel.sphere_map(atoms, "uniform", probe=1.8, spacing=2.2)
    assert 3000 < len(uniform.mesh.triangles) < 6000
    assert uniform.quality.flipped == 0
    assert 20 < uniform.quality.angle_distortion < 29.3  # the paper's largest
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert molpeel.sphere_map(uniform.mesh, "cotangent").quality.angle_distortion < 19.6


def test_cotangent_weights_say_when_they_flip():
    with pytest.warns(UserWarning, match=r"cotangent weights flipped \d+ triangles"):
        globe = molpeel.sphere_map(mesh_of(trimesh.creation.cone(1, 3)), "cotangent")
    volumes = np.linalg.det(globe.points[globe.mesh.triangles])
    # The sign of a triangle that has collapsed is rounding, and differs between systems.
    assert (volumes < -1e-14).sum() <= globe.quality.flipped <= (volumes < 1e-14).sum()
    assert globe.quality.flipped > 0
    assert globe.quality.coverage > 1


@pytest.mark.parametrize("method", SAFE)
def test_a_mesh_from_msms(method, peptide, tmp_path, assert_one_to_one):
    np.savetxt(tmp_path / "in.xyzr", np.column_stack([peptide.xyz, peptide.radii]), "%.3f")
    options = "-if in.xyzr -of out -no_header -probe_radius 1.8 -density 1.5"
    subprocess.run([real_msms(), *options.split()], cwd=tmp_path, check=True, capture_output=True)
    vertices, faces = (np.loadtxt(tmp_path / f"out.{end}")[:, :3] for end in ("vert", "face"))
    assert_one_to_one(molpeel.sphere_map(Mesh(vertices, faces - 1), method))


def pinched():
    north, south = BALL.vertices[:, 2].argmax(), BALL.vertices[:, 2].argmin()
    return Mesh(BALL.vertices, np.where(BALL.faces == north, south, BALL.faces))


PROJECTIVE_PLANE = [
    [int(c) for c in face]
    for face in ["012", "023", "034", "045", "051", "124", "235", "341", "452", "513"]
]


@pytest.mark.parametrize(
    ("mesh", "cause"),
    [
        (Mesh(BALL.vertices, BALL.faces[1:]), "is open: 3 edges"),
        (Mesh(BALL.vertices, [*BALL.faces, [*BALL.faces[0, :2], 300]]), "not manifold"),
        (pinched(), "not manifold"),
        (mesh_of(trimesh.creation.torus(3, 1)), "1 handle"),
        (mesh_of(BALL, BALL.copy().apply_translation([5, 0, 0])), "2 separate pieces"),
        (Mesh(BALL.vertices[:6], PROJECTIVE_PLANE), "cannot be oriented"),
        (Mesh([], []), "empty"),
        ("1ubq.pdb", "give Atoms or a Mesh"),
    ],
)
def test_a_mesh_that_is_no_sphere_is_refused(mesh, cause):
    with pytest.raises(InputError, match=cause):
        molpeel.sphere_map(mesh)
