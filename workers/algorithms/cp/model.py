"""What is decomposed, and into what."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workers.algorithms.cp.kernels import Matrix, Vector
from workers.algorithms.tensor import SparseTensor


@dataclass(frozen=True)
class Term:
    """One tensor, whose squared error counts `importance` times in the objective."""

    tensor: SparseTensor
    factors: tuple[int, ...]
    """The number of each mode's factor. A tensor that names a factor twice must be symmetric in those modes."""
    importance: float = 1.0

    @cached_property
    def energy(self) -> float:
        """The sum of the squared entries."""
        values = self.tensor.values[0]
        return float(np.einsum("i,i", values, values, dtype=np.float64))


@dataclass
class Model:
    """Term t is the sum over the components r of `weights[t][r]` times the outer product of its factors' columns r."""

    factors: list[Matrix]
    """Non-negative, with columns of length 1."""
    weights: list[Vector]

    def factors_of(self, term: Term) -> list[Matrix]:
        return [self.factors[number] for number in term.factors]


def factor_lengths(terms: Sequence[Term]) -> list[int]:
    lengths = {number: length for term in terms for number, length in zip(term.factors, term.tensor.shape, strict=True)}
    return [lengths[number] for number in range(len(lengths))]
