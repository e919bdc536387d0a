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
