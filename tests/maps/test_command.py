import csv

import numpy as np
import pytest

from molpeel import Atoms, InputError
from molpeel.cli import main
from molpeel.commands import COMMANDS
from molpeel.commands.common.colouring import colouring
from molpeel.commands.common.saving import save
from support import pymol_file

MAP = COMMANDS["map"]


@pytest.fixture(scope="module")
def outcome(peptide):
    return MAP(peptide, spacing=1.5, morph=4, colour="charge", columns=90)


def test_the_globe_stands_beside_the_molecule_and_the_morph_leads_to_it(outcome, peptide):
    shapes = {shape.name: shape for shape in outcome.shapes}
    globe, morph, surface = shapes["globe"].mesh, shapes["morph"], outcome.result.mesh
    assert globe.vertices[:, 0].min() > peptide.xyz[:, 0].max()
    assert globe.area == pytest.approx(surface.area, rel=0.01)
    assert len(morph.morph) == 3
    np.testing.assert_array_equal(morph.mesh.vertices, surface.vertices)
    np.testing.assert_array_equal(morph.morph[-1].vertices, globe.vertices)
    assert {"A:E101", "B:E201"} <= set(shapes["labels"].texts)


def test_the_table_the_figure_and_at_agree(outcome, peptide):
    rows, figure = outcome.rows("residues"), outcome.figures[0]
    for row, atoms in zip(rows, outcome.tables[0].atoms, strict=True):
        assert figure.atom_at(*figure.places_of(atoms)[0]) in atoms
        assert row["value"] == pytest.approx(-1) or "GLU" not in row["residue"]
    asked = MAP(peptide, spacing=1.5, at=f"{rows[5]['longitude']}, {rows[5]['latitude']}")
    assert asked.totals["residue"] == rows[5]["residue"]


def test_the_numbers_are_saved(outcome, tmp_path):
    for suffix in ("txt", "npz", "csv"):
        save(outcome, tmp_path / f"map.{suffix}")
    arrays = np.load(tmp_path / "map.npz")
    np.testing.assert_allclose(np.loadtxt(tmp_path / "map.txt"), arrays["values"], atol=1e-6)
    assert (arrays["version"], arrays["values"].shape) == (1, (44, 90))
    glutamate = arrays["residue"] == arrays["residue_labels"].tolist().index("A:GLU101")
    assert np.unique(arrays["values"][glutamate]).tolist() == [-1]
    with (tmp_path / "map.csv").open() as file:
        assert next(csv.reader(file)) == ["residue", "area", "longitude", "latitude", "value"]


@pytest.mark.parametrize(("suffix", "mark"), [("png", b"PNG"), ("svg", b"<svg"), ("pdf", b"%PDF")])
def test_the_shell_makes_the_figure(tmp_path, suffix, mark):
    path = tmp_path / f"map.{suffix}"
    main(["map", str(pymol_file("test/dat/3al1.pdb")), "--spacing", "2", "-o", str(path)])
    assert mark in path.read_bytes()[:400]


def test_a_chain_name_stays_text(peptide, tmp_path):
    odd = peptide.replace(chain=np.where(peptide.chain == "A", r"$\x<$", "_"))
    save(MAP(odd, spacing=2, colour="chain", projection="hemispheres"), tmp_path / "map.svg")
    assert r"$\x&lt;$" in (tmp_path / "map.svg").read_text()


def test_bare_spheres_are_coloured_by_octant_and_not_labelled():
    found = MAP(Atoms([[0, 0, 0], [2, 0, 0]], 1.7), spacing=1)
    assert [shape.name for shape in found.shapes] == ["globe"]
    assert len(np.unique(found.shapes[0].colours, axis=0)) == 8


def test_a_comparison_reports_its_correlation(peptide):
    found = MAP(peptide, spacing=2, compare=peptide.replace(xyz=peptide.xyz[:, [1, 2, 0]]))
    assert found.totals["correlation"] > 0.99
    assert found.colour_bar.title.startswith("Difference")


def test_an_ordinary_surface_takes_the_globes_octants(peptide):
    drawn = COMMANDS["surface"](peptide, density=2).shapes[0].mesh
    found = colouring(peptide, drawn.vertices, drawn.normals, drawn.atom, colour="octant")
    np.testing.assert_allclose(
        np.bincount(found.values.astype(int)) / len(found.values), 0.125, atol=0.03
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"morph": -1}, "morph is -1"),
        ({"at": "0 95"}, "longitude and a latitude"),
        ({"at": "north"}, "longitude and a latitude"),
        ({"colour": "grid"}, "needs the option grid"),
    ],
)
def test_bad_options_are_refused(peptide, options, cause):
    with pytest.raises(InputError, match=cause):
        MAP(peptide, spacing=2, **options)
