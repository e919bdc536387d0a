"""Projections, look-up and figures."""

import io
from itertools import combinations

import numpy as np
import pytest
import trimesh

import molpeel
from molpeel import InputError, Mesh
from molpeel.maps.projections import PROJECTIONS
from molpeel.plots.flat_map import ResidueLabels


@pytest.fixture(scope="module")
def ball():
    sphere = trimesh.creation.icosphere(3)
    return molpeel.sphere_map(Mesh(sphere.vertices, sphere.faces))


@pytest.mark.parametrize("name", PROJECTIONS)
def test_projections_keep_areas_and_have_inverses(name):
    projection, random = PROJECTIONS[name](), np.random.default_rng(0)
    longitude, latitude = random.uniform(-3.1, 3.1, 200), random.uniform(-1.45, 1.45, 200)
    place = np.array(projection.forward(longitude, latitude))
    np.testing.assert_allclose(projection.inverse(*place), [longitude, latitude], atol=1e-9)
    east, north = (
        (np.array(projection.forward(longitude + dx, latitude + dy)) - place) / 1e-6
        for dx, dy in ((1e-6, 0), (0, 1e-6))
    )
    np.testing.assert_allclose(east[0] * north[1] - east[1] * north[0], np.cos(latitude), rtol=5e-3)
    assert np.isnan(projection.inverse(*0.99 * projection.reach[:, None])).all()


def test_projections_have_their_published_proportions():
    proportions = {name: np.divide(*make().reach) for name, make in PROJECTIONS.items()}
    assert proportions["equal-earth"] == pytest.approx(2.0546, abs=1e-4)
    assert proportions["mollweide"] == proportions["sinusoidal"] == pytest.approx(2)


@pytest.mark.parametrize("name", PROJECTIONS)
def test_the_grid_is_the_surface_seen_from_outside_with_no_streaks(ball, name):
    """East is +x, north is +y and the middle is +z, in every cell up to the seam and the poles."""
    flat = ball.flat(name)
    x, y, z = (flat.grid(values, 150) for values in ball.points.T)
    longitude, latitude = np.radians(x.longitude), np.radians(x.latitude)
    np.testing.assert_allclose(x.values, np.cos(latitude) * np.sin(longitude), atol=0.01)
    np.testing.assert_allclose(y.values, np.sin(latitude), atol=0.01)
    np.testing.assert_allclose(z.values, np.cos(latitude) * np.cos(longitude), atol=0.01)
    assert np.nanmean(y.values[0]) > 0.9


@pytest.mark.parametrize("name", PROJECTIONS)
def test_every_residue_is_found_at_its_own_place(globe, protein, name):
    flat = globe.flat(name)
    shown = set(protein.residue_index[globe.mesh.atom[globe.mesh.atom >= 0]].tolist())
    assert 0 < len(shown) < len(protein.residue_labels)
    for index, label in enumerate(protein.residue_labels):
        place = flat.place_of(label)
        assert (place is not None) == (index in shown)
        assert place is None or flat.residue_at(*place) == label
    assert flat.residue_at(1e3, 0) is None


def test_counting_cells_gives_the_exact_areas_of_residues(globe, protein):
    grid = globe.flat().grid(columns=500)
    cell = (grid.x[1] - grid.x[0]) ** 2
    counted = cell * np.bincount(protein.residue_index[grid.atom[grid.atom >= 0]], minlength=126)
    exact = molpeel.surface(protein, cavities=False).residue_area
    assert np.isfinite(grid.longitude).sum() * cell == pytest.approx(globe.mesh.area, rel=0.005)
    assert np.abs(counted - exact).sum() < 0.1 * exact.sum()


def test_the_map_can_be_centred_on_a_site(globe, protein):
    label = protein.residue_labels[globe.atlas.residue_areas.argmax()]
    assert globe.flat(centre=label).residue_at(0, 0) == label
    buried = protein.residue_index == globe.atlas.residue_areas.argmin()
    nearest = protein.xyz[globe.flat(centre=buried).atom_at(0, 0)]
    assert np.linalg.norm(nearest - protein.xyz[buried].mean(axis=0)) < 6


def test_labels_do_not_collide_and_borders_do_not_streak(globe):
    figure = globe.flat().figure()
    axes = figure.axes[0]
    labels = next(artist for artist in axes.artists if isinstance(artist, ResidueLabels))
    counts = []
    for size in ((4, 2.4), (10, 5.8)):
        figure.set_size_inches(size)
        figure.set_dpi(100)
        figure.savefig(io.BytesIO(), dpi=100)
        boxes = [text.get_window_extent() for text in labels.shown]
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
        counts.append(len(boxes))
    assert 5 < counts[0] < counts[1]
    assert counts[1] > 70
    for line in axes.lines:
        steps = np.linalg.norm(np.diff(line.get_xydata(), axis=0), axis=1)
        assert np.nanmax(steps) < 0.1 * globe.radius


def test_bad_requests_are_refused(globe, ball, protein):
    for request, cause in (
        (lambda: globe.flat("mercator"), "choose one of equal-earth"),
        (lambda: globe.flat(centre="Z:1"), "no residue Z:1"),
        (lambda: globe.flat(centre=protein.radii < 0), "selects none"),
        (lambda: globe.flat().grid(columns=0), "columns is 0"),
        (lambda: globe.colouring([1, 2]), "one number for each"),
        (lambda: ball.flat().grid("charge"), "needs atoms"),
        (lambda: ball.flat().place_of("1"), "no residues"),
    ):
        with pytest.raises(InputError, match=cause):
            request()
