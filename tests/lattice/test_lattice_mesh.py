import numpy as np
import pytest

import molpeel
from lattice.oracles import CAGE, TWO_ATOMS, cluster, distance_from_surface, least_angles, piercings
from molpeel.mesh.checks import defects, euler_characteristic, pieces
from molpeel.surfaces.solvent import Solvent
from support import shared_spheres

KINDS = ("excluded", "accessible", "vdw")


def spheres_and_probe(atoms, kind, probe):
    if kind == "accessible":
        atoms = atoms.replace(radii=atoms.radii + probe)
    return atoms, probe if kind == "excluded" else 0


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("clean", [False, True])
def test_the_mesh_is_closed_on_the_surface_and_clear_of_itself(seed, clean):
    atoms, kind = cluster(seed, count=7), ("excluded", "excluded", *KINDS)[seed % 5]
    probe, spacing = [1.4, 0.6, 2.5][seed % 3], [0.9, 1.3, 1.1, 1.7][seed % 4]
    mesh = molpeel.lattice_mesh(atoms, probe, spacing, kind=kind, clean=clean)
    assert defects(mesh) == []
    assert piercings(mesh) == 0
    assert distance_from_surface(*spheres_and_probe(atoms, kind, probe), mesh.vertices).max() < 1e-4
    if clean:
        raw = molpeel.lattice_mesh(atoms, probe, spacing, kind=kind)
        assert euler_characteristic(mesh) == euler_characteristic(raw)
        assert pieces(mesh).max() == pieces(raw).max()
        assert least_angles(mesh).min() >= 5
        assert np.mean(least_angles(mesh) >= 20) >= 0.99


def test_the_check_for_self_intersection_can_fail():
    mesh = molpeel.lattice_mesh(TWO_ATOMS, spacing=1.2)
    both = molpeel.Mesh(
        np.vstack([mesh.vertices, mesh.vertices + 0.4]),
        np.vstack([mesh.triangles, mesh.triangles + len(mesh.vertices)]),
    )
    assert piercings(both) > 0


@pytest.mark.parametrize(("spacing", "area", "volume"), [(0.6, 0.6, 1.4), (1.2, 2.0, 4.5)])
def test_the_two_atoms_of_the_paper(spacing, area, volume):
    mesh = molpeel.lattice_mesh(TWO_ATOMS, spacing=spacing, bisections=5)
    assert 100 * abs(1 - mesh.area / 80.438) == pytest.approx(area, rel=0.35)
    assert 100 * (1 - mesh.volume / 52.250) == pytest.approx(volume, rel=0.25)


def test_each_bisection_halves_the_error():
    for count in (0, 3, 8):
        mesh = molpeel.lattice_mesh(TWO_ATOMS, spacing=0.8, bisections=count)
        worst = distance_from_surface(TWO_ATOMS, 1.4, mesh.vertices).max()
        assert 0.5 < worst / (0.4 / 2**count) <= 1


@pytest.mark.parametrize("kind", KINDS)
def test_a_protein_has_its_volume_atoms_and_normals(kind):
    atoms = shared_spheres("1crn")
    spheres, probe = spheres_and_probe(atoms, kind, 1.4)
    exact, mesh = molpeel.surface(spheres, probe), molpeel.lattice_mesh(atoms, 1.4, 0.5, kind=kind)
    assert defects(mesh) == []
    assert mesh.volume == pytest.approx(exact.volume, rel=0.01)
    areas = np.bincount(mesh.kind, mesh.triangle_areas, 3)
    wanted = [exact.convex_area, exact.saddle_area, exact.concave_area]
    assert areas == pytest.approx(wanted, rel=0.05)
    by_atom = np.bincount(mesh.atom[mesh.triangles[:, 0]], mesh.triangle_areas, len(atoms))
    assert np.corrcoef(by_atom, exact.atom_area)[0, 1] > 0.98
    probes = mesh.vertices[::29] + probe * mesh.normals[::29]
    assert (
        distance_from_surface(spheres.replace(radii=spheres.radii + probe), 0, probes).max() < 2e-4
    )


@pytest.mark.parametrize("kind", KINDS)
def test_a_protein_is_cleaned(kind):
    atoms = shared_spheres("1crn")
    raw = molpeel.lattice_mesh(atoms, spacing=0.9, kind=kind)
    mesh = molpeel.lattice_mesh(atoms, spacing=0.9, kind=kind, clean=True)
    assert least_angles(raw).min() < 1
    assert least_angles(mesh).min() >= 5
    assert np.mean(least_angles(mesh) >= 20) >= 0.99
    assert defects(mesh) == []
    assert euler_characteristic(mesh) == euler_characteristic(raw)
    assert mesh.volume == pytest.approx(raw.volume, rel=0.02)
    whole = molpeel.surface(*spheres_and_probe(atoms, kind, 1.4))
    assert np.abs(Solvent(whole).depth(mesh.vertices)).max() < 1e-4


@pytest.mark.parametrize(
    "name",
    ["nested", "collinear", "square", "benzene", "ring", "cubic-lattice", "open-lattice", "c60",
     "nanotube", "triangle-pierced", "two-atoms-probe-just-passes", "1crn-twice", "1crn-far-away"],
)  # fmt: skip
def test_degenerate_spheres(name):
    atoms = shared_spheres(name)
    mesh = molpeel.lattice_mesh(atoms, spacing=0.5)
    assert defects(mesh) == []
    assert mesh.volume == pytest.approx(molpeel.surface(atoms).volume, rel=0.015)


def test_cavities_can_be_left_out():
    assert pieces(molpeel.lattice_mesh(CAGE.replace(radii=1.85), spacing=0.2)).max() == 1
    outer = molpeel.lattice_mesh(CAGE, spacing=0.2, cavities=False)
    assert defects(outer) == []
    assert outer.volume == pytest.approx(molpeel.surface(CAGE, cavities=False).volume, rel=0.003)


def test_memory_follows_the_surface_and_not_the_box():
    mesh = molpeel.lattice_mesh(molpeel.Atoms([[0, 0, 0], [1e7, 1e7, 1e7]], 2), spacing=0.3)
    assert defects(mesh) == []
    assert mesh.area == pytest.approx(2 * 16 * np.pi, rel=0.005)


@pytest.mark.parametrize("clean", [False, True])
def test_threads_change_nothing(clean):
    meshes = []
    for count in (1, 3):
        with molpeel.threads(count):
            meshes.append(molpeel.lattice_mesh(cluster(4, count=30), spacing=0.5, clean=clean))
    assert np.array_equal(meshes[0].vertices, meshes[1].vertices)
    assert np.array_equal(meshes[0].triangles, meshes[1].triangles)


def test_atoms_of_no_size_have_no_mesh():
    assert len(molpeel.lattice_mesh(TWO_ATOMS.replace(radii=0), kind="accessible").vertices) == 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"spacing": 0}, "above 0"),
        ({"spacing": -1}, "above 0"),
        ({"spacing": np.nan}, "above 0"),
        ({"spacing": 1e-5}, "memory.*; use a larger spacing"),
        ({"spacing": 1e-200}, "memory"),
        ({"spacing": 50}, "no lattice point"),
        ({"spacing": 1e300}, "no lattice point"),
        ({"kind": "smooth"}, "excluded"),
        ({"bisections": -1}, "whole number"),
        ({"bisections": 2.5}, "whole number"),
        ({"bisections": 5, "clean": True}, "leave out"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(molpeel.InputError, match=words):
        molpeel.lattice_mesh(TWO_ATOMS, **options)
