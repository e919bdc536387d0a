"""Choosing the units, their pairs, and bad input."""

import math

import numpy as np
import pytest

import molpeel
from molpeel import Atoms, InputError
from molpeel.interfaces.nearest import Nearest
from support import pymol_file

ROW = Atoms([[0, 0, 0], [4, 0, 0], [8, 0, 0], [40, 0, 0]], 1.7, chain=list("CABD"))


def test_the_chains_are_the_units_and_pairs_are_those_that_touch():
    found = molpeel.interface(ROW)
    assert found.names == ("C", "A", "B", "D")
    assert list(found.pairs) == [("C", "A"), ("A", "B")]
    assert found.unit_buried_area / found.unit_buried_area[0] == pytest.approx([1, 2, 1, 0])


def test_each_pair_is_taken_alone():
    atoms = molpeel.read(pymol_file("data/demo/1tii.pdb"))
    found = molpeel.interface(atoms)
    chains = {name: atoms[atoms.chain == name] for name in found.names}
    alone = {name: molpeel.sasa(chain).sum() for name, chain in chains.items()}
    assert found.buried_area == pytest.approx(sum(alone.values()) - molpeel.sasa(atoms).sum())
    for first, a in enumerate(found.names):
        for b in found.names[first + 1 :]:
            buried = alone[a] + alone[b] - molpeel.sasa(Atoms.join([chains[a], chains[b]])).sum()
            assert ((a, b) in found.pairs) == (buried > 1e-6)
            if buried > 1e-6:
                assert found.pairs[a, b].buried_area == pytest.approx(buried)


def test_units_are_named_by_key_chain_or_number():
    assert molpeel.interface({"x": ROW[:1], "y": ROW[1:]}).names == ("x", "y")
    assert molpeel.interface([ROW[:1], ROW[1:3]]).names == ("C", "A+B")
    same = ROW.replace(chain="A")
    assert molpeel.interface([same[:1], same[1:]]).names == ("1", "2")


@pytest.mark.parametrize("radius", [1.7, 0.0])
def test_units_that_do_not_touch_give_an_empty_result(radius):
    found = molpeel.interface([ROW[0], ROW[3].replace(radii=radius)])
    assert not found.touches
    assert "do not touch" in repr(found)
    assert found.buried_area == found.sheet_area == found.polar_area == 0
    assert len(found.contacts) == len(found.residue_contacts) == len(found.sheet.triangles) == 0
    assert [len(mesh.triangles) for mesh in found.surfaces] == [0, 0]
    assert [len(values) for values in found.gaps + found.local_fit] == [0] * 4
    assert math.isnan(found.complementarity)
    assert found.contact_surface.tolist() == [0, 0]
    assert not found.pairs
    assert not found.cavities


def test_a_hydrogen_is_as_polar_as_its_heavy_atom():
    xyz = [[0, 0, 0], [1, 0, 0], [0, 20, 0], [1, 20, 0]]
    first = Atoms(xyz, [1.5, 1.2, 1.7, 1.2], element=["O", "H", "C", "H"])
    found = molpeel.interface([first, Atoms([[4, 0, 0], [4, 20, 0]], 1.7, element=["Zn", "S"])])
    assert (found.atom_buried_area[[1, 3, 4, 5]] > 0).all()
    assert found.polar_area == pytest.approx(found.atom_buried_area[[0, 1, 4]].sum())


@pytest.mark.parametrize(
    ("units", "options", "message"),
    [
        ([ROW], {}, "two units or more"),
        (ROW[0], {}, "one chain"),
        ([], {}, "two or more Atoms"),
        (None, {}, "two or more Atoms"),
        ([ROW, "B"], {}, "two or more Atoms"),
        ([ROW[:2], ROW[1:]], {}, "share atoms"),
        ({"x": ROW, "y": ROW[:0]}, {}, "'y' has no atoms"),
        (ROW, {"probe": -1}, "probe"),
        (ROW, {"reach": math.nan}, "reach"),
        (ROW, {"density": 0}, "density"),
    ],
)
def test_bad_input(units, options, message):
    with pytest.raises(InputError, match=message):
        molpeel.interface(units, **options)


@pytest.mark.parametrize("seed", range(5))
def test_the_nearest_ball_is_that_of_a_full_search(seed):
    random = np.random.default_rng(seed)
    centres, points = random.uniform(0, 30, (2, 400, 3))
    radii, (units, own) = random.uniform(0, 3, 400), random.integers(0, 2 + 9 * seed, (2, 400))
    gaps = np.linalg.norm(points[:, None] - centres, axis=2) - radii
    gaps[own[:, None] == units] = np.inf
    rows, found = Nearest(centres, radii, units).find(points, own, limit=1.0)
    assert found == pytest.approx(np.minimum(gaps.min(axis=1), 1.0))
    assert np.array_equal(rows, np.where(gaps.min(axis=1) < 1.0, gaps.argmin(axis=1), -1))


def test_units_with_the_same_labels_keep_their_own_residues():
    copy = Atoms([[0, 0, 0], [20, 0, 0]], 1.7, chain="A", residue_name="GLY", residue_number=[1, 2])
    found = molpeel.interface([copy, copy.replace(xyz=copy.xyz + np.array([24, 0, 0]))])
    assert found.residues.labels.tolist() == ["A:GLY1", "A:GLY2"] * 2
    assert found.residue_buried_area / found.buried_area == pytest.approx([0, 0.5, 0.5, 0])
    assert found.in_interface_residue.tolist() == [False, True, True, False]


def test_units_outside_a_list_are_told_where_to_go():
    with pytest.raises(InputError, match="in one list"):
        molpeel.interface(ROW[:1], ROW[1:2])
