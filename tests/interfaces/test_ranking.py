"""A folder of predictions as one table, and an interface as a web page."""

import csv
import json
from html.parser import HTMLParser

import numpy as np
import pytest

import molpeel
from molpeel.cli import main
from molpeel.commands import COMMANDS
from samples import atom_line
from support import pymol_file

RELEASED = (
    "file units pairs buried_area polar_area apolar_area sheet_area contacts sc "
    "contact_surface_a contact_surface_b cavities cavity_volume conditions error"
)
CIF_TAGS = (
    "group_PDB id type_symbol label_atom_id label_comp_id label_asym_id label_seq_id "
    "Cartn_x Cartn_y Cartn_z B_iso_or_equiv"
)
MODEL_CIF = "loop_\n_ma_qa_metric.id\n_ma_qa_metric.name\n1 pLDDT\n"


@pytest.fixture(scope="module")
def helices():
    atoms = molpeel.read(pymol_file("data/demo/il2.pdb"))
    number = atoms.residue_number
    atoms = atoms[((number >= 12) & (number <= 25)) | ((number >= 118) & (number <= 130))]
    return atoms.replace(chain=np.where(atoms.residue_number < 100, "A", "B"))


def fields(atoms, values):
    names = atoms.name, atoms.residue_name, atoms.residue_number, atoms.chain, atoms.element
    return zip(*names, atoms.xyz, values, strict=True)


def as_pdb(atoms, values, header=""):
    return header + "".join(
        atom_line(name, residue, number, xyz, chain=chain, element=element).replace(
            " 20.00  ", f"{value:6.2f}  "
        )
        for name, residue, number, chain, element, xyz, value in fields(atoms, values)
    )


def as_cif(atoms, values, header=""):
    tags = "".join(f"_atom_site.{tag}\n" for tag in CIF_TAGS.split())
    return f"data_model\n{header}loop_\n{tags}" + "".join(
        f"ATOM 1 {element} {name} {residue} {chain} {number} {x} {y} {z} {value:.4f}\n"
        for name, residue, number, chain, element, (x, y, z), value in fields(atoms, values)
    )


def test_a_folder_of_predictions_gives_a_row_each(helices, tmp_path):
    by_residue = 70.0 + helices.residue_index
    by_atom = by_residue - np.arange(len(helices)) % 3
    predicted = {
        "colabfold/x_unrelaxed_rank_001.pdb": (as_pdb(helices, by_residue), by_residue),
        "alphafold3/seed-1_sample-0/model.cif": (as_cif(helices, by_atom, MODEL_CIF), by_atom),
        "boltz/predictions/x/x_model_0.cif": (as_cif(helices, by_residue), by_residue),
        "fractions.pdb": (as_pdb(helices, by_residue / 100), by_residue),
        "one_value.cif": (as_cif(helices, np.full(len(helices), 100), MODEL_CIF), None),
        "measured.pdb": (as_pdb(helices, by_residue, "EXPDTA    X-RAY DIFFRACTION\n"), None),
    }
    folder, table = tmp_path / "designs", tmp_path / "scores.csv"
    for name, (text, _) in predicted.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    (folder / "colabfold/x_scores_rank_001.json").write_text(json.dumps({"ptm": 0.8}))
    words = ["--units", "target=A", "binder=B", "--threads", "1", "-o", str(table)]
    assert main(["interface", str(folder), *words]) == 0
    rows = {row["file"]: row for row in csv.DictReader(table.read_text("utf-8").splitlines())}
    assert len(rows) == len(predicted)

    found = molpeel.interface(helices)
    inside = np.unique(helices.residue_index[found.in_interface_residue])
    for name, (_, values) in predicted.items():
        row = rows[str(folder / name)]
        assert " ".join(row).startswith(RELEASED)
        assert float(row["sc"]) == pytest.approx(found.complementarity, abs=1e-3)
        assert int(row["hydrogen_bonds"]) == len(found.hydrogen_bonds)
        assert float(row["estimated_dg"]) == pytest.approx(found.estimated_dg, abs=0.01)
        if values is None:
            assert row["interface_plddt"] == ""
        else:
            mean = np.mean([values[helices.residue_index == k].mean() for k in inside])
            assert float(row["interface_plddt"]) == pytest.approx(mean, abs=0.01)


def test_true_b_factors_are_not_taken_for_plddt_when_the_header_is_gone():
    atoms = molpeel.read(pymol_file("data/tut/1hpv.pdb"), ligands=False)
    bare = atoms.replace(b_factor=atoms.b_factor + 30, b_factor_kind="", box=None, space_group="")
    assert COMMANDS["interface"](bare, sc="off").totals["interface_plddt"] is None


def test_the_page_holds_everything_and_names_stay_text(helices, tmp_path):
    class Page(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.append(tag)
            links.extend(value for name, value in attributes if name in ("src", "href"))

        def handle_data(self, data):
            texts.append(data)

    tags, links, texts, name = [], [], [], '<i>$x_{$</i> & "y"'
    outcome = COMMANDS["interface"](
        helices, units={name: helices.chain == "A", "B": helices.chain == "B"}, density=2
    )
    outcome.exports[".html"](tmp_path / "report.html")
    Page().feed((tmp_path / "report.html").read_text("utf-8"))
    assert not {"i", "script", "link"} & set(tags)
    assert name in texts
    assert len(links) >= 3
    assert all(link.startswith("data:image/png;base64,") for link in links)
    assert tags.count("table") == sum(bool(table.row_count) for table in outcome.tables)
    assert f"{outcome.totals['sc']:.3f}" in texts


def test_the_contact_map_marks_each_bonded_pair_and_leaves_its_cell_visible():
    from matplotlib.figure import Figure

    outcome = COMMANDS["interface"](molpeel.read(pymol_file("data/tut/1hpv.pdb")), sc="off")
    figure, found = Figure(), outcome.result
    outcome.figures[0].draw(figure)
    _, hydrogen, *others = figure.axes[0].collections
    pairs = np.unique(found.residues.of_atom[found.hydrogen_bonds.atoms], axis=0)
    assert len(hydrogen.get_paths()) == len(pairs)
    for marks in (hydrogen, *others):
        for path in marks.get_paths():
            from_middle = path.vertices - np.round(path.vertices.mean(axis=0))
            assert np.abs(from_middle).sum(axis=1).min() >= 0.5
