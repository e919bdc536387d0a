import pytest

import molpeel
from support import pymol_file


@pytest.fixture(scope="session")
def protein():
    return molpeel.read(pymol_file("data/tut/1hpv.pdb"))


@pytest.fixture(scope="session")
def protein_surface(protein):
    return molpeel.surface(protein)
