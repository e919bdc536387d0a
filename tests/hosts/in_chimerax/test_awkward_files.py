"""ChimeraX gives the shell's atoms and chains for each kind of awkward file."""

import numpy as np
import pytest

import molpeel
from awkward import cases


@pytest.mark.parametrize("kind", cases())
def test_the_same_number_for_the_same_radii(open_pdb, run, log, tmp_path, kind):
    path = tmp_path / "awkward.pdb"
    path.write_text(cases()[kind])
    expected = molpeel.read(path, radii={"*": 1.75})
    open_pdb(cases()[kind]).atoms.radii = 1.75
    log.warnings.clear()  # ChimeraX's own, about the file
    found = run("peel area #1")
    assert found.sas_area == pytest.approx(molpeel.sasa(expected).sum(), rel=1e-9)
    assert list(found.atoms.sum_by_chain(np.ones(len(found.atoms))).values()) == list(
        expected.sum_by_chain(np.ones(len(expected))).values()
    )
