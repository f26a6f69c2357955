"""FastStep on the dense matrix, as chapter 4 of the thesis first states it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.linalg import svds

from workers.algorithms.faststep.matrix import BooleanMatrix

Array = NDArray[Any]


def dense(matrix: BooleanMatrix) -> NDArray[np.bool_]:
    cells = np.zeros(matrix.shape, np.bool_)
    cells[matrix.edges[:, 0], matrix.edges[:, 1]] = True
    return cells


def split(matrix: BooleanMatrix, factors: Array) -> tuple[Array, Array]:
    return factors[: matrix.shape[0]], factors[-matrix.shape[1] :]


@dataclass(frozen=True)
class DenseGradient:
    """Equations 4.3 and 4.4 with a cap, in the precision of the factors. It stands in for `SampledGradient`."""

    matrix: BooleanMatrix
    tau: float

    def __call__(self, factors: Array, gradient: Array, cap: float, checkpoint: Callable[[], None]) -> float:
        self.fill(factors, gradient, cap)
        return self.loss(factors, cap)

    def fill(self, factors: Array, gradient: Array, cap: float = np.inf) -> None:
        sources, targets = split(self.matrix, factors)
        # In place, to be a fair peer in the benchmark.
        slopes, ones = sources @ targets.T, tuple(self.matrix.edges.T)
        pulls = 1 / (1 + np.exp(self.tau - cap - slopes[ones]))
        np.exp(np.subtract(self.tau, slopes, out=slopes), out=slopes)
        np.reciprocal(np.add(slopes, 1, out=slopes), out=slopes)
        slopes[ones] -= pulls
        if self.matrix.symmetric:
            np.fill_diagonal(slopes, 0)
        else:
            gradient[len(sources) :] = slopes.T @ sources
        gradient[: len(sources)] = slopes @ targets

    def loss(self, factors: Array, cap: float) -> float:
        sources, targets = split(self.matrix, factors)
        wrongness, ones = sources @ targets.T - self.tau, tuple(self.matrix.edges.T)
        wrongness[ones] *= -1
        losses = np.maximum(wrongness, 0) + np.log1p(np.exp(-np.abs(wrongness)))
        losses[ones] -= np.logaddexp(0, wrongness[ones] - cap)
        if self.matrix.symmetric:
            np.fill_diagonal(losses, 0)
        return float(losses.sum(dtype=np.float64))


def count_errors(matrix: BooleanMatrix, factors: Array, tau: float) -> int:
    sources, targets = split(matrix, factors)
    rebuilt = sources @ targets.T >= tau
    if matrix.symmetric:
        np.fill_diagonal(rebuilt, False)
    return int(np.count_nonzero(rebuilt != dense(matrix)))


def members(own: Array, others: Array, component: int, tau: float) -> list[int]:
    """Definition 3."""
    top = int(np.argmax(others[:, component]))
    if others[top, component] == 0:
        return []
    least = tau / (own.shape[1] * others[top, component])
    return [node for node, row in enumerate(own) if row[component] >= least and row @ others[top] >= tau]


def svd_errors(matrix: BooleanMatrix, rank: int) -> int:
    """The errors of the truncated SVD at whichever threshold suits it best."""
    ones = dense(matrix)
    left, singular, right = svds(ones.astype(np.float32), rank, random_state=0)
    scores = left * singular @ right
    if matrix.symmetric:
        np.fill_diagonal(scores, -np.inf)
    of_ones, of_zeros = np.sort(scores[ones]), np.sort(scores[~ones])
    false = len(of_zeros) - np.searchsorted(of_zeros, of_ones)
    return int(min((np.searchsorted(of_ones, of_ones) + false).min(), len(of_ones)))
