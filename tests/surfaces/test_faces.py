"""The analytical description is complete, and consistent with itself."""

import numpy as np
import pytest
from pytest import approx

import molpeel


def ends(arcs):
    sweep = arcs.sweep[:, None]
    last = np.cos(sweep) * arcs.start + np.sin(sweep) * np.cross(arcs.axis, arcs.start)
    return [arcs.centre + arcs.radius[:, None] * spoke for spoke in (arcs.start, last)]


def test_the_tables_hold_all_the_area(protein_surface):
    faces = protein_surface.faces
    assert faces.convex.area.sum() == approx(protein_surface.convex_area)
    assert faces.saddle.area.sum() == approx(protein_surface.saddle_area)
    assert faces.concave.area.sum() == approx(protein_surface.concave_area)
    assert faces.saddle.cusps.any()
    assert faces.arcs.crease.any()


def test_probes_touch_their_atoms(protein, protein_surface):
    saddle, concave = protein_surface.faces.saddle, protein_surface.faces.concave
    for rows, places in [(concave.atoms, [concave.centre]), (saddle.atoms, ends(saddle))]:
        for probes in places:
            gaps = np.linalg.norm(protein.xyz[rows] - probes[:, None], axis=2) - protein.radii[rows]
            assert np.abs(gaps - 1.4).max() < 1e-8


@pytest.mark.parametrize("probe", [0, 1.4])
def test_the_arcs_of_each_sphere_lie_on_it_and_close(protein, probe):
    faces = molpeel.surface(protein, probe).faces
    saddles, probes = len(faces.saddle.area), len(faces.concave.area)
    centres = np.vstack([faces.convex.centre, np.zeros((saddles, 3)), faces.concave.centre])
    radii = np.concatenate([faces.convex.radius, np.full(saddles, np.nan), np.full(probes, probe)])
    first, last = ends(faces.arcs)
    travelled = np.zeros_like(centres)
    for face, direction in zip(faces.arcs.faces.T, (1, -1), strict=True):
        np.add.at(travelled, face, direction * (last - first))
        misses = np.abs(np.linalg.norm(last - centres[face], axis=1) - radii[face])
        assert np.nanmax(misses) < 1e-8
    assert np.abs(travelled[~np.isnan(radii)]).max() < 1e-8


def test_an_atom_may_have_several_faces_or_several_cycles():
    angles = np.arange(6) * np.pi / 3
    belt = 2 * np.column_stack([np.cos(angles), np.sin(angles), np.zeros(6)])
    belted = molpeel.surface(molpeel.Atoms([[0, 0, 0], *belt], [2, *[1] * 6]), 0.5).faces
    assert (belted.convex.atom == 0).sum() == 2
    studded = molpeel.surface(molpeel.Atoms([[0, 0, 0], *(2 * belt)], [4, *[0.5] * 6]), 0.5).faces
    assert (studded.convex.atom == 0).sum() == 1
    assert studded.saddle.sweep == approx([2 * np.pi] * 6)
