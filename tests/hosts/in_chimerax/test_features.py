"""Crystals, boxes, pockets and trajectories give the library's numbers, as ChimeraX's models."""

import gc
import re
import tracemalloc

import gemmi
import numpy as np
import pytest
from chimerax.atomic import PseudobondGroup, all_structures, check_for_changes
from chimerax.core.errors import UserError
from chimerax.geometry import rotation, translation

import molpeel
from chimerax_models import add_coordsets, child, names
from samples import atom_line
from support import pymol_file

CRYSTAL = pymol_file("test/dat/3al1.pdb")
MOVE = translation([7, -3, 11]) * rotation([1, 2, 3], 50)


def crystal_text():
    """Two short helices in the space group P -1."""
    kept = ("CRYST1", "SCALE", "EXPDTA", "ATOM", "TER")
    lines = [line for line in CRYSTAL.read_text("utf-8").splitlines() if line.startswith(kept)]
    return "".join(f"{line}\n" for line in lines if line[16:17] in " A" or line[:4] != "ATOM")


@pytest.fixture(params=["pdb", "cif"])
def crystal(request, session, open_pdb, tmp_path):
    from chimerax.mmcif import open_mmcif

    read = gemmi.read_pdb_string(crystal_text())
    read.remove_hydrogens()
    read.setup_entities()
    if request.param == "pdb":
        return open_pdb(read.make_pdb_string())
    read.make_mmcif_document().write_file(path := str(tmp_path / "crystal.cif"))
    (structure,), _ = open_mmcif(session, path, log_info=False, ignore_styling=True)
    session.models.add([structure])
    return structure


def test_a_crystal_neighbour(session, run, crystal, tmp_path):
    (path := tmp_path / "crystal.pdb").write_text(crystal_text())
    atoms = molpeel.read(path)
    crystal.atoms.radii = atoms.radii.astype(np.float32)
    expected = [each.interface.buried_area for each in molpeel.crystal_contacts(atoms)]

    places = []
    for crystal.position in (translation([0, 0, 0]), MOVE):
        found = run("peel interface crystal true sc off density 1")
        assert [each.interface.buried_area for each in found] == pytest.approx(expected, abs=1e-3)
        _, neighbour = sorted(all_structures(session))
        places.append(neighbour.atoms.scene_coords)
    assert places[1] == pytest.approx(MOVE * places[0])


def test_a_file_without_a_cell(run, dimer):
    dimer()
    with pytest.raises(UserError, match="no crystal cell"):
        run("peel interface crystal true")


def test_a_box_turns_with_its_model(run, open_pdb):
    """A row of balls that runs on through the box has the same area for each."""
    cell = "CRYST1    9.000   20.000   20.000  90.00  90.00  90.00 P 1           1\n"
    balls = [atom_line("C", "UNL", k, (3 * k, 0, 0), serial=k) for k in range(1, 4)]
    structure = open_pdb(cell + "".join(balls))
    structure.position, structure.atoms.radii = MOVE, 1.5
    found = run("peel area periodic true")
    assert found.atom_sas_area == pytest.approx([2 * np.pi * 2.9 * 3] * 3)

    add_coordsets(structure, 2)
    with pytest.raises(UserError, match="box"):
        run("peel area periodic true")


def test_bonds_are_pseudobonds(run, dimer):
    structure = dimer()
    found = run("peel interface sc off density 1")
    models = child(structure, "peel interface").child_models()
    (group,) = (m for m in models if isinstance(m, PseudobondGroup) and "hydrogen" in m.name)
    assert sorted(group.pseudobonds.lengths) == pytest.approx(sorted(found.hydrogen_bonds.distance))
    assert all(ends.displays.all() for ends in group.pseudobonds.atoms)


@pytest.mark.parametrize("kind", ["pocket", "tunnel"])
def test_each_pocket_or_tunnel_is_a_model_that_its_row_zooms_to(session, run, window, dimer, kind):
    structure = dimer()
    page = window(f"Peel {kind.capitalize()}s of Selection").panel.pages[f"{kind}s"]
    group = child(structure, f"peel {kind}s")
    assert names(group)[:2] == [f"{kind}_1", f"{kind}_2"]
    page.results.tables.widget(0).selectRow(1)
    seen = session.main_view.camera.position.inverse() * child(group, f"{kind}_2").vertices
    middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    assert middle[:2] == pytest.approx([0, 0], abs=0.1)


def test_patches_are_outlined_and_export(run, dimer, tmp_path):
    from chimerax.stl.stl import write_stl

    structure = dimer()
    found = run("peel patches density 3")
    drawn = names(child(structure, "peel patches"))
    assert {"surface", "outlines", f"{found[0].kind}_1"} <= set(drawn)
    write_stl(structure.session, str(tmp_path / "patches.stl"), [structure])


def test_an_even_mesh_is_a_native_surface_that_follows_its_atoms(run, dimer):
    structure = dimer()
    add_coordsets(structure, 2)
    run("peel surface method even edge 2 color shape-index")
    surface = child(structure, "peel surface")
    before = surface.vertices.copy()
    run("coordset #1 2")
    check_for_changes(structure.session)
    assert not np.array_equal(surface.vertices, before)
    assert len(np.unique(surface.vertex_colors, axis=0)) > 50
    run("color /A red")
    in_a = surface.atoms.residues.chain_ids[surface.vertex_to_atom_map()] == "A"
    assert (surface.vertex_colors[in_a] == (255, 0, 0, 255)).all()


def test_the_compared_site_is_named_in_either_language(run, log, dimer):
    dimer()
    for site in ("/B:8", "B:8"):
        run(f"peel map /A center /A:8 compare /B compareCenter {site}")
    first, second = re.findall(r"Correlation.*?<br>", "".join(log))
    assert first == second
    assert "ARG8" in first


def test_a_click_on_the_plot_goes_to_its_frame(run, window, dimer):
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest

    structure = dimer()
    add_coordsets(structure, 5)
    page = window("Molpeel").panel.pages["area"]
    run("peel area coordsets true")
    view = next(iter(page.results.windows.values())).view
    reached = []
    for x in range(0, view.width(), 10):
        QTest.mouseClick(view, Qt.MouseButton.LeftButton, pos=QPoint(x, view.height() // 4))
        reached.append(structure.active_coordset_id)
    assert reached == sorted(reached)
    assert set(reached) == {1, 2, 3, 4, 5}


def test_a_movie_keeps_no_old_frame(session, run, small):
    add_coordsets(small, 20)
    run("peel surface density 30 coordsets true")
    surface, held = child(small, "peel surface"), []
    tracemalloc.start()
    for small.active_coordset_id in range(2, 21):
        check_for_changes(session)
        if small.active_coordset_id in (5, 20):
            gc.collect()
            held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert surface.vertices[:, 0].max() > small.atoms.coords[:5, 0].max()
    assert held[1] - held[0] < 2 * surface.vertices.nbytes


def peptide(chain, first, last, shift=0):
    """Some residues of HIV protease, all under the letter A, with their numbers shifted."""
    lines = pymol_file("data/tut/1hpv.pdb").read_text("utf-8").splitlines()
    return "".join(
        f"{line[:21]}A{int(line[22:26]) + shift:4}{line[26:66]}\n"
        for line in lines
        if line.startswith("ATOM") and line[21] == chain and first <= int(line[22:26]) <= last
    )


WATER = "".join(
    atom_line(name, "TP3", 900, xyz, serial=9000 + number)
    for number, (name, xyz) in enumerate(
        [("OW", (30, 30, 30)), ("HW1", (31, 30, 30)), ("HW2", (29.67, 30.94, 30))]
    )
)
FILES = {
    "ter.pdb": peptide("A", 22, 28) + "TER\n" + peptide("B", 22, 28, shift=7),
    "water.pdb": peptide("A", 22, 28) + WATER,
    "assembly.pdb1": "".join(
        f"MODEL        {number}\n{peptide(chain, 22, 28)}ENDMDL\n"
        for number, chain in enumerate("AB", 1)
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_the_shells_rules(session, run, tmp_path, name):
    from chimerax.pdb import open_pdb

    (path := tmp_path / name).write_text(FILES[name])
    structures, _ = open_pdb(session, str(path), log_info=False)
    (session.models.add if len(structures) == 1 else session.models.add_group)(structures)
    ours, shells = run("peel area").atoms, molpeel.read(path)
    assert ours.xyz == pytest.approx(shells.xyz)
    assert ours.element.tolist() == shells.element.tolist()
    assert np.array_equal(ours.chain == ours.chain[0], shells.chain == shells.chain[0])


def test_beads_need_radii(run, open_pdb):
    beads = [atom_line("BB", "ALA", k, (3.5 * k, 0, 0), serial=k) for k in range(1, 6)]
    structure = open_pdb("".join(beads))
    with pytest.raises(UserError, match="beads"):
        run("peel area")
    structure.atoms.radii = 2.5
    assert run("peel area").atoms.radii.tolist() == [2.5] * 5
