import numpy as np
import pytest

import molpeel
from support import pymol_file


@pytest.fixture(scope="session")
def protein():
    """Interleukin 2, which the PyMOL wheel ships."""
    return molpeel.read(pymol_file("data/demo/il2.pdb"))


@pytest.fixture(scope="session")
def globe(protein):
    return molpeel.sphere_map(protein, spacing=1.5)


@pytest.fixture(scope="session")
def peptide():
    return molpeel.read(pymol_file("test/dat/3al1.pdb"), ligands=False)


@pytest.fixture(scope="session")
def assert_one_to_one():
    """Checks a map without its own `quality`, and returns each triangle's share of the sphere."""

    def check(globe):
        np.testing.assert_allclose(np.linalg.norm(globe.points, axis=1), 1, atol=1e-12)
        corners = globe.points[globe.mesh.triangles]
        assert (np.linalg.det(corners) > 0).all()
        # Girard's theorem: the area is the excess of the angles over π.
        ahead, behind = (np.cross(corners, np.roll(corners, k, 1) - corners) for k in (-1, 1))
        angles = np.arctan2(
            np.linalg.norm(np.cross(ahead, behind), axis=2), (ahead * behind).sum(2)
        )
        shares = (angles.sum(axis=1) - np.pi) / (4 * np.pi)
        assert shares.sum() == pytest.approx(1, abs=1e-6)
        return shares

    return check
