"""`python results.py OUTPUT FILE ...` saves every kind of result for each file, as an .npz."""

import runpy
import sys
from pathlib import Path

import numpy as np

import molpeel

results = runpy.run_path(Path(__file__).parents[2] / "benchmarks/digests.py")["results"]

arrays = {}
for path in map(Path, sys.argv[2:]):
    for job, values in results(molpeel.read(path)):
        arrays |= {f"{path.stem}: {job}: {k}": np.asarray(value) for k, value in enumerate(values)}
np.savez(sys.argv[1], **arrays)
