"""`python -m benchmarks [topic ...]` prints a Markdown table for each topic."""

import pkgutil
import sys
from importlib import import_module

import benchmarks
from benchmarks.timing import SHARED

if not SHARED.is_dir():
    sys.exit("The benchmarks need the reference structures in ../shared")

for topic in sys.argv[1:] or [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]:
    if topic.startswith("_") or not hasattr(module := import_module(f"benchmarks.{topic}"), "run"):
        continue
    print(f"\n## {topic}\n\n| Job | Structure | molpeel | Against | Theirs | Ratio | Target |")
    print("| --- " * 7 + "|")
    for row in module.run():
        ratio = float(row.theirs / row.ours)
        target = (
            "" if row.target is None else f"{row.target:.2g}" + ", missed" * (ratio < row.target)
        )
        print(
            f"| {row.job} | {row.structure} | {row.ours:.3g} {row.unit} | {row.peer} "
            f"| {row.theirs:.3g} {row.unit} | {ratio:.2f} | {target} |",
            flush=True,
        )
