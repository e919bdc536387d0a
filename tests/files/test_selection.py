import numpy as np
import pymol2
import pytest

import molpeel
from molpeel.atoms.selection import select
from support import pymol_file

PATH = pymol_file("data/demo/1tii.pdb")


@pytest.fixture(scope="module")
def atoms():
    return molpeel.read(PATH, water=True)


@pytest.fixture(scope="module")
def pymol():
    with pymol2.PyMOL() as instance:
        instance.cmd.load(str(PATH))
        yield instance.cmd


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("A", "chain A"),
        ("D+E,F", "chain D+E+F"),
        ("A:10-20,33", "chain A and resi 10-20+33"),
        (":5", "resi 5"),
        ("water", "solvent"),
        ("polymer", "polymer"),
        ("protein", "polymer.protein"),
        ("A:ASN1", "chain A and resi 1"),
        ("resn lys+ARG and not name N+CA+C+O", "resn LYS+ARG and not name N+CA+C+O"),
        ("elem S or chain C and resi 200-210", "elem S or (chain C and resi 200-210)"),
        ("not (A or C) AND polymer", "polymer and not chain A+C"),
        ("(byres within 4 of C) and D", "(byres (all within 4 of chain C)) and chain D"),
    ],
)
def test_selections_agree_with_pymol(atoms, pymol, ours, theirs):
    chosen, expected = atoms.xyz[select(atoms, ours)], pymol.get_coords(theirs)
    assert np.allclose(np.sort(chosen, axis=0), np.sort(expected, axis=0), atol=1e-4)


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("", "stops too soon"),
        ("Z", "no chain 'Z'"),
        ("resn HEM", "is empty"),
        ("(A", "is missing"),
        ("A C", "cannot place 'C'"),
        ("resi x", "no residue number"),
        ("within far of A", "give a number"),
        ("(" * 5000, "over 200 words"),
    ],
)
def test_bad_selections(atoms, expression, message):
    with pytest.raises(molpeel.InputError, match=message):
        select(atoms, expression)


@pytest.mark.parametrize(
    ("names", "expected"), [("NA+", [0]), ("na+,CL-", [0, 1]), ("K+CL-", [1, 2])]
)
def test_an_ion_s_name_may_end_in_its_charge(names, expected):
    ions = molpeel.Atoms(np.eye(3), 1, residue_name=["NA+", "CL-", "K"])
    assert np.flatnonzero(select(ions, f"resn {names}")).tolist() == expected


def test_arguments_of_the_wrong_kind_are_named(atoms):
    with pytest.raises(molpeel.InputError, match="give Atoms, and then"):
        select("resi 5", atoms)
    with pytest.raises(molpeel.InputError, match="give a selection as text"):
        select(atoms, 5)
