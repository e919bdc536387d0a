"""`python -m benchmarks [TOPIC ...] [--on FILE ...]` prints a Markdown table for each topic."""

import argparse
import pkgutil
from importlib import import_module
from pathlib import Path

import benchmarks
from benchmarks import structures

parser = argparse.ArgumentParser("python -m benchmarks")
parser.add_argument("topics", nargs="*", metavar="TOPIC", help="by default, all of them")
parser.add_argument("--on", nargs="+", type=Path, default=[], metavar="FILE", help="PDB files")
asked = parser.parse_args()
structures.named += [path.resolve() for path in asked.on]

for topic in asked.topics or [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]:
    if topic.startswith("_") or not hasattr(module := import_module(f"benchmarks.{topic}"), "run"):
        continue
    print(f"\n## {topic}\n\n| Job | Structure | molpeel | Against | Theirs | Ratio | Target |")
    print("| --- " * 7 + "|")
    for row in module.run():
        ratio = float(row.theirs / row.ours)
        target = "" if row.target is None else f"{row.target:.2g}"
        if row.target is not None and ratio < row.target:
            target += ", missed"
        print(
            f"| {row.job} | {row.structure} | {row.ours:.3g} {row.unit} | {row.peer} "
            f"| {row.theirs:.3g} {row.unit} | {ratio:.2f} | {target} |",
            flush=True,
        )
