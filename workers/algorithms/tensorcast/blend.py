"""A logistic regression of a pair's being linked on the logarithms of its signals, learned from earlier steps."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from workers.algorithms.cp.kernels import Matrix, Vector, cross_products
from workers.algorithms.progress import Progress, unreported
from workers.algorithms.tensorcast.shortlist import Shortlist

# What holds before any step has been learned from, and how firmly.
PRIOR_WEIGHTS = {
    "short_recency": 0.5,
    "long_recency": 0.2,
    "season": 0.5,
    "factors": 0.2,
    "popularity": 0.2,
    "neighbours": 0.2,
}
PRIOR_ODDS = -3.0
PRIOR_STRENGTH, ODDS_STRENGTH = 10.0, 0.1
NEWTON_STEPS = 30


@dataclass(frozen=True)
class LabelledStep:
    """A shortlist made before a step, and which of its pairs were linked in that step."""

    shortlist: Shortlist
    linked: NDArray[np.bool_]


@dataclass(frozen=True)
class Blend:
    weights: dict[str, float]
    knees: dict[str, float]
    offset: float

    def log_odds(self, shortlist: Shortlist) -> Vector:
        odds: Vector = np.einsum("ij,j->i", _features(shortlist, self.knees), list(self.weights.values()))
        return odds + self.offset


def learn_blend(training: Sequence[LabelledStep], upcoming: Shortlist, progress: Progress = unreported) -> Blend:
    """Each training step has an offset of its own, since some steps are busier than others. The latest is kept."""
    shortlists = [*(labelled.shortlist for labelled in training), upcoming]
    knees = {
        name: _knee([each.signals[name] for each in shortlists if name in each.signals]) for name in upcoming.signals
    }
    weights = np.array([PRIOR_WEIGHTS.get(name, 0.0) for name in knees] + [PRIOR_ODDS] * max(len(training), 1))
    if training:
        step_of = np.repeat(np.eye(len(training)), [len(labelled.linked) for labelled in training], axis=0)
        design = np.hstack([np.vstack([_features(labelled.shortlist, knees) for labelled in training]), step_of])
        strengths = np.repeat([PRIOR_STRENGTH, ODDS_STRENGTH], [len(knees), len(training)])
        weights = _regress(
            design, np.concatenate([labelled.linked for labelled in training]), weights, strengths, progress
        )
    return Blend(dict(zip(knees, weights.tolist(), strict=False)), knees, float(weights[-1]))


def _knee(samples: list[Vector]) -> float:
    """A signal counts in proportion up to its mean, and by its logarithm above."""
    values = np.concatenate(samples)
    return max(float(values[values > 0].mean()), 1e-12) if values.any() else 1.0


def _features(shortlist: Shortlist, knees: dict[str, float]) -> Matrix:
    absent = np.zeros(len(shortlist.keys))
    return np.column_stack([np.log1p(shortlist.signals.get(name, absent) / knee) for name, knee in knees.items()])


def _regress(design: Matrix, linked: NDArray[np.bool_], prior: Vector, strengths: Vector, progress: Progress) -> Vector:
    """Newton's method. Library solvers sum with BLAS, whose last digits depend on the number of threads."""

    def loss(weights: Vector) -> float:
        odds = np.einsum("ij,j->i", design, weights)
        return float((np.logaddexp(0, odds) - odds * linked).sum() + (strengths * (weights - prior) ** 2).sum() / 2)

    weights, lowest = prior, loss(prior)
    for _ in range(NEWTON_STEPS):
        progress(0, "tuning the blend")
        chances = expit(np.einsum("ij,j->i", design, weights))
        gradient = np.einsum("ij,i->j", design, chances - linked) + strengths * (weights - prior)
        curvature = cross_products(design * (chances * (1 - chances))[:, None], design) + np.diag(strengths)
        step = np.linalg.solve(curvature, gradient)
        if step @ gradient < 1e-4:
            break
        while (trial := loss(weights - step)) > lowest:
            step /= 2
        weights, lowest = weights - step, trial
    return weights
