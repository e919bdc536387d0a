"""A map's .npz is as release 2c141dc wrote map.npz, for PyMOL's pept.pdb with 24 columns."""

from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

from molpeel.cli import main
from support import pymol_file


def test_the_arrays_are_those_of_the_release(tmp_path):
    peptide, path = str(pymol_file("data/demo/pept.pdb")), str(tmp_path / "map.npz")
    assert main(["map", peptide, "--columns", "24", "-o", path]) == 0
    with np.load(Path(__file__).with_name("map.npz")) as old, np.load(path) as new:
        assert list(new) == list(old)
        for name in old:
            assert (new[name].shape, new[name].dtype.kind) == (
                old[name].shape,
                old[name].dtype.kind,
            )
        assert new["version"] == old["version"] == 1
        assert new["residue_labels"].tolist() == old["residue_labels"].tolist()
        for name in ("longitude", "latitude", "x", "y"):
            assert_allclose(new[name], old[name], atol=1e-6)
        # A cell on a border may change sides with the machine's LAPACK.
        for name in ("atom", "residue", "values"):
            assert np.isclose(new[name], old[name], equal_nan=True).mean() > 0.97
