"""The Boolean matrix, seen from its rows and from its columns."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.progress import Progress, share, unreported
from workers.algorithms.tensor import Coordinates, index_tensor, sorted_distinct


class SparseRows(NamedTuple):
    """The non-zeros by row, of the matrix or of its transpose."""

    starts: NDArray[np.int64]
    """Where each row's `neighbours` start, and then where the last ends."""
    neighbours: NDArray[np.uint32]


@dataclass(frozen=True)
class BooleanMatrix:
    """Its factors are one array: A and then B, or A alone if the matrix is symmetric."""

    edges: Coordinates
    """Distinct and sorted."""
    shape: tuple[int, ...]
    sides: list[SparseRows]

    @property
    def symmetric(self) -> bool:
        return len(self.sides) == 1

    @property
    def degrees(self) -> NDArray[np.int64]:
        """One for each row of the factors."""
        return np.concatenate([np.diff(side.starts) for side in self.sides])

    def nodes(self, mode: int) -> slice:
        """Where the sources (0) or the targets (1) are in the factors."""
        return slice(0, self.shape[0]) if mode == 0 or self.symmetric else slice(self.shape[0], sum(self.shape))


def boolean_matrix(
    edges: Coordinates, shape: tuple[int, ...], symmetric: bool, progress: Progress = unreported
) -> BooleanMatrix:
    """A symmetric matrix must have each edge in both directions, and loses its diagonal."""
    if symmetric:
        edges = edges[edges[:, 0] != edges[:, 1]]
    edges = sorted_distinct(edges, shape, share(progress, 0, 0.5))
    tensor = index_tensor(edges, shape, progress=share(progress, 0.5, 1))
    sides = [
        SparseRows(
            np.append(tensor.starts[tensor.elements(mode)], len(edges)).astype(np.int64), tensor.others[mode, :, 0]
        )
        for mode in range(1 if symmetric else 2)
    ]
    return BooleanMatrix(edges, shape, sides)
