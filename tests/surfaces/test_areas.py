"""Areas and volumes against closed forms and a peer."""

import pickle

import numpy as np
import pytest
import voronotalt
from pytest import approx
from scipy.integrate import quad

import molpeel


def pair(first, second, distance):
    return molpeel.Atoms([[0, 0, 0], [distance, 0, 0]], [first, second])


def solid_of_revolution(first, second, distance, probe):
    """The area and volume of two atoms, by integrating their outline along the axis."""
    near, far = first + probe, second + probe
    along = (distance**2 + near**2 - far**2) / (2 * distance)
    above = np.sqrt(near**2 - along**2)
    left, right = along * first / near, distance + (along - distance) * second / far
    caps = [(first, first + left), (second, second + distance - right)]
    area = sum(2 * np.pi * radius * height for radius, height in caps)
    volume = sum(np.pi * height**2 * (radius - height / 3) for radius, height in caps)

    def outline(x):
        return max(0, above - np.sqrt(probe**2 - (x - along) ** 2))

    def band(x):
        return 2 * np.pi * outline(x) * probe / np.sqrt(probe**2 - (x - along) ** 2)

    gap = np.sqrt(max(0, probe**2 - above**2))
    cusps = np.clip([along - gap, along + gap], left, right)
    area += quad(band, left, right, points=cusps)[0]
    volume += quad(lambda x: np.pi * outline(x) ** 2, left, right, points=cusps)[0]
    return area, volume


def test_one_atom_is_a_sphere():
    surface = molpeel.surface(molpeel.Atoms([[1, 2, 3]], 2.0), probe=1.0)
    assert (surface.area, surface.volume) == approx((16 * np.pi, 32 / 3 * np.pi))
    assert (surface.sas_area, surface.sas_volume) == approx((36 * np.pi, 36 * np.pi))


@pytest.mark.parametrize(
    ("first", "second", "distance", "probe"),
    [(1.8, 1.8, 3, 1.4), (1.5, 2, 5.9, 1.4), (0.5, 3, 3.4, 3), (3, 0.5, 2.7, 1), (1, 1, 2, 10)],
)
def test_two_atoms(first, second, distance, probe):
    surface = molpeel.surface(pair(first, second, distance), probe)
    expected = solid_of_revolution(first, second, distance, probe)
    assert (surface.area, surface.volume) == approx(expected, rel=1e-8)


def test_probe_0_gives_the_union_of_the_atoms():
    surface = molpeel.surface(pair(2, 2, 2), probe=0)
    assert (surface.area, surface.sas_area) == approx((24 * np.pi, 24 * np.pi))
    assert surface.volume == approx(18 * np.pi)
    assert surface.saddle_area == surface.concave_area == 0


def test_a_probe_on_three_atoms_at_right_angles_shows_an_octant():
    surface = molpeel.surface(molpeel.Atoms(3 * np.eye(3), 2.0), probe=1.0)
    assert surface.faces.concave.area == approx([np.pi / 2, np.pi / 2])


def test_a_probe_that_just_fits_passes():
    surface = molpeel.surface(pair(1.5, 1.5, 5), probe=1)
    assert surface.saddle_area == 0
    assert surface.area == approx(18 * np.pi)


def test_coincident_atoms_count_once_and_empty_ones_keep_their_rows():
    atoms = molpeel.Atoms(
        [[0, 0, 0], [9, 0, 0], [0, 0, 0], [0, 0, 0], [1, 0, 0]], [2, 0, 2, 1, 0.5]
    )
    assert molpeel.surface(atoms).atom_area == approx([8 * np.pi, 0, 8 * np.pi, 0, 0])
    assert molpeel.sasa(atoms, 0) == approx([8 * np.pi, 0, 8 * np.pi, 0, 0])


def test_atoms_of_radius_0_have_no_surface():
    surface = molpeel.surface(molpeel.Atoms([[0, 0, 0]], 0))
    assert surface.area == surface.volume == len(surface.mesh().vertices) == 0
    assert surface.cavities == []


def test_the_parts_sum_to_the_whole(protein_surface):
    surface = protein_surface
    kinds = surface.convex_area, surface.saddle_area, surface.concave_area
    for parts in (kinds, surface.atom_area, surface.residue_area, surface.chain_area.values()):
        assert sum(parts) == approx(surface.area, rel=1e-12)
    for parts in (surface.atom_sas_area, surface.residue_sas_area, surface.chain_sas_area.values()):
        assert sum(parts) == approx(surface.sas_area, rel=1e-12)


def test_accessible_areas_and_volume_match_voronota(protein, protein_surface):
    balls = [voronotalt.Ball(*xyz, r) for xyz, r in zip(protein.xyz, protein.radii, strict=True)]
    tessellation = voronotalt.RadicalTessellation(balls, 1.4)
    cells = list(tessellation.cells)
    assert molpeel.sasa(protein) == approx([cell.sas_area for cell in cells], abs=1e-6)
    assert protein_surface.sas_volume == approx(sum(cell.volume for cell in cells), rel=1e-8)


def test_a_surface_can_be_sent_to_another_process(protein_surface):
    assert pickle.loads(pickle.dumps(protein_surface)).area == protein_surface.area
    cavity = protein_surface.cavities[1]
    assert pickle.loads(pickle.dumps(cavity)).mesh().area == cavity.mesh().area
