"""Results in saved sessions, of this release and of 0.1.0."""

import gzip
from io import BytesIO
from pathlib import Path

import numpy as np
import pytest
from chimerax.atomic import all_atoms
from chimerax.geometry import translation
from chimerax.surface import surface_volume_and_area
from numpy.testing import assert_allclose

from chimerax_models import child, names
from toy_command import TEXTS

# `peel toy show everything` and `peel surface density 2` on SMALL_PDB, saved by molpeel 0.1.0.
RELEASED = Path(__file__).parents[2] / "released/chimerax.cxs"


def described(result):
    return {
        model.id: (model.name, model.display_style, model.color.tolist(), model.scene_position)
        for model in result.all_models()
    }


def test_results_come_back_and_are_recognised(run, small, reopen):
    small.position = translation([1, 2, 3])
    run("peel toy show everything transparency 40")
    before = described(group := child(small, "peel toy"))
    labels, colours = child(group, "labels").labels, child(group, "lines").vertex_colors
    for _ in range(2):
        restored = reopen()
    assert restored is not small
    group = child(restored, "peel toy")
    assert described(group) == before
    assert np.array_equal(child(group, "lines").vertex_colors, colours)
    assert child(group, "labels").labels.texts == TEXTS
    assert_allclose(child(group, "labels").labels.points, labels.points)
    assert restored.atoms[1].peel_area == 1.5
    run("peel toy")
    assert names(child(restored, "peel toy")) == []


@pytest.mark.parametrize("style", ["solid", "mesh", "dots"])
def test_a_surface_opens_without_the_bundle(session, run, bundle, small, style):
    run(f"peel surface style {style}; color /B red")
    before = child(small, "peel surface")
    before = before.display_style, before.vertices, before.vertex_colors
    session.save(stream := BytesIO(), 3)
    bundle.finish(session)
    try:
        session.restore(BytesIO(stream.getvalue()))
    finally:
        bundle.initialize(session)
    (surface,) = min(session.models.list()).surfaces()
    assert surface.display_style == before[0]
    assert np.array_equal(surface.vertices, before[1])
    assert np.array_equal(surface.vertex_colors, before[2])


def test_a_session_of_the_first_release(session, run, reopen, tmp_path):
    from chimerax.stl.stl import write_stl

    session.restore(BytesIO(gzip.decompress(RELEASED.read_bytes())))
    for structure in (lambda: min(session.models.list()), reopen):
        structure = structure()
        group = child(structure, "peel toy")
        assert sorted(names(group)) == ["dots", "labels", "lines", "mask", "solid"]
        labels = child(group, "labels").labels
        assert labels.points[:, 0].tolist() == list(range(len(TEXTS)))
        assert labels.texts[1:] == TEXTS[1:]  # ChimeraX itself fills in the first one's braces.
        assert len(all_atoms(session)) == 6
        assert structure.atoms[1].peel_area == 1.5
        volume, _, holes = surface_volume_and_area(child(structure, "peel surface"))
        assert (volume, holes) == (pytest.approx(run("peel area").volume, rel=0.15), 0)
        structure.atoms[1].peel_area = 1.5
        write_stl(session, str(tmp_path / "all.stl"), None)
    run("peel toy; peel surface")
    assert names(structure) == ["peel toy", "peel surface"]
