"""`python -m benchmarks.fit_pocket_score` fits the weights of molpeel/voids/score.py.

It prints them, and how many ligands are found when each protein is ranked by weights that were
fitted without it.
"""

from unittest.mock import patch

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

import molpeel
from benchmarks.binding_sites import found, ligands_by_entry, protein
from molpeel.arrays import Floats
from molpeel.voids import score
from molpeel.voids.balls import as_balls, nearest
from molpeel.voids.hollows import Hollows

_FOLDS = 5
_HELD = 2.0  # Å from a node to a ligand's atom
_PENALTY = 1e-4  # on the squared weights of the terms, each scaled to unit spread


def examples(atoms: molpeel.Atoms, ligands: list[Floats]) -> Floats:
    """A row for each node: its volume, whether a ligand lies there, and its terms."""
    hollows = Hollows(atoms)
    terms = score.terms(hollows)
    gaps, _ = nearest(hollows.centres, as_balls(np.vstack(ligands), _HELD))
    rows = np.column_stack([hollows.volumes, gaps < 0, *(terms[name] for name in score.WEIGHTS)])
    return rows[hollows.volumes > 0]


def fitted(rows: Floats) -> dict[str, float]:
    """The weights of a logistic regression, in which each node counts by its volume."""
    shares, held, terms = rows[:, 0] / rows[:, 0].sum(), rows[:, 1], rows[:, 2:]
    penalty = _PENALTY * terms.var(axis=0)

    def loss(weights: Floats) -> tuple[float, Floats]:
        log_odds = terms @ weights
        value = shares @ (np.logaddexp(0, log_odds) - held * log_odds) + penalty @ weights**2 / 2
        return value, (shares * (expit(log_odds) - held)) @ terms + penalty * weights

    def curvature(weights: Floats) -> Floats:
        chance = expit(terms @ weights)
        return np.asarray((terms.T * shares * chance * (1 - chance)) @ terms + np.diag(penalty))

    start, options = np.zeros(terms.shape[1]), {"gtol": 1e-8}
    best = minimize(loss, start, jac=True, hess=curvature, method="trust-exact", options=options)
    return dict(zip(score.WEIGHTS, best.x.round(2).tolist(), strict=True))


def main() -> None:
    cases = [(protein(entry), ligands) for entry, ligands in ligands_by_entry().items()]
    rows = [examples(*case) for case in cases]
    for name, weight in fitted(np.vstack(rows)).items():
        print(f'    "{name}": {weight},')
    hits = []
    for fold in range(_FOLDS):
        others = np.vstack([own for k, own in enumerate(rows) if k % _FOLDS != fold])
        with patch.dict(score.WEIGHTS, fitted(others)):
            for atoms, ligands in cases[fold::_FOLDS]:
                hits += found(molpeel.pockets(atoms), ligands)
    top, wider = np.mean(hits, axis=0)
    print(f"Of {len(hits)} ligands, cross-validated: top n {top:.1%}, top n + 2 {wider:.1%}")


if __name__ == "__main__":
    main()
