import numpy as np
import pytest

import molpeel
from lattice.oracles import CAGE, cluster
from molpeel.commands import COMMANDS
from molpeel.commands.common.outcome import Lines, Points, Solid
from molpeel.mesh.checks import defects, pieces

run = COMMANDS["surface"]
ATOMS = cluster(0, count=14)
LOOKS = [
    ("exact", "solid", Solid),
    ("exact", "mesh", Lines),
    ("exact", "dots", Points),
    ("exact", "contours", Lines),
    ("lattice", "solid", Solid),
    ("lattice", "mesh", Lines),
]


def places(shape):
    if isinstance(shape, Solid):
        return shape.mesh.vertices, shape.mesh.atom
    return shape.points, shape.atom


@pytest.mark.parametrize(("method", "style", "shape_type"), LOOKS)
def test_every_kind_is_drawn_in_every_way_and_reported_exactly(method, style, shape_type):
    exact, bare = molpeel.surface(ATOMS), molpeel.surface(ATOMS, 0)
    for kind, area, volume, least_gap in [
        ("excluded", exact.area, exact.volume, 0),
        ("accessible", exact.sas_area, exact.sas_volume, 1.4),
        ("vdw", bare.area, bare.volume, 0),
    ]:
        outcome = run(ATOMS, kind=kind, method=method, style=style, colour="sequence")
        (shape,) = outcome.shapes
        points, atom = places(shape)
        assert isinstance(shape, shape_type)
        assert shape.colours.shape == points.shape
        gaps = np.linalg.norm(points - ATOMS.xyz[atom], axis=1) - ATOMS.radii[atom]
        assert gaps.min() == pytest.approx(least_gap, abs=1e-4)
        assert (gaps.max() > least_gap + 1e-4) == (kind == "excluded")
        assert (outcome.totals["area"], outcome.totals["volume"]) == pytest.approx((area, volume))
        assert f"{area:,.2f} Å²" in outcome.summary


@pytest.mark.parametrize(("method", "style", "_"), LOOKS)
def test_a_partial_surface_is_drawn_on_its_atoms(method, style, _):
    chosen = ATOMS.xyz[:, 0] < 3
    outcome = run(ATOMS, method=method, style=style, only=chosen, density=12, mask=True)
    assert chosen[places(outcome.shapes[0])[1]].mean() > 0.9
    assert outcome.totals["area"] == pytest.approx(molpeel.surface(ATOMS).atom_area[chosen].sum())
    assert np.array_equal(outcome.grids["mask"].values, molpeel.solvent_mask(ATOMS).values)


@pytest.mark.parametrize("method", ["exact", "lattice"])
def test_by_default_the_mesh_is_closed_and_left_for_the_host_to_colour(method):
    outcome = run(ATOMS, method=method)
    assert defects(outcome.shapes[0].mesh) == []
    assert outcome.shapes[0].colours is None
    assert not outcome.grids


@pytest.mark.parametrize("method", ["exact", "lattice"])
def test_cavities_can_be_left_out(method):
    cage = CAGE.replace(radii=1.85)
    for cavities in (0, 1):
        outcome = run(cage, method=method, spacing=0.3, cavities=cavities)
        assert pieces(outcome.shapes[0].mesh).max() == cavities


def test_each_triangle_has_the_one_colour_of_its_kind():
    (solid,) = run(ATOMS, colour="kind", density=3).shapes
    strongest = solid.colours.argmax(axis=1)[solid.mesh.triangles]
    green, red, blue = 1, 0, 2
    assert (strongest == np.array([green, red, blue])[solid.mesh.kind, None]).all()
    assert solid.mesh.area == pytest.approx(molpeel.surface(ATOMS).mesh().area)


def test_contours_are_green_in_contact_and_red_where_reentrant():
    (lines,) = run(ATOMS, style="contours").shapes
    contact = molpeel.wires(molpeel.surface(ATOMS)).kind == molpeel.FaceKind.CONVEX
    assert (lines.colours.argmax(axis=1) == contact).all()


@pytest.mark.parametrize(
    ("radius", "options", "words"),
    [
        (2, {}, "density 15 per"),
        (20, {}, "density 3 per"),
        (80, {"style": "dots"}, "density 1.5 per"),
        (400, {"style": "dots"}, "density 0.3 per"),
        (2, {"method": "lattice"}, "spacing 0.6 Å"),
        (2, {"density": 0.5}, "raised from 0.5"),
    ],
)
def test_the_fineness_suits_the_size_and_is_stated(radius, options, words):
    assert words in run(molpeel.Atoms([[0, 0, 0]], radius), **options).summary


def test_the_mesh_style_draws_each_edge_once():
    outcome = run(ATOMS, style="mesh")
    assert 2 * len(outcome.shapes[0].segments) == 3 * outcome.totals["triangles"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"spacing": 0}, "spacing is 0"),
        ({"method": "lattice", "spacing": "1e-6"}, "memory"),
        ({"style": "contours", "spacing": 1e-12}, "memory"),
        ({"density": -1}, "density is -1"),
        ({"probe": -1, "kind": "vdw"}, "probe is -1"),
        ({"method": "lattice", "style": "dots"}, "use method exact"),
        ({"clean": 1}, "use method lattice"),
        ({"only": np.zeros(len(ATOMS), bool)}, "empty"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(molpeel.InputError, match=words):
        run(ATOMS, **options)
