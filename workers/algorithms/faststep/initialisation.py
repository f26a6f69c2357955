"""Where the descent starts: a rough non-negative least-squares fit, by hierarchical alternating least squares.

From small random numbers the components all grow alike, and the descent spends hundreds of steps parting them.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from workers.algorithms.faststep.matrix import BooleanMatrix
from workers.algorithms.faststep.tiles import Factors
from workers.algorithms.progress import Progress

UPDATES_ALONE = 8
ROUNDS_TOGETHER = 10
# Keeps a component that has nothing left to fit from dividing by zero.
SMALLEST_VALUE = 1e-6

Vectors = NDArray[np.float32]
"""One row for each component."""


def starting_factors(
    matrix: BooleanMatrix, rank: int, tau: float, random: np.random.Generator, progress: Progress
) -> Factors:
    rows = matrix.sides[0]
    adjacency = sparse.csr_array((np.ones(len(matrix.edges), np.float32), rows.neighbours, rows.starts), matrix.shape)
    transposed = adjacency.T
    sources = np.zeros((rank, matrix.shape[0]), np.float32)
    targets = 1 - random.random((rank, matrix.shape[1]), np.float32)
    # Each component first settles on what the earlier ones leave, or several would share the largest block.
    turns = [(component, component + 1) for component in range(rank) for _ in range(UPDATES_ALONE)]
    turns += [(component, rank) for _ in range(ROUNDS_TOGETHER) for component in range(rank)]
    for done, (component, in_use) in enumerate(turns):
        progress(done / len(turns), "choosing a start")
        _refit(adjacency, sources[:in_use], targets[:in_use], component)
        _refit(transposed, targets[:in_use], sources[:in_use], component)
        balance = np.sqrt(targets[component].max() / sources[component].max())
        sources[component] *= balance
        targets[component] /= balance
    fit = np.sqrt(sources * targets) if matrix.symmetric else np.hstack([sources, targets])
    # A fitted one becomes tau. The root lifts the rest, since a product's distance from tau is a logarithm of odds.
    return np.ascontiguousarray(np.sqrt(tau * fit).T, np.float32)


def _refit(adjacency: sparse.sparray, own: Vectors, others: Vectors, component: int) -> None:
    """`einsum` rather than BLAS, whose sums may depend on the number of threads."""
    overlaps = np.einsum("kj,j->k", others, others[component])
    shortfall = adjacency @ others[component] - np.einsum("k,ki->i", overlaps, own)
    np.maximum(own[component] + shortfall / overlaps[component], SMALLEST_VALUE, out=own[component])
