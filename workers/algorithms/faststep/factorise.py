"""Non-negative A and B such that `A @ B.T >= tau` rebuilds a Boolean matrix with few errors.

The step is smoothed into a logistic loss, which gradient descent lowers. This is chapter 4 of Araujo's thesis,
"Scalable Boolean Matrix Factorization".
"""

from dataclasses import dataclass

import numpy as np

from workers.algorithms.faststep.descent import DescentResult, FastStepOptions, descend
from workers.algorithms.faststep.gradient import SampledGradient
from workers.algorithms.faststep.initialisation import starting_factors
from workers.algorithms.faststep.matrix import BooleanMatrix
from workers.algorithms.faststep.membership import Community, find_communities
from workers.algorithms.faststep.reconstruction import count_rebuilt_cells, on_grid, rebuilt_edges
from workers.algorithms.faststep.tiles import Factors
from workers.algorithms.progress import Progress, share, unreported


@dataclass(frozen=True)
class Factorisation:
    factors: Factors
    """Laid out as `BooleanMatrix.nodes` says. The components with a community come first, in the same order."""
    communities: list[Community]
    missed_edges: int
    false_edges: int
    descent: DescentResult

    @property
    def errors(self) -> int:
        return self.missed_edges + self.false_edges


def factorise(matrix: BooleanMatrix, options: FastStepOptions, progress: Progress = unreported) -> Factorisation:
    if not len(matrix.edges):
        nothing = np.zeros((len(matrix.degrees), options.rank), np.float32)
        return Factorisation(nothing, [], 0, 0, DescentResult(0, 0.0, "no_edges"))

    tau, random = options.tau, np.random.default_rng(options.seed)
    factors = starting_factors(matrix, options.rank, tau, random, share(progress, 0, 0.05))
    gradient = SampledGradient(matrix, tau, options.cells_per_edge, random)
    descent = descend(matrix, factors, gradient, options, share(progress, 0.05, 0.95))
    factors = on_grid(factors)
    factors[matrix.degrees == 0] = 0

    cells = count_rebuilt_cells(matrix, factors, tau, share(progress, 0.95, 0.98))
    rebuilt = rebuilt_edges(matrix, factors, tau)
    hits = int(np.count_nonzero(rebuilt))
    communities = find_communities(matrix, factors, tau, rebuilt, share(progress, 0.98, 1))
    order = [*communities, *(component for component in range(options.rank) if component not in communities)]
    return Factorisation(
        factors.take(order, axis=1), [*communities.values()], len(rebuilt) - hits, cells - hits, descent
    )
