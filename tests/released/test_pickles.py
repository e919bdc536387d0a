"""Results that release 2c141dc pickled load, and give the numbers that they gave then."""

import lzma
import pickle
from pathlib import Path

import pytest

import molpeel
from released.pickled_results import RESULTS

STORED = pickle.loads(lzma.decompress(Path(__file__).with_name("results.pickle.xz").read_bytes()))


@pytest.mark.parametrize("state", ["fresh", "used"])
@pytest.mark.parametrize("name", STORED)
def test_a_pickled_result_loads_and_works(name, state):
    result = pickle.loads(STORED[name][state])
    _, read = RESULTS[name]
    assert read(result) == pytest.approx(STORED[name]["numbers"], rel=1e-9)
    assert read(pickle.loads(pickle.dumps(result))) == pytest.approx(read(result), rel=1e-9)


@pytest.mark.parametrize(
    ("name", "kind"), [("grid", "Grid"), ("colouring", "Colouring"), ("sheet", "Sheet")]
)
def test_it_has_the_type_of_a_new_result(name, kind):
    assert type(pickle.loads(STORED[name]["fresh"])) is getattr(molpeel, kind)
