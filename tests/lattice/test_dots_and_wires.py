import numpy as np
import pytest
from scipy.spatial import cKDTree

import molpeel
from lattice.oracles import TWO_ATOMS, cluster, distance_from_surface
from molpeel import FaceKind
from support import shared_spheres

ONE_ATOM = molpeel.Atoms([[1, 2, 3]], 2)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("draw", [lambda s: molpeel.dots(s, 6), lambda s: molpeel.wires(s, 0.8)])
def test_points_lie_on_the_surface_with_their_probe_atom_and_kind(seed, draw):
    atoms, probe = cluster(seed, count=7), [1.4, 0.0, 3.0][seed % 3]
    drawn = draw(molpeel.surface(atoms, probe))
    assert distance_from_surface(atoms, probe, drawn.points).max() < 1e-6
    probes = drawn.points + probe * drawn.normals
    gaps = np.linalg.norm(probes[:, None] - atoms.xyz, axis=-1) - atoms.radii - probe
    assert gaps.min() > -1e-6
    assert np.abs(gaps[np.arange(len(gaps)), drawn.atom]).max() < 1e-6
    touched = (gaps < 1e-7).sum(axis=1)
    assert (touched > drawn.kind).all() if seed % 2 else (touched == drawn.kind + 1).all()


@pytest.mark.parametrize("seed", range(12))
def test_dots_fall_on_each_kind_of_face_in_proportion(seed):
    exact = molpeel.surface(cluster(seed), [1.4, 0.7, 3.0][seed % 3])
    dots = molpeel.dots(exact, 300)
    areas = [exact.convex_area, exact.saddle_area, exact.concave_area]
    assert np.bincount(dots.kind, minlength=3) / 300 == pytest.approx(areas, rel=0.01, abs=0.1)
    assert dots.area.sum() == pytest.approx(exact.area, rel=1e-12)
    # The divergence theorem weighs every dot's place, normal and area.
    flux = np.einsum("i,ij,ij", dots.area, dots.points - dots.points.mean(axis=0), dots.normals)
    assert flux / 3 == pytest.approx(exact.volume, rel=0.005)


@pytest.mark.parametrize("density", [0.2, 1, 15])
def test_a_protein_is_covered_evenly(density):
    exact = molpeel.surface(shared_spheres("1ubq"))
    dots = molpeel.dots(exact, density)
    wanted = density * exact.area
    assert len(dots.points) == pytest.approx(wanted, abs=3 * wanted**0.5)
    assert dots.area.sum() == pytest.approx(4027.761, rel=2e-5)
    tree = cKDTree(dots.points)
    # Random points would be a median of 0.47 steps apart, and leave holes of 1.9.
    assert np.median(tree.query(dots.points, 2)[0][:, 1]) * density**0.5 > (
        0.75 if density > 1 else 0.45
    )
    if density > 1:
        assert tree.query(molpeel.wires(exact, 1).points)[0].max() * density**0.5 < 1.5


def test_a_partial_surface_has_the_whole_ones_dots():
    atoms = cluster(0, count=40)
    chosen = atoms.xyz[:, 0] < 2
    whole, partial = molpeel.surface(atoms), molpeel.surface(atoms, only=chosen)
    every, some = molpeel.dots(whole, 15), molpeel.dots(partial, 15)
    assert chosen[some.atom].all()
    assert len(some.points) == pytest.approx(chosen[every.atom].sum(), rel=0.01)
    assert some.area.sum() == pytest.approx(whole.atom_area[chosen].sum())
    assert chosen[molpeel.wires(partial).atom].all()


def test_a_lone_atom_is_drawn_as_evenly_spaced_parallels():
    wires = molpeel.wires(molpeel.surface(ONE_ATOM), 0.5)
    from_pole = 2 * np.unique(np.arccos(wires.normals[:, 2]).round(9))
    assert from_pole == pytest.approx(np.arange(0.25, 2 * np.pi, 0.5))


@pytest.mark.parametrize("seed", range(6))
def test_wires_are_closed_polygons_whose_length_is_area_over_spacing(seed):
    exact = molpeel.surface(cluster(seed))
    wires = molpeel.wires(exact, 0.04)
    lengths = np.linalg.norm(np.subtract(*wires.points[wires.segments.T]), axis=1)
    drawn = 0.04 * np.bincount(wires.kind[wires.segments[:, 0]], lengths, 3)
    areas = [exact.convex_area, exact.saddle_area, exact.concave_area]
    assert drawn == pytest.approx(areas, rel=0.03, abs=0.3)
    ends = wires.points[np.bincount(wires.segments.ravel()) == 1]
    assert cKDTree(ends).query(ends, 2)[0].max() < 1e-3


def test_a_free_torus_is_drawn_as_circles_about_its_axis():
    wires = molpeel.wires(molpeel.surface(TWO_ATOMS), 0.3)
    on_saddle = wires.segments[wires.kind[wires.segments[:, 0]] == FaceKind.SADDLE]
    assert len(on_saddle)
    assert np.subtract(*wires.points[on_saddle.T])[:, 0] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("draw", "value", "words"),
    [
        (molpeel.dots, 0, "above 0"),
        (molpeel.dots, 1e12, "memory"),
        (molpeel.dots, 1e-9, "no dot"),
        (molpeel.wires, -1, "above 0"),
        (molpeel.wires, 1e-12, "memory"),
    ],
)
def test_bad_densities_and_spacings_are_refused(draw, value, words):
    with pytest.raises(molpeel.InputError, match=words):
        draw(molpeel.surface(ONE_ATOM), value)
