import numpy as np
import pytest
from pytest import approx

import molpeel
from molpeel.commands import COMMANDS


def test_area_tables_sum_to_the_totals(protein, protein_surface):
    outcome = COMMANDS["area"](protein)
    assert outcome.totals["volume"] == protein_surface.volume
    assert f"{protein_surface.area:,.2f} Å²" in outcome.summary
    assert "probe 1.4 Å" in outcome.summary
    for table in outcome.tables:
        assert sum(table.columns["area"]) == approx(outcome.totals["area"])
        by_rows = [protein_surface.atom_sas_area[rows].sum() for rows in table.atoms]
        assert by_rows == approx(list(table.columns["sas_area"]))


def test_area_can_leave_cavities_out(protein):
    outcome = COMMANDS["area"](protein, cavities="0", probe="1.5")
    assert outcome.totals["area"] == molpeel.surface(protein, 1.5, cavities=False).area


def test_cavities_are_listed_and_drawn_as_solids(protein, protein_surface):
    wanted = [cavity for cavity in protein_surface.cavities if cavity.volume >= 20]
    outcome = COMMANDS["cavities"](protein, smallest=20, draw=2)
    assert outcome.totals["cavities"] == len(wanted) > 2
    assert outcome.tables[0].columns["volume"] == [cavity.volume for cavity in wanted]
    assert "largest 2" in outcome.summary
    volumes = [shape.mesh.volume for shape in outcome.shapes]
    assert volumes == approx([cavity.volume for cavity in wanted[:2]], rel=0.03)


def test_no_cavities_is_a_result():
    outcome = COMMANDS["cavities"](molpeel.Atoms(np.eye(3), 1.5))
    assert outcome.summary.startswith("No cavities")
    assert len(outcome.shapes) == outcome.tables[0].row_count == 0


@pytest.mark.parametrize("option", ["smallest", "draw", "density", "probe"])
def test_negative_options_are_refused(option):
    with pytest.raises(molpeel.InputError, match=option):
        COMMANDS["cavities"](molpeel.Atoms(np.eye(3), 1.5), **{option: -1})
