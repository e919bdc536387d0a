"""The checks that the other tests rely on can fail."""

import numpy as np
import pytest

from molpeel import Mesh
from molpeel.mesh.checks import defects, euler_characteristic, pieces

CORNERS = np.vstack([np.zeros(3), np.eye(3)])
FACES = np.array([[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])
TWO = np.vstack([CORNERS, -CORNERS])


def test_a_tetrahedron_is_sound():
    mesh = Mesh(CORNERS, FACES)
    assert defects(mesh) == []
    assert mesh.volume == pytest.approx(1 / 6)
    assert mesh.inside_out().volume == pytest.approx(-1 / 6)
    pair = Mesh(TWO, np.vstack([FACES, FACES + 4]))
    assert euler_characteristic(pair) == 4
    assert list(pieces(pair)) == [0] * 4 + [1] * 4


@pytest.mark.parametrize(
    ("vertices", "triangles", "defect"),
    [
        (CORNERS, FACES[1:], "3 open edges"),
        (CORNERS, [FACES[0, ::-1], *FACES[1:]], "3 edges between triangles of opposite"),
        (CORNERS, [FACES[0], *FACES], "3 edges shared by more than two"),
        (CORNERS, [FACES[0], FACES[0, ::-1]], "1 repeated triangles"),
        (CORNERS[[0, 1, 2, 2]], FACES, "2 triangles of zero area"),
        (TWO, np.vstack([FACES, np.where(FACES, FACES + 4, 0)]), "1 vertices where sheets meet"),
    ],
)
def test_each_defect_is_found(vertices, triangles, defect):
    (found,) = defects(Mesh(vertices, triangles))
    assert found.startswith(defect)
