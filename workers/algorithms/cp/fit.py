"""The whole decomposition: seed it, and descend until the objective settles."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from workers.algorithms.cp.descent import Descent
from workers.algorithms.cp.kernels import Matrix, Vector
from workers.algorithms.cp.model import Model, Term
from workers.algorithms.cp.seeding import NEGLIGIBLE_WEIGHT, seed_model
from workers.algorithms.progress import Progress, share, unreported

TOLERANCE = 1e-4
ROUNDING = 1e-13
SMALLEST_LOADING = 1e-9


@dataclass(frozen=True)
class FitOptions:
    rank: int = 10
    max_iterations: int = 100
    seed: int = 0


@dataclass(frozen=True)
class Decomposition:
    """The components that have any weight in the first term, heaviest first."""

    factors: list[Matrix]
    """Non-negative, with columns of length 1."""
    weights: Vector
    fit: float
    """The share of the first term's squared entries that the components explain."""
    objective: list[float]
    """After each iteration."""
    stopped: Literal["converged", "max_iterations"]


def decompose(terms: Sequence[Term], options: FitOptions, progress: Progress = unreported) -> Decomposition:
    """Every term needs at least one entry."""
    model = seed_model(terms, options.rank, np.random.default_rng(options.seed), share(progress, 0, 0.3))
    return refine(terms, model, options.max_iterations, share(progress, 0.3, 1))


def refine(terms: Sequence[Term], model: Model, max_iterations: int, progress: Progress = unreported) -> Decomposition:
    descent = Descent(terms, model)
    energy = sum(term.importance * term.energy for term in terms)
    objective: list[float] = []
    converged = False
    while not converged and len(objective) < max_iterations:
        errors = descent.iterate(_at_iteration(progress, len(objective), max_iterations))
        error = sum(term.importance * each for term, each in zip(terms, errors, strict=True))
        if objective:
            gain = objective[-1] - error
            # A sparse tensor is mostly left unexplained, so a gain is also measured against what is explained.
            converged = gain <= max(TOLERANCE * min(error, energy - error), ROUNDING * energy)
            if abs(gain) <= ROUNDING * energy:
                break
        objective.append(error)

    weights = model.weights[0]
    kept = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights > NEGLIGIBLE_WEIGHT * weights.max(initial=0))]
    factors = [factor.take(kept, axis=1) for factor in model.factors]
    for factor in factors:
        factor[factor < SMALLEST_LOADING] = 0
    fit = 1 - errors[0] / terms[0].energy
    return Decomposition(factors, weights[kept], fit, objective, "converged" if converged else "max_iterations")


def _at_iteration(progress: Progress, done: int, most: int) -> Progress:
    return lambda _fraction, _phase: progress(done / most, f"iteration {done + 1}")
