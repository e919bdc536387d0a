import pytest

import molpeel
from support import pymol_file


@pytest.fixture(scope="session")
def protein():
    return molpeel.read(pymol_file("data/demo/il2.pdb"))


@pytest.fixture(scope="session")
def dimer():
    """The two chains of HIV-1 protease."""
    atoms = molpeel.read(pymol_file("data/tut/1hpv.pdb"))
    return [atoms[molpeel.select(atoms, f"polymer and chain {name}")] for name in "AB"]
