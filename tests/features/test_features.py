"""Values at vertices, against closed forms and chemistry; and the files that hold them."""

import numpy as np
import pytest
import trimesh
from pytest import approx

import molpeel
from molpeel.commands import COMMANDS
from molpeel.commands.common.saving import save
from molpeel.fields.curvature import principal_curvatures
from molpeel.mesh.measures import vertex_areas

MESHERS = {
    "even": lambda atoms: molpeel.even_mesh(atoms, 0.6),
    "exact": lambda atoms: molpeel.surface(atoms).mesh(5),
    "lattice": lambda atoms: molpeel.lattice_mesh(atoms, spacing=0.7),
}


@pytest.mark.parametrize("method", MESHERS)
@pytest.mark.parametrize("scale", [1, 2.5])
def test_a_sphere(method, scale):
    ball = molpeel.Atoms([[1, 2, 3]], 4.0)
    found = molpeel.features(ball, MESHERS[method](ball), scale=scale)
    assert found["k1"] == approx(0.25, rel=1e-6)
    assert found["k2"] == approx(0.25, rel=1e-6)
    assert found["shape_index"] == approx(1, abs=1e-5)
    assert np.isnan(found["lipophilicity"]).all()


def test_a_torus():
    ring, tube, count = 6.0, 2.0, 120
    u, v = 2 * np.pi * np.indices((count, count // 2)).reshape(2, -1) / [[count], [count // 2]]
    out = np.c_[np.cos(u), np.sin(u), 0 * u]
    normals = np.cos(v)[:, None] * out + np.sin(v)[:, None] * [0, 0, 1]
    areas = ring + tube * np.cos(v)
    k1, k2 = principal_curvatures(ring * out + tube * normals, normals, areas, 0.7)
    assert k1 == approx(1 / tube, abs=0.003)
    assert k2 == approx(np.cos(v) / (ring + tube * np.cos(v)), abs=0.005)


def test_the_saddle_between_two_atoms_is_a_torus():
    pair = molpeel.Atoms([[-2.0, 0, 0], [2.0, 0, 0]], 2.0)
    mesh = molpeel.even_mesh(pair, 0.1)
    found, waist = molpeel.features(pair, mesh, scale=0.25), np.abs(mesh.vertices[:, 0]) < 0.05
    assert found["k1"][waist] == approx(1 / (np.sqrt(3.4**2 - 4) - 1.4), rel=0.02)
    assert found["k2"][waist] == approx(-1 / 1.4, rel=0.02)


def test_a_larger_scale_smooths_the_atoms_away(protein):
    mesh = molpeel.even_mesh(protein, 1)
    fine, broad = (molpeel.features(protein, mesh, scale=scale)["k1"] for scale in (1.5, 6))
    assert broad.std() < 0.6 * fine.std()


def test_chemistry_lies_over_the_right_atoms(protein):
    mesh = molpeel.even_mesh(protein, 1)
    found, areas = molpeel.features(protein, mesh), vertex_areas(mesh)

    def mean(name, selection):
        over = molpeel.select(protein, selection)[found["atom"]]
        return np.average(found[name][over], weights=areas[over])

    amine, acid = "resn LYS and name NZ", "resn GLU and name OE1+OE2"
    assert mean("potential", amine) > 1 > -1 > mean("potential", acid)
    assert mean("hydrogen_bond", amine) > 0.3 > -0.3 > mean("hydrogen_bond", acid)
    assert mean("hydrogen_bond", "name CB") == 0
    assert mean("lipophilicity", "resn LEU and name CD1+CD2") > 0 > mean("lipophilicity", amine)
    assert mean("hydropathy", "resn ILE") == approx(4.5)
    assert (found["residue"] == protein.residue_index[mesh.atom]).all()


def test_a_grid_is_read_at_the_vertices():
    ball = molpeel.Atoms([[0, 0, 0]], 2.0)
    mesh = molpeel.even_mesh(ball, 0.8)
    grid = molpeel.Grid(np.indices((9, 9, 9))[0] - 4.0, np.full(3, -4.0), np.eye(3))
    assert molpeel.features(ball, mesh, grid=grid)["potential"] == approx(mesh.vertices[:, 0])


def test_a_mesh_of_other_atoms_is_refused(protein, dimer):
    with pytest.raises(molpeel.InputError, match="not of these atoms"):
        molpeel.features(protein, molpeel.surface(dimer[0]).mesh(1))


def test_ply_has_masifs_names(protein, tmp_path):
    outcome = COMMANDS["surface"](protein, method="even")
    save(outcome, tmp_path / "a.ply")
    read = trimesh.load(tmp_path / "a.ply", process=False)
    columns = read.metadata["_ply_raw"]["vertex"]["data"]
    found = molpeel.features(protein, molpeel.even_mesh(protein))
    assert read.is_watertight
    assert {"x", "y", "z", "charge", "hbond", "hphob", "iface", "nx"} <= {*columns.dtype.names}
    assert columns["shape_index"] == approx(found["shape_index"], abs=1e-6)
    assert columns["charge"] == approx(found["potential"] / 10, abs=1e-5)
    assert "dropped" in outcome.summary
    assert outcome.totals["mean_edge"] == approx(1.5, rel=0.15)


def test_npz_is_ready_for_a_model(dimer, tmp_path):
    save(COMMANDS["surface"](dimer[0], edge=2, neighbours=6), tmp_path / "a.npz")
    with np.load(tmp_path / "a.npz") as arrays:
        count = len(arrays["vertices"])
        assert arrays["k1"].shape == (count,)
        assert (arrays["neighbour_vertices"][:, 0] == np.arange(count)).all()
        assert 5.9 < arrays["neighbour_distance"].max() <= 6


@pytest.mark.parametrize(
    ("name", "values", "cause"),
    [
        ("a.obj", {"a": 0}, "holds no values"),
        ("a.ply", {"a b\nend_header": 0}, "plain word"),
        ("a.npz", {"a": [1, 2]}, "does not fit"),
    ],
)
def test_values_that_a_file_cannot_hold_are_refused(name, values, cause, tmp_path):
    mesh = molpeel.surface(molpeel.Atoms([[0, 0, 0]], 2.0)).mesh()
    with pytest.raises(molpeel.InputError, match=cause):
        molpeel.write_mesh(tmp_path / name, mesh, values=values)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("colour", ["shape-index", "k1", "k2", "hydrogen-bond"])
@pytest.mark.parametrize("style", ["solid", "dots", "contours"])
def test_they_are_colourings(dimer, colour, style):
    outcome = COMMANDS["surface"](dimer[0][:60], colour=colour, style=style)
    assert outcome.shapes[0].colours.std(axis=0).min() > 0.02
    assert outcome.colour_bar.title


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "even", "density": 3}, "give the even mesh an edge"),
        ({"method": "lattice", "edge": 1}, "method even"),
        ({"method": "even", "style": "dots"}, "exact faces"),
        ({"neighbours": 5, "style": "mesh"}, "style solid"),
    ],
)
def test_no_option_is_ignored(protein, options, cause):
    with pytest.raises(molpeel.InputError, match=cause):
        COMMANDS["surface"](protein, **options)
