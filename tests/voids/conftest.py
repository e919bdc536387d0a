import pytest

import molpeel
from support import pymol_file


@pytest.fixture(scope="session")
def protease():
    """HIV protease with amprenavir, the residue 478."""
    return molpeel.read(pymol_file("data/tut/1hpv.pdb"))


@pytest.fixture(scope="session")
def ranked(protease):
    return molpeel.pockets(protease)
