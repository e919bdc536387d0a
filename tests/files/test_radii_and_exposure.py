import freesasa
import numpy as np
import pymol2
import pytest

import molpeel
from molpeel.atoms.exposure import relative_exposure
from support import pymol_file, shared

PROTEIN = pymol_file("test/dat/3al1.pdb")


def exposure(atoms, probe=1.4):
    return relative_exposure(atoms, molpeel.sasa(atoms, probe), probe, molpeel.sasa)


@pytest.mark.parametrize("name", ["1ubq.pdb", "1a8o.pdb", "1bna.cif", "1a0q.pdb"])
def test_protor_radii_are_freesasas(name):
    atoms = molpeel.read(shared(f"structures/{name}.gz"), radii="protor", ligands=False, water=True)
    theirs = map(freesasa.Classifier().radius, atoms.residue_name.tolist(), atoms.name.tolist())
    assert atoms.radii.tolist() == pytest.approx(list(theirs))


def test_the_accessible_area_is_freesasas():
    path = str(pymol_file("data/demo/il2.pdb"))
    fine = freesasa.Parameters({"algorithm": freesasa.LeeRichards, "n-slices": 100})
    theirs = freesasa.calc(freesasa.Structure(path), fine).totalArea()
    assert molpeel.sasa(molpeel.read(path, radii="protor")).sum() == pytest.approx(theirs, rel=1e-3)


def test_exposure_is_the_ratio_to_a_tripeptide_cut_out():
    atoms = molpeel.read(PROTEIN)
    own = atoms.residue_index == 5
    flanks = np.isin(atoms.residue_index, [4, 6]) & np.isin(atoms.name, ["N", "CA", "C", "O"])
    alone = molpeel.sasa(atoms[own | flanks], 2)[own[own | flanks]].sum()
    assert exposure(atoms, 2)[5] == pytest.approx(molpeel.sasa(atoms, 2)[own].sum() / alone)


def test_a_residue_by_itself_is_fully_exposed():
    atoms = molpeel.read(PROTEIN)
    assert exposure(atoms[atoms.residue_index == 5]) == pytest.approx([1])


def test_exposure_follows_pymols():
    path = str(pymol_file("data/demo/il2.pdb"))
    with pymol2.PyMOL() as pymol:
        pymol.cmd.load(path)
        pymol.cmd.remove("hydrogens or not resi 4-40")
        theirs = list(pymol.cmd.get_sasa_relative(vis=0).values())
    atoms = molpeel.read(path)
    ours = exposure(atoms[(atoms.residue_number >= 4) & (atoms.residue_number <= 40)])
    assert np.corrcoef(ours, theirs)[0, 1] > 0.97
    assert np.abs(ours - theirs).mean() < 0.08
