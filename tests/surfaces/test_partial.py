import numpy as np
import pytest
from pytest import approx

import molpeel


@pytest.fixture(scope="module")
def site(protein):
    return (protein.chain == "A") & (abs(protein.residue_number - 50) < 4)


@pytest.mark.parametrize("cavities", [True, False])
@pytest.mark.parametrize("probe", [0, 1.4, 3])
def test_it_equals_that_part_of_the_whole(protein, site, probe, cavities):
    whole = molpeel.surface(protein, probe, cavities)
    part = molpeel.surface(protein, probe, cavities, only=site)
    assert part.atom_area == approx(whole.atom_area * site, abs=1e-7)
    assert part.atom_sas_area == approx(whole.atom_sas_area * site, abs=1e-7)
    assert part.area == approx(whole.atom_area[site].sum())
    assert np.isnan(part.volume)


def test_its_mesh_and_faces_are_those_of_its_atoms(protein, protein_surface, site):
    part = molpeel.surface(protein, only=np.flatnonzero(site))
    mesh = part.mesh(15)
    assert site[mesh.atom[mesh.triangles]].any(axis=1).all()
    assert mesh.area == approx(part.area, rel=0.05)
    concave = protein_surface.faces.concave
    touching = site[concave.atoms].any(axis=1)
    assert np.sort(part.faces.concave.area) == approx(np.sort(concave.area[touching]), abs=1e-7)


def test_it_lists_the_cavities_that_its_atoms_line(protein, protein_surface):
    largest = protein_surface.cavities[0]
    part = molpeel.surface(protein, only=largest.atoms[:1])
    assert part.cavities[0].volume == largest.volume
    assert len(part.cavities) < len(protein_surface.cavities)
