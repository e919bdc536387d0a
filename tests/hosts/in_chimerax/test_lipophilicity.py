"""Our lipophilic potential against ChimeraX's own."""

import numpy as np
import pytest

import molpeel
from molpeel.fields.grid import Grid, sample_grid
from molpeel.fields.lipophilicity import lipophilicity
from support import pymol_file


@pytest.mark.parametrize("name", ["data/demo/il2.pdb", "data/tut/1hpv.pdb"])
def test_it_correlates_with_mlp_over_a_proteins_surface(session, name):
    from chimerax.mlp.mlp import calculatefimap
    from chimerax.pdb import open_pdb

    (model,), _ = open_pdb(session, str(pymol_file(name)), log_info=False)
    theirs = model.atoms
    theirs = theirs[(theirs.element_names != "H") & (theirs.residues.polymer_types != 0)]
    values, bounds = calculatefimap(theirs, "fauchere", 1.0, 5.0, 3.0)
    grid = Grid(values.T, np.array(bounds)[:, 0], np.eye(3))
    atoms = molpeel.read(pymol_file(name), ligands=False)
    points = molpeel.surface(atoms).mesh(1).vertices
    correlation = np.corrcoef(lipophilicity(atoms, points), sample_grid(grid, points))[0, 1]
    assert correlation >= 0.95
