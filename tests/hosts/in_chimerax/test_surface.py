"""ChimeraX's own commands on a peel surface."""

import numpy as np
import pytest
from chimerax.atomic import MolecularSurface, PickedAtom
from chimerax.geometry import rotation, translation
from chimerax.surface import surface_volume_and_area, update_clip_caps
from numpy.testing import assert_allclose

from chimerax_models import add_coordsets, child, patch_colours

RED, BLUE = [255, 0, 0, 255], [0, 0, 255, 255]


def chains(structure):
    return [chain.existing_residues.atoms for chain in structure.chains]


def shown_atoms(surface):
    return surface.atoms[np.unique(surface.vertex_to_atom_map()[surface.masked_triangles])]


def charge(structure):
    """Assigning real charges needs a part of the application."""
    for atom in structure.chains.existing_residues.atoms:
        atom.charge = {"NZ": 1.0, "OD1": -1.0}.get(atom.name, 0.0)


def test_pointing_at_it_names_the_atom(session, run, dimer):
    structure = dimer()
    structure.position = translation([3, 4, 5]) * rotation([1, 1, 0], 70)
    run("peel surface; hide atoms; hide cartoons")
    atoms = structure.atoms
    top = atoms[int((atoms.scene_coords[:, 2] + atoms.radii).argmax())]
    ray = top.scene_coord + np.array([[0, 0, 20], [0, 0, 0]])
    picked = session.main_view.picked_object_on_segment(*ray)
    assert isinstance(picked, PickedAtom)
    assert picked.atom is top


@pytest.mark.parametrize("style", ["solid", "mesh", "dots", "contours"])
def test_colouring_and_hiding(run, dimer, style):
    structure = dimer()
    a, b = chains(structure)
    run(f"peel surface style {style} spacing 1")
    surface = child(structure, "peel surface")
    assert surface.display_style == {"dots": "dot", "contours": "mesh"}.get(style, style)

    run("color blue; color /A red")
    assert (patch_colours(surface, a), patch_colours(surface, b)) == ([RED], [BLUE])
    run("color bychain; transparency /B 50")
    assert patch_colours(surface, a) == [list(a[0].color)]
    assert patch_colours(surface, b) == [[*b[0].color[:3], 128]]

    run("hide /A surfaces")
    assert set(shown_atoms(surface).residues.chain_ids) == {"B"}
    for hide, show in (("~surface", "surface"), ("hide surfaces", "show surfaces")):
        run(hide)
        assert not len(surface.masked_triangles)
        run(show)
        assert len(surface.masked_triangles) == len(surface.triangles)
    assert structure.surfaces() == [surface]


@pytest.mark.parametrize("command", ["mlp", "coulombic"])
@pytest.mark.parametrize("style", ["solid", "mesh"])
def test_potentials_colour_it_as_they_do_chimeraxs_own(run, dimer, command, style):
    def mean_colours(surfaces):
        """Of the atoms that are exposed the most."""
        sums, counts = np.zeros((structure.num_atoms, 3)), np.zeros(structure.num_atoms)
        for surface in surfaces:
            rows = structure.atoms.indices(surface.atoms)[surface.vertex_to_atom_map()]
            np.add.at(sums, rows, surface.vertex_colors[:, :3])
            np.add.at(counts, rows, 1)
        return sums / np.maximum(counts, 1)[:, None], counts

    structure = dimer(ligand=True)
    charge(structure)
    run(command)
    theirs, _ = mean_colours(structure.surfaces())
    run("surface close")

    run(f"peel surface style {style}; color /A red")
    surface = child(structure, "peel surface")
    before = surface.vertex_colors.copy()
    run(command)
    assert structure.surfaces() == [surface]
    assert len(surface.masked_triangles) == len(surface.triangles)
    ours, counts = mean_colours([surface])
    exposed = (counts > np.percentile(counts, 75)) & structure.atoms.in_chains
    assert np.corrcoef(ours[exposed].ravel(), theirs[exposed].ravel())[0, 1] > 0.95
    run("undo")
    assert np.array_equal(surface.vertex_colors, before)


def test_asking_for_another_shape_gives_chimeraxs_own(run, small):
    run("peel surface /A")
    run("surface /A probeRadius 2")
    assert ["SES" in surface.name for surface in small.surfaces()] == [True]


def test_chimeraxs_own_surface_is_hidden_and_not_closed(run, dimer):
    structure = dimer()
    theirs = run("surface")
    run("peel surface")
    assert [surface.display for surface in theirs] == [False, False]
    run("undo")
    assert [surface.display for surface in structure.surfaces()] == [True, True]


def test_one_surface_of_two_models(session, run, dimer):
    first, second = dimer(), dimer()
    second.position = translation([60, 0, 0])
    for _ in range(2):
        exact = run("peel surface #1,2")
    (surface,) = session.models.list(type=MolecularSurface)
    run("color #2 red; color #1 blue")
    assert patch_colours(surface, first.atoms) == [BLUE]
    assert patch_colours(surface, second.atoms) == [RED]
    assert surface_volume_and_area(surface)[0] == pytest.approx(exact.volume, rel=0.02)


@pytest.mark.parametrize("reopened", [False, True])
def test_it_follows_coordinate_sets_exactly(run, dimer, reopen, reopened):
    structure = dimer()
    add_coordsets(structure, 9)
    run("peel surface probe 1.1 density 2; color /A red; transparency 50; hide /B:1-5 surfaces")
    if reopened:
        structure = reopen()
    surface = child(structure, "peel surface")
    before = surface_volume_and_area(surface)

    run("coordset #1 9")
    run("peel surface probe 1.1 density 2 name fresh")
    assert_allclose(surface.vertices, child(structure, "fresh").vertices, atol=1e-5)
    assert surface_volume_and_area(surface)[1] != pytest.approx(before[1], rel=0.01)
    assert patch_colours(surface, chains(structure)[0]) == [[255, 0, 0, 128]]
    shown = shown_atoms(surface).residues
    assert shown.numbers[shown.chain_ids == "B"].min() == 6


@pytest.mark.parametrize("reopened", [False, True])
def test_its_own_colouring_is_made_anew_for_each_set(run, dimer, reopen, reopened):
    structure = dimer()
    add_coordsets(structure, 5)
    run("select /B; peel surface color coulomb only sel; select clear")
    if reopened:
        structure = reopen()
    run("coordset #1 5; peel surface color coulomb only /B name fresh")
    followed, fresh = (child(structure, name) for name in ("peel surface", "fresh"))
    assert np.array_equal(followed.vertex_colors, fresh.vertex_colors)


def test_it_follows_deleted_atoms(run, dimer):
    structure = dimer()
    run("peel surface; color /B red; delete /A")
    surface = child(structure, "peel surface")
    assert surface_volume_and_area(surface)[0] == pytest.approx(run("peel area").volume, rel=0.02)
    assert patch_colours(surface, structure.atoms) == [RED]


@pytest.mark.parametrize("line", ["surface", "surface color kind", "cavities probe 0.8 draw 1"])
@pytest.mark.parametrize("reopened", [False, True])
def test_it_is_closed_for_volumes_and_caps(session, run, dimer, reopen, line, reopened):
    structure = dimer()
    found = run(f"peel {line} name shape")
    exact = found[0] if isinstance(found, list) else found
    if reopened:
        structure = reopen()
    shape = child(structure, "shape")
    volume, _, holes = surface_volume_and_area(shape)
    assert (volume, holes) == (pytest.approx(exact.volume, rel=0.1), 0)

    run(f"clip near 0 position #1.{shape.id[-1]}")
    update_clip_caps(session.main_view)
    assert len(child(shape, "cap near").triangles)
    run("clip off")
