"""The five commands on a real protein, as docs/chimerax.md gives them."""

import re
from pathlib import Path

import pytest
from chimerax.surface import spheres_surface_area, surface_volume_and_area

from support import pymol_file

MANUAL = Path(__file__).parents[3] / "docs/chimerax.md"


def test_the_manuals_commands(run, log, open_pdb, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = pymol_file("data/tut/1hpv.pdb").read_text().splitlines()
    structure = open_pdb("".join(f"{line[:66]}\n" for line in lines if line.startswith("ATOM")))
    (block,) = re.findall(r"```cxc\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)
    area, _, cavities, _, interface = (run(line) for line in block.splitlines())
    models = {model.name: model for model in structure.child_models()}
    atoms = structure.atoms

    theirs = spheres_surface_area(atoms.scene_coords, atoms.radii.astype(float) + 1.4)
    assert [atom.peel_sas_area for atom in atoms] == pytest.approx(theirs, abs=1e-4)
    assert sum(residue.peel_area for residue in structure.residues) == pytest.approx(area.area)
    volume, _, holes = surface_volume_and_area(models["peel surface"])
    assert (volume, holes) == (pytest.approx(area.volume, rel=0.02), 0)
    assert len(models["peel cavities"].child_models()) == len(cavities) > 1
    assert "globe" in [model.name for model in models["peel map"].child_models()]
    assert (tmp_path / "map.png").stat().st_size
    buried = [residue.peel_buried_area for residue in atoms[atoms.selected].unique_residues]
    assert sum(buried) == pytest.approx(interface.buried_area)
    contact = [residue.peel_contact_surface for residue in structure.residues]
    assert sum(contact) == pytest.approx(interface.atom_contact_surface.sum())
