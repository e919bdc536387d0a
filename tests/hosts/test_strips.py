"""The numbers sent to PyMOL draw the mesh's own triangles."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pymol import cgo

import molpeel
import molpeel_pymol.cgo
from molpeel.commands.common.outcome import Solid
from molpeel.kernels import strips
from molpeel.mesh.creases import split_creases
from molpeel_host.drawing import drawings
from molpeel_host.thinning import thinned
from molpeel_pymol.cgo import compiled
from molpeel_pymol.host import PyMOL


def triangles_of(strip):
    """As OpenGL reads a strip."""
    return [(strip[k + k % 2], strip[k + 1 - k % 2], strip[k + 2]) for k in range(len(strip) - 2)]


def canonical(triangles):
    return sorted(min((a, b, c), (b, c, a), (c, a, b)) for a, b, c in triangles)


def stripped(triangles, vertices):
    corners, starts = strips.strips(np.array(triangles, np.int32).reshape(-1, 3), vertices)
    return [strip.tolist() for strip in np.split(corners, starts[1:])]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.tuples(*[st.integers(0, 5)] * 3), max_size=40))
def test_any_triangles_come_back_once_each_with_their_winding(triangles):
    found = [t for strip in stripped(triangles, np.eye(6, 3)) for t in triangles_of(strip)]
    assert canonical(found) == canonical(triangles)


def test_a_mesh_of_many_pieces_gives_the_same_long_strips_on_any_threads():
    xyz = np.random.default_rng(1).uniform(0, 30, (600, 3))
    mesh, _ = split_creases(molpeel.surface(molpeel.Atoms(xyz, 1.7)).mesh(5))
    assert len(mesh.triangles) > 60_000
    with molpeel.threads(1):
        alone = stripped(mesh.triangles, mesh.vertices)
    with molpeel.threads(3):
        assert stripped(mesh.triangles, mesh.vertices) == alone
    found = [t for strip in alone for t in triangles_of(strip)]
    assert canonical(found) == canonical(mesh.triangles.tolist())
    assert len(found) > 5 * len(alone)


def test_a_large_mesh_with_one_triangle_missing_is_known_to_be_open():
    mesh = molpeel.surface(molpeel.Atoms([[0, 0, 0]], 20.0)).mesh(8)
    holed = mesh.part(np.arange(len(mesh.triangles)) != 50_000)
    opened = [drawings(Solid("", each, each.normals))[0].is_open for each in (mesh, holed)]
    assert opened == [False, True]


def drawn(mesh):
    """(t, 3, 9): the position, normal and colour at each corner."""
    (drawing,) = drawings(Solid("", mesh, np.abs(mesh.normals).round(1)))
    numbers, state, strip, found = iter(compiled(drawing).tolist()), {}, [], []
    sizes = {cgo.BEGIN: 1, cgo.END: 0, cgo.NULL: 0}
    for operation in numbers:
        state[operation] = [next(numbers) for _ in range(sizes.get(operation, 3))]
        if operation == cgo.VERTEX:
            strip.append(state[cgo.VERTEX] + state[cgo.NORMAL] + state[cgo.COLOR])
        elif operation == cgo.END:
            found, strip = found + triangles_of(strip), []
    return np.array(found)


@pytest.mark.parametrize("form", ["closed", "inward", "open"])
def test_every_side_that_can_be_seen_faces_the_viewer(form):
    ball = mesh = molpeel.surface(molpeel.Atoms([[0, 0, 0]], 2.0)).mesh(5)
    if form == "inward":
        mesh = molpeel.Mesh(ball.vertices, ball.triangles[:, ::-1], normals=-ball.normals)
    if form == "open":
        mesh = ball.part(np.abs(ball.vertices[ball.triangles[:, 0], 2]) < 1)
    places, normals, colours = np.split(drawn(mesh), 3, axis=2)
    fronts = len(mesh.triangles)
    assert len(places) == fronts * (2 if form == "open" else 1)
    assert_allclose(normals[:fronts], places[:fronts] / 2, atol=1e-3)
    assert_allclose(normals[fronts:], -places[fronts:] / 1.99, atol=1e-3)
    assert_allclose(colours, np.abs(normals), atol=0.051)
    windings = np.cross(places[:, 1] - places[:, 0], places[:, 2] - places[:, 0])
    assert (np.einsum("ij,ij->i", windings, normals[:, 0]) > 0).all()


def test_bytes_and_a_list_give_pymol_the_same_object(peptide, monkeypatch):
    def graphics(name):
        peptide.peel_surface("peptide", name=name)
        (entry,) = filter(None, peptide.get_session(name, partial=1)["names"])
        return entry[5][2]

    assert molpeel_pymol.cgo.takes_bytes(peptide)
    from_bytes = graphics("fast")
    monkeypatch.setattr(molpeel_pymol.cgo, "takes_bytes", lambda cmd: False)
    assert graphics("plain") == from_bytes


def test_a_thinned_mesh_stays_near_the_surface_and_faces_outward():
    ball = molpeel.surface(molpeel.Atoms([[0, 0, 0]], 20.0)).mesh(10)
    mesh, source, cell = thinned(ball, 5000)
    assert 3000 < len(mesh.triangles) < 7000
    assert_allclose(np.linalg.norm(mesh.vertices, axis=1), 20, atol=0.05)
    assert_allclose(mesh.normals, mesh.vertices / 20, atol=0.01)
    assert np.abs(ball.vertices[source] - mesh.vertices).max() < cell
    assert mesh.volume == pytest.approx(ball.volume, rel=0.01)


def test_a_huge_surface_is_drawn_thinner_and_saved_whole(peptide, monkeypatch, capfd, tmp_path):
    def size(name):
        (entry,) = filter(None, peptide.get_session(name, partial=1)["names"])
        return entry[5][2][0][0][0]

    peptide.peel_surface(name="whole", save=tmp_path / "whole.ply")
    monkeypatch.setattr(PyMOL, "most_triangles", 4000)
    peptide.peel_surface(name="asked", density=10, quiet=0)
    assert "Drawn with only" not in capfd.readouterr().out
    peptide.peel_surface(name="thin", save=tmp_path / "thin.ply", quiet=0)
    assert "Drawn with only" in capfd.readouterr().out
    assert size("thin") < size("whole") / 3
    assert (tmp_path / "thin.ply").read_bytes() == (tmp_path / "whole.ply").read_bytes()
