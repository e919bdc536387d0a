import copy
import pickle

import numpy as np
import pytest

from molpeel import Atoms, InputError


def test_selection_keeps_every_column():
    atoms = Atoms(np.eye(3), [1, 2, 3], chain=["A", "B", "A"], residue_number=[1, 1, 2])
    part = atoms[atoms.chain == "A"]
    assert part.radii.tolist() == [1, 3]
    assert part.residue_number.tolist() == [1, 2]


def test_residues_are_told_apart_by_chain_number_and_insertion_code():
    atoms = Atoms(
        np.zeros((5, 3)),
        1,
        chain=list("BBBAB"),
        residue_name="GLY",
        residue_number=5,
        insertion_code=["", "", "A", "", ""],
    )
    assert atoms.residue_index.tolist() == [0, 0, 1, 2, 0]
    assert atoms.residue_labels.tolist() == ["B:GLY5", "B:GLY5A", "A:GLY5"]
    assert atoms.sum_by_residue([1, 2, 4, 8, 16]).tolist() == [19, 4, 8]
    assert list(atoms.sum_by_chain([1, 2, 4, 8, 16]).items()) == [("B", 23), ("A", 8)]


@pytest.mark.parametrize(
    ("xyz", "radii", "cause"),
    [
        ([[0, 0, np.nan]], [1], "not finite"),
        ([[0, 0, 0]], [-1], "negative"),
        ([[0, 0, 0]], [np.inf], "finite"),
        ([[0, 0]], [1], "shape"),
        ([[0, 0, 0]] * 3, [1, 2], "each of the 3 atoms"),
    ],
)
def test_bad_columns_are_refused(xyz, radii, cause):
    with pytest.raises(InputError, match=cause):
        Atoms(xyz, radii)


def two_residues():
    return Atoms(np.eye(3), 1.5, residue_name="GLY", residue_number=[1, 1, 2], box=9 * np.eye(3))


ARRAYS = "xyz radii element name chain charge residue_number box residue_index residue_labels"


@pytest.mark.parametrize("name", ARRAYS.split())
@pytest.mark.parametrize(
    "made",
    [
        lambda atoms: atoms,
        lambda atoms: atoms[[0, 2]],
        lambda atoms: atoms.replace(xyz=atoms.xyz + 1),
        lambda atoms: Atoms.join([atoms, atoms]),
        lambda atoms: pickle.loads(pickle.dumps(atoms)),
        copy.deepcopy,
    ],
)
def test_atoms_are_frozen_however_they_were_made(made, name):
    atoms = made(two_residues())
    array = getattr(atoms, name)
    with pytest.raises(AttributeError, match="replace"):
        setattr(atoms, name, array)
    with pytest.raises(AttributeError, match="replace"):
        delattr(atoms, name)
    with pytest.raises(ValueError, match="read-only"):
        array[0] = array[1]


def test_words_and_a_program_s_own_attributes_can_still_be_set():
    atoms = two_residues()
    atoms.radii_source, atoms.title = "mine", "a peptide"
    loaded = pickle.loads(pickle.dumps(atoms))
    assert (loaded.radii_source, loaded.title) == ("mine", "a peptide")


def test_replace_checks_what_changes_and_leaves_no_stale_label():
    atoms = two_residues()
    assert atoms.residue_labels.tolist() == ["GLY1", "GLY2"]
    assert atoms.replace(residue_number=7).residue_labels.tolist() == ["GLY7"]
    assert atoms.replace(xyz=atoms.xyz * 2).residue_labels is atoms.residue_labels
    with pytest.raises(InputError, match="not finite"):
        atoms.replace(xyz=atoms.xyz * np.nan)
    with pytest.raises(InputError, match="each of the 2 atoms"):
        atoms.replace(xyz=atoms.xyz[:2])
    with pytest.raises(TypeError, match="radius"):
        atoms.replace(radius=2)


def test_the_box_follows_parts_and_joins_that_agree():
    atoms = two_residues()
    assert (Atoms.join([atoms[:1], atoms[1:]]).box == atoms.box).all()
    assert Atoms.join([atoms, atoms.replace(box=None)]).box is None
    assert Atoms(np.eye(3), 1).box is None


@pytest.mark.parametrize(
    ("box", "cause"),
    [([9, 9, 9], "shape"), (np.ones((3, 3)), "no volume"), (np.eye(3) * np.nan, "not finite")],
)
def test_a_bad_box_is_refused(box, cause):
    with pytest.raises(InputError, match=cause):
        Atoms(np.eye(3), 1, box=box)


def test_a_mask_of_whole_numbers_gets_a_warning():
    atoms = Atoms(np.eye(3), [1, 2, 3])
    with pytest.warns(UserWarning, match="row numbers"):
        assert atoms[[0, 0, 1]].radii.tolist() == [1, 1, 2]


@pytest.mark.parametrize("total", [Atoms.sum_by_residue, Atoms.sum_by_chain])
def test_sums_refuse_the_values_of_other_atoms(total):
    with pytest.raises(InputError, match="one for each of these 3 atoms"):
        total(Atoms(np.eye(3), 1), [1, 2])
