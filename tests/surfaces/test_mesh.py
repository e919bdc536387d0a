import numpy as np
import pytest
import trimesh
from pytest import approx
from scipy.spatial import KDTree

import molpeel
from molpeel import FaceKind
from molpeel.mesh.checks import defects, euler_characteristic
from molpeel.mesh.creases import split_creases
from support import SHARED, shared

STRUCTURES = sorted(SHARED.glob("structures/**/*.gz")) or [None]


@pytest.mark.parametrize(("density", "loss"), [(3, 0.02), (15, 0.005)])
def test_density_and_area(protein_surface, density, loss):
    mesh = protein_surface.mesh(density)
    assert not defects(mesh)
    assert len(mesh.vertices) == approx(density * protein_surface.area, rel=0.3)
    assert mesh.area == approx(protein_surface.area, rel=loss)
    for kind in FaceKind:
        exact = getattr(protein_surface, f"{kind.name.lower()}_area")
        assert mesh.triangle_areas[mesh.kind == kind].sum() == approx(exact, rel=3 * loss)


def test_another_library_finds_it_watertight_after_merging_vertices(protein_surface):
    mesh = protein_surface.mesh()
    theirs = trimesh.Trimesh(mesh.vertices, mesh.triangles, process=True)
    assert theirs.is_watertight
    assert theirs.is_winding_consistent
    assert theirs.volume == approx(protein_surface.volume, rel=0.005)


def test_each_vertex_is_on_a_free_probe_and_inside_none(protein, protein_surface):
    mesh = protein_surface.mesh()
    probes = mesh.vertices + 1.4 * mesh.normals
    assert np.linalg.norm(mesh.normals, axis=1) == approx(1)
    distances, near = KDTree(protein.xyz).query(probes, k=12)
    assert (distances - protein.radii[near]).min() > 1.4 - 1e-6
    own = np.linalg.norm(probes - protein.xyz[mesh.atom], axis=1) - protein.radii[mesh.atom]
    assert np.abs(own - 1.4).max() < 1e-6
    assert KDTree(probes).query(mesh.vertices)[0].min() > 1.4 - 1e-6


def test_triangles_face_the_solvent(protein_surface):
    drawn, _ = split_creases(protein_surface.mesh())
    facing = np.einsum(
        "ij,ij->i", drawn.area_vectors(), drawn.normals[drawn.triangles].mean(axis=1)
    )
    assert facing.sum() > 0.95 * drawn.area
    assert drawn.triangle_areas[facing < 0].sum() < 1e-3 * drawn.area


@pytest.mark.parametrize(("probe", "kind"), [(1.4, "accessible"), (0, "excluded")])
def test_unions_of_balls(protein, probe, kind):
    surface = molpeel.surface(protein, probe)
    mesh = surface.mesh(3, kind)
    assert not defects(mesh)
    assert mesh.area == approx(surface.sas_area, rel=0.02)
    distances, near = KDTree(protein.xyz).query(mesh.vertices, k=12)
    assert np.abs((distances - protein.radii[near]).min(axis=1) - probe).max() < 1e-6


def test_creases_get_the_normal_of_each_side():
    atoms = molpeel.Atoms([[0, 0, 0], [2, 0, 0]], 1.5)
    mesh = molpeel.surface(atoms, 0).mesh(10)
    assert np.array_equal(mesh.crease, np.abs(mesh.vertices[:, 0] - 1) < 1e-6)
    drawn, _ = split_creases(mesh)
    corners = drawn.vertices[drawn.triangles]
    centres = atoms.xyz[(corners[:, :, 0].mean(axis=1) > 1).astype(int)]
    assert np.abs(drawn.normals[drawn.triangles] - (corners - centres[:, None]) / 1.5).max() < 0.05
    assert len(drawn.vertices) == len(mesh.vertices) + 2 * mesh.crease.sum()


@pytest.mark.parametrize(
    ("xyz", "characteristic"),
    [
        ([[0, 0, 0], [4, 0, 0]], 2),  # joined by a saddle
        ([[0, 0, 0], [6.2, 0, 0]], 4),  # parted at two cusps
        ([[0, 0, 0], [5.2, 0, 0], [2.6, 4.5, 0]], 0),  # pierced where two probes overlap
    ],
)
def test_topology(xyz, characteristic):
    mesh = molpeel.surface(molpeel.Atoms(xyz, 1.8)).mesh()
    assert not defects(mesh)
    assert euler_characteristic(mesh) == characteristic


@pytest.mark.parametrize("path", STRUCTURES, ids=lambda path: path and path.name)
def test_every_structure_gives_closed_meshes(path):
    shared("structures")
    atoms = molpeel.read(path)
    for probe in (1.0, 1.4, 3.0):
        assert not defects(molpeel.surface(atoms, probe).mesh(1))
