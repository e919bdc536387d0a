"""`python -m benchmarks.partners` scores each side of a contact against its partner and others.

It needs ../shared, and takes a few minutes.
"""

from itertools import combinations
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

import molpeel
from benchmarks.structures import SHARED


def main() -> None:
    paths = sorted((SHARED / "complexes").glob("*.pdb.gz"))
    discs = [disc for path in paths for disc in _two_sides(path)]
    scores = np.full((len(discs), len(discs)), np.nan)
    for i, j in combinations(range(len(discs)), 2):
        scores[i, j] = scores[j, i] = discs[i].compare(discs[j], mirror=True).correlation
    rows = np.arange(len(discs))
    true = scores[rows, rows ^ 1]
    scores[rows, rows ^ 1] = np.nan
    ranks = 1 + (scores > true[:, None]).sum(axis=1)
    print("| Entry | True partner | Its rank, from each side |\n| --- | --- | --- |")
    for path, score, (one, other) in zip(paths, true[::2], ranks.reshape(-1, 2), strict=True):
        print(f"| {path.name[:4]} | {score:.2f} | {one}, {other} |")
    print(
        f"\nTrue partners {true.mean():.2f} ± {true.std():.2f}, others {np.nanmean(scores):.2f} ± "
        f"{np.nanstd(scores):.2f}; first of {len(discs) - 1} for {(ranks == 1).sum()} sides"
    )


def _two_sides(path: Path) -> tuple[molpeel.DiscMap, molpeel.DiscMap]:
    """The discs of the two protein chains that touch most, centred opposite each other."""
    atoms = molpeel.read(path)
    atoms = atoms[molpeel.select(atoms, "protein")]
    chains = [atoms[atoms.chain == name] for name in np.unique(atoms.chain)]
    first, second = max(
        combinations(chains, 2),
        key=lambda pair: KDTree(pair[0].xyz).count_neighbors(KDTree(pair[1].xyz), 5.0),
    )
    footprint = molpeel.disc_map(first, second)
    return footprint, molpeel.disc_map(second, footprint.centre)


if __name__ == "__main__":
    main()
