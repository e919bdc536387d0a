"""The commands of docs/chimerax.md and of the tutorial, as printed, on a real protein."""

import csv
import re
from html import unescape
from pathlib import Path

import pytest
from chimerax.surface import spheres_surface_area, surface_volume_and_area

from chimerax_models import child, names
from support import pymol_file

DOCS = Path(__file__).parents[3] / "docs"
# The library has no window to size or draw in, and fetches nothing.
NEEDS_THE_APPLICATION = ("open", "windowsize", "camera", "2dlabels", "save")


def lines_of(page, language):
    blocks = re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)
    return "".join(blocks).splitlines()


@pytest.fixture
def protease(open_pdb, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = pymol_file("data/tut/1hpv.pdb").read_text("utf-8").splitlines()
    kept = (line for line in lines if line.startswith(("ATOM", "TER", "HETATM")))
    return open_pdb("".join(f"{line[:66]}\n" for line in kept))


def test_the_manuals_commands(run, protease):
    found = {line.split()[1]: run(line) for line in lines_of("chimerax.md", "cxc")}
    area, interface, residues = found["area"], found["interface"], protease.residues
    residues = residues[residues.polymer_types > 0]
    atoms = residues.atoms

    theirs = spheres_surface_area(atoms.scene_coords, atoms.radii.astype(float) + 1.4)
    assert [atom.peel_sas_area for atom in atoms] == pytest.approx(theirs, abs=1e-4)
    assert sum(residue.peel_area for residue in residues) == pytest.approx(area.area)
    volume, _, holes = surface_volume_and_area(child(protease, "peel surface"))
    assert (volume, holes) == (pytest.approx(area.volume, rel=0.02), 0)
    assert len(names(child(protease, "peel cavities"))) == len(found["cavities"]) > 1
    parts = {"pockets": "pocket_1", "tunnels": "tunnel_1", "patches": "outlines", "map": "globe"}
    for command, part in parts.items():
        assert part in names(child(protease, f"peel {command}"))
    assert Path("map.png").stat().st_size
    buried = [residue.peel_buried_area for residue in atoms[atoms.selected].unique_residues]
    assert sum(buried) == pytest.approx(interface.buried_area)
    contact = [residue.peel_contact_surface for residue in residues]
    assert sum(contact) == pytest.approx(interface.atom_contact_surface.sum())


def test_the_tutorial(run, log, protease, reopen):
    page = "tutorials/chimerax.md"
    for line in lines_of(page, "cxc"):
        if not line.startswith(NEEDS_THE_APPLICATION):
            run(line)
    for quoted in lines_of(page, "text"):
        assert quoted in unescape("".join(log))
    with Path("contact.csv").open(encoding="utf-8-sig") as file:
        rows = sorted(csv.DictReader(file), key=lambda row: -float(row["buried_area"]))
    assert {row["residue"] for row in rows[:2]} == {"A:PHE99", "B:PHE99"}
    run("key delete")
    assert {"page_A_B", "page_B_A", "labels"} <= set(names(child(reopen(), "peel interface")))
